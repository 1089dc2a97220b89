import type {Operating} from "../../formats/settings.js";
import type {Band, ScannedRun} from "./bands.js";

/** How far the working point is from the nearest band. */
export interface Margin {
  /** In V/m or W. */
  operating: number;
  /** Where the working point lies. At the `edge` it is between a run that grows and the nearest that decays. */
  position: "inside" | "edge" | "below" | "above" | "no band";
  /** To the nearest run that decays, and to the nearest that grows: the band's edge is between them. */
  leastDb: number | null;
  mostDb: number | null;
  /** Whether runs that decay lie on both sides of the working point, or at it. Else a band may hide there. */
  isCovered: boolean;
}

const DB_PER_DECADE = {field: 20, power: 10};

export function findMargin(
  bands: Band[],
  runs: readonly ScannedRun[],
  {quantity, value: operating}: Operating,
): Margin {
  const decaying = runs.filter(({verdict}) => verdict === "decays").map(({level}) => level);
  const common = {
    operating,
    isCovered: decaying.some((level) => level <= operating) && decaying.some((level) => level >= operating),
  };
  if (bands.length === 0) return {...common, position: "no band", leastDb: null, mostDb: null};
  if (bands.some(({lower, upper}) => lower.inside.level <= operating && operating <= upper.inside.level)) {
    return {...common, position: "inside", leastDb: 0, mostDb: 0};
  }
  const margins = bands.map(({lower, upper}) => {
    const side = operating < lower.inside.level ? 1 : -1;
    const {inside, outside} = side > 0 ? lower : upper;
    const dbTo = (level: number): number => side * DB_PER_DECADE[quantity] * Math.log10(level / operating);
    const leastDb = outside ? dbTo(outside.level) : -1;
    const position = leastDb < 0 ? "edge" : side > 0 ? "below" : "above";
    return {...common, position, leastDb: Math.max(0, leastDb), mostDb: dbTo(inside.level)} satisfies Margin;
  });
  return margins.sort((a, b) => a.leastDb - b.leastDb || a.mostDb - b.mostDb)[0];
}
