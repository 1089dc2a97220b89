/**
 * Random numbers by hashing a counter, with the 32-bit finaliser of MurmurHash3. Each electron carries its own key, so
 * a result depends neither on the order in which electrons are moved nor on the thread that moves them.
 * https://github.com/aappleby/smhasher/blob/31e1e86d96f6382756c22f95c5cea8e73bd27742/src/MurmurHash3.cpp
 */

import type {Vector3} from "three";
import {cosAndSin} from "./portable-math.js";

/** A new key, from a key and a small whole number. */
export function hashOfKey(key: number, salt: number): number {
  let bits = (key + Math.imul(salt + 1, 0x9e3779b9)) | 0;
  bits = Math.imul(bits ^ (bits >>> 16), 0x85ebca6b);
  bits = Math.imul(bits ^ (bits >>> 13), 0xc2b2ae35);
  return bits ^ (bits >>> 16);
}

/** Uniform between 0 and 1. */
export function uniformOf(key: number, salt: number): number {
  return ((hashOfKey(key, salt) >>> 0) + 0.5) / 2 ** 32;
}

/** A unit vector in any direction, from two uniform numbers. */
export function randomDirection(first: number, second: number, target: Vector3): Vector3 {
  const along = 2 * first - 1;
  const across = Math.sqrt(1 - along * along);
  const {cos, sin} = cosAndSin(2 * Math.PI * second);
  return target.set(across * sin, along, across * cos);
}

/**
 * A unit vector by the cosine law about a normal: the direction of the normal plus a random unit vector.
 * http://cap-lore.com/code/Lambert/Lambert.html
 * The tangent of its angle from the normal is then divided by `focus`.
 */
export function cosineLaw(normal: Vector3, first: number, second: number, target: Vector3, focus = 1): Vector3 {
  const along = randomDirection(first, second, target).dot(normal);
  return target.addScaledVector(normal, focus + (focus - 1) * along).normalize();
}
