import {parseYieldTable} from "../../formats/yield-curve.js";
import type {NamedSurface} from "../../physics/sey/surfaces.js";
import {materialOf, type Material} from "../../settings/materials.js";
import {distinctNames, type Entry} from "./entry.js";

/** The file of a yield curve, or the name of a material. */
export type SurfaceSource = Entry | string;

export function namesOfSurfaces(sources: SurfaceSource[]): string[] {
  return distinctNames(sources, "yield curve", "surface");
}

export function readSurfaces(sources: SurfaceSource[], warn: (message: string) => void): NamedSurface[] {
  const names = namesOfSurfaces(sources);
  return sources.map((source, i) => ({
    name: names[i],
    model:
      typeof source === "string" ? (materialOf(source) as Material) : parseYieldTable(source.read(), source.path, warn),
  }));
}
