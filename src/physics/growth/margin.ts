/**
 * The margin of a working point: 20 log₁₀ of a ratio of fields, or 10 log₁₀ of a ratio of powers. It is a claim of
 * safety, so it reaches only as far as an unbroken row of levels that decay.
 */
import type {Operating} from "../../settings/settings.js";
import {findBands, type Level, levelsOf, type ScannedRun} from "./bands.js";

export interface Margin {
  /** In V/m or W. */
  operating: number;
  /**
   * Where the working point lies. At the `edge` it is between a run that grows and the nearest that decays. It is
   * `undetermined` at or next to a level with no verdict.
   */
  position: "inside" | "edge" | "below" | "above" | "undetermined" | "no band";
  /** To the last run that decays, and to the nearest that grows: the band's edge is between them. */
  leastDb: number | null;
  mostDb: number | null;
  /** The undetermined level at which the margin stops, if one does. Absent in formats 1 and 2. */
  undeterminedAt?: number;
  /** Whether the nearest levels on both sides of the working point decay. Else a band may hide there. */
  isCovered: boolean;
  /** The margin that the user demands, if any. */
  requiredDb?: number;
  /** Whether it is met. Null if the levels cannot tell. */
  isMet?: boolean | null;
}

export const DB_PER_DECADE = {field: 20, power: 10};

/** What the scan shows in one direction from the working point. */
interface Side {
  /** The first level that does not decay. */
  stop: Level;
  /** To the level before it. Undefined if there is none. */
  clearDb: number | undefined;
}

export function findMargin(runs: readonly ScannedRun[], operating: Operating, requiredDb?: number): Margin {
  const margin = measureMargin(runs, operating);
  if (requiredDb === undefined) return margin;
  return {...margin, requiredDb, isMet: meetsMargin(levelsOf(runs), operating, requiredDb)};
}

/** Allows for the rounding of a ratio's logarithm. */
const SAME_DB = 1e-6;

/**
 * A margin is met if the levels decay without a break from the working point to the required distance above it. Below
 * it they must decay to the same distance, or to the lowest level of the scan. It is missed if a level within that
 * distance grows.
 */
function meetsMargin(levels: Level[], {quantity, value}: Operating, requiredDb: number): boolean | null {
  const dbs = levels.map(({level}) => DB_PER_DECADE[quantity] * Math.log10(level / value));
  const grows = (index: number): boolean => levels[index]?.verdict === "grows";
  const next = dbs.findIndex((db) => db > 0);
  if (dbs.some((db, i) => grows(i) && Math.abs(db) <= requiredDb + SAME_DB) || (grows(next) && grows(next - 1)))
    return false;
  const from = Math.max(
    0,
    dbs.findLastIndex((db) => db <= SAME_DB - requiredDb),
  );
  const to = dbs.findIndex((db) => db >= requiredDb - SAME_DB);
  const isClear = to >= 0 && dbs[0] <= SAME_DB && levels.slice(from, to + 1).every(({verdict}) => verdict === "decays");
  return isClear || null;
}

function measureMargin(runs: readonly ScannedRun[], {quantity, value: operating}: Operating): Margin {
  const levels = levelsOf(runs);
  const dbTo = ({level}: Level): number => Math.abs(DB_PER_DECADE[quantity] * Math.log10(level / operating));
  const outwards = [
    levels.filter(({level}) => level >= operating),
    levels.filter(({level}) => level <= operating).reverse(),
  ];
  const common = {operating, isCovered: outwards.every((side) => side.at(0)?.verdict === "decays")};
  const [band] = levels.filter(({verdict}) => verdict === "grows").sort((a, b) => dbTo(a) - dbTo(b));
  if (!band) return {...common, position: "no band", leastDb: null, mostDb: null};
  if (findBands(runs).some(({lower, upper}) => lower.inside.level <= operating && operating <= upper.inside.level)) {
    return {...common, position: "inside", leastDb: 0, mostDb: 0};
  }

  const sides = outwards.flatMap((side): Side[] => {
    const index = side.findIndex(({verdict}) => verdict !== "decays");
    return index < 0 ? [] : [{stop: side[index], clearDb: index > 0 ? dbTo(side[index - 1]) : undefined}];
  });
  // An undetermined level matters only if it lies within the margin that the other side allows.
  const limiting = sides.filter(
    (side) =>
      side.stop.verdict === "grows" ||
      !sides.some((other) => other !== side && (other.clearDb ?? 0) < dbTo(side.stop) && other.clearDb !== undefined),
  );
  const [{stop, clearDb}] = (limiting.length > 0 ? limiting : sides).sort(
    (a, b) => (a.clearDb ?? -1) - (b.clearDb ?? -1) || dbTo(a.stop) - dbTo(b.stop),
  );
  const sideOf = ({level}: Level): Margin["position"] => (operating < level ? "below" : "above");
  if (stop.verdict === "grows") {
    return {
      ...common,
      position: clearDb === undefined ? "edge" : sideOf(stop),
      leastDb: clearDb ?? 0,
      mostDb: dbTo(stop),
    };
  }
  const position = clearDb === undefined ? "undetermined" : sideOf(band);
  return {...common, position, leastDb: clearDb ?? null, mostDb: dbTo(band), undeterminedAt: stop.level};
}
