import {tickStep} from "d3";
import {double} from "./sql.js";

/** The round values that a brush stops at: a step apart, or on a logarithmic axis those of a few digits. */
export type SnapGrid = {domain: readonly number[]} & ({step: number} | {digits: number});

/** About one to a pixel. */
export function snapGridFor(domain: readonly number[], pixels: number, log: boolean): SnapGrid {
  const [low, high] = domain;
  return log ? {domain, digits: high > 300 * low ? 2 : 3} : {domain, step: tickStep(low, high, pixels)};
}

export function snap(grid: SnapGrid, value: number): number {
  if ("digits" in grid) return Number(value.toPrecision(grid.digits));
  return Number((Math.round(value / grid.step) * grid.step).toPrecision(12));
}

/** SQL for a number that values share only if no grid line lies between them. A value on a grid line has its own. */
export function snapIntervalSql(grid: SnapGrid, column: string): string {
  const [low, high] = grid.domain;
  const isLog = "digits" in grid;
  const margin = isLog ? 0 : grid.step;
  const [least, most] = isLog ? [low / 2, high * 2] : [low - margin, high + margin];
  const value = `least(${double(most)}, greatest(${double(least)}, ${column}::DOUBLE))`;
  // As a quotient of whole numbers, a grid line is the very double that its decimal text gives.
  const [units, parts] = isLog ? logStep(value, grid.digits) : linearStep(grid.step);
  const nearest = `(round(${value} * ${parts} / ${units}) * ${units} / ${parts})`;
  return `(${nearest} + sign(${value} - ${nearest}) * ${units} / ${parts} / 100)`;
}

function linearStep(step: number): string[] {
  return (step < 1 ? [1, Math.round(1 / step)] : [step, 1]).map(double);
}

function logStep(value: string, digits: number): string[] {
  const power = `(floor(log10(${value})) - ${digits - 1})`;
  return [`pow(10, greatest(0, ${power}))`, `pow(10, greatest(0, -${power}))`];
}
