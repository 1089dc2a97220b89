import {quote} from "./input-error.js";
import {hasParticleHeader, PLANE} from "./particles/particle-header.js";
import {LONGEST_RUN_NS, STACKED} from "./runs/spark3d.js";
import {WARPX_COUNTS, WARPX_HEADER} from "./runs/warpx.js";
import {EXPORT_AS_STL, otherMeshFormat} from "./stl.js";
import {isBlank} from "./text/decode.js";
import {fieldsOf, isBrokenRow, isComment, isNumberRow, parseNumber} from "./text/fields.js";
import {
  curveName,
  EXPORT_POPULATION,
  isOtherQuantity,
  isPopulation,
  isSurelyOtherQuantity,
  isTime,
  titlesOf,
} from "./text/titles.js";

export const POPULATION_NAME = /particles?[ _]vs\.?[ _]time/i;

/** CST's name for the value of a curve at one time, against the swept parameter. */
export const SINGLE_VALUE_NAME = /_0D_\w+/;

export type FileFormat = "CST trajectory export" | "CST plot data" | "SPARK3D time results" | "WarpX particle counts";

/** What a file is; else what it seems to be, if anything, and what to give instead. */
export type Recognition =
  | {format: FileFormat; /** Its titles show a population against time. */ isTitled?: boolean}
  | {
      format?: undefined;
      seems?: string;
      remedy?: string;
      /** Nothing shows that it is no population. */ mayHoldRuns?: boolean;
    };

const MOST_LINES = 100;
export const SPARK3D_SUMMARY = /region_num|breakdown_power/i;

/** Judges a file by its name and its first lines. A table of numbers is not taken for anything without a reason. */
export function recogniseFormat(name: string, head: string): Recognition {
  if (hasParticleHeader(head))
    return PLANE.pattern.test(head) ? {seems: PLANE.seems, remedy: PLANE.remedy} : {format: "CST trajectory export"};
  const otherMesh = otherMeshFormat(name, head);
  if (otherMesh)
    return {seems: otherMesh, remedy: `${EXPORT_AS_STL}. Give that with --mesh, and the monitor folder as the input`};
  const ofOtherSolver = bySolver(name, head);
  if (ofOtherSolver) return ofOtherSolver;
  if (/^\s*solid\b/.test(head) || /\.stl$/i.test(name))
    return {seems: "a mesh", remedy: "Give it with --mesh, and the monitor folder as the input"};
  if (SPARK3D_SUMMARY.test(head)) {
    return {seems: "SPARK3D's summary", remedy: "Give the folder that holds it, or the time_results.txt of one signal"};
  }
  if (STACKED.test(head)) return {format: "SPARK3D time results"};

  const texts = head
    .split("\n", MOST_LINES)
    .map((line) => line.trim())
    .filter((line) => !isBlank(line));
  const firstRow = texts.findIndex(isNumberRow);
  const above = firstRow < 0 ? texts : texts.slice(0, firstRow);
  const isFromCst = above.some((line) => /^"?#?-{5}|#\s*parameters\s*=/i.test(line));
  const titles =
    above
      .filter((line) => !/#\s*parameters\s*=/i.test(line))
      .map(titlesOf)
      .findLast(({length}) => length > 1) ?? [];
  const rows = texts.slice(firstRow).filter((line) => !isComment(line) && isNumberRow(line));
  const recognition =
    byTitles(titles, isFromCst) ??
    (POPULATION_NAME.test(name) || isFromCst
      ? {format: "CST plot data"}
      : byNumbers(
          name,
          rows.map((row) => fieldsOf(row).map(parseNumber)),
        ));
  if (recognition.format || !recognition.seems) return recognition;
  const mayHoldRuns = recognition.mayHoldRuns && !isSurelyOtherQuantity(titles[0] ?? "");
  return {...recognition, seems: recognition.seems + describeBrokenRow(head), mayHoldRuns};
}

/** So that one message names all that must be corrected. Empty if no row is broken. */
function describeBrokenRow(head: string): string {
  const rows = head.split("\n", MOST_LINES).map((line) => (isComment(line) ? [] : fieldsOf(line.trim())));
  const index = rows.findIndex((fields) => fields[0] && isBrokenRow(fields));
  return index < 0 ? "" : `, and line ${index + 1} has ${quote(rows[index][0])} in place of a number`;
}

function bySolver(name: string, head: string): Recognition | undefined {
  const remedy = 'To analyse a count of electrons, save it in two columns titled "Time / ns" and "Electrons"';
  if (WARPX_HEADER.test(head)) {
    if (WARPX_COUNTS.test(head)) return {format: "WarpX particle counts"};
    return {seems: "a WarpX diagnostic that counts no particles", remedy: "Give the diagnostic of type ParticleNumber"};
  }
  if (/^\W{0,9}001-TIME\b/im.test(head)) {
    const what = /NumDens/i.test(head) ? "densities of species" : "quantities of species";
    return {seems: `a PICLas table, whose columns are ${what} and not runs`, remedy, mayHoldRuns: true};
  }
  if (/^\W{0,40}(?:InitialID|Field_?Level)\b/im.test(head.slice(0, 1000)))
    return {
      seems: "a Track3P table, which holds impacts or counts against the field, and no population against time",
      remedy,
    };
  if (SINGLE_VALUE_NAME.test(name))
    return {
      seems: "a count at one time against the swept parameter, with no time axis",
      remedy: `${EXPORT_POPULATION} of each run`,
    };
  return undefined;
}

function byTitles(titles: string[], isFromCst: boolean): Recognition | undefined {
  const [across = "", up = ""] = titles;
  if (/^(?:freq|f\b)|hz\W*$/i.test(across)) return {seems: "a curve against frequency", remedy: EXPORT_POPULATION};
  if (/^x\b/i.test(across) && /^y\b/i.test(up) && titles.length > 3) return {seems: "a field on a grid"};
  if (/energy|\bev\b/i.test(across) && /yield|sey|delta|δ/i.test(up)) return {seems: "a yield curve"};
  if (!titles.some(isTime)) {
    const mayHoldRuns = !titles.slice(1).every(isSurelyOtherQuantity);
    return isFromCst && across
      ? {seems: `a curve against ${quote(across)}`, remedy: EXPORT_POPULATION, mayHoldRuns}
      : undefined;
  }
  if (titles.some(isPopulation)) return {format: "CST plot data", isTitled: true};
  const other = titles.find((title) => !isTime(title)) ?? "";
  const mayHoldRuns = !titles.every((title) => isTime(title) || isSurelyOtherQuantity(title));
  if (!isOtherQuantity(other) && !isFromCst) return undefined;
  const remedy = EXPORT_POPULATION + (mayHoldRuns ? '. If this is it, change its title to "Particles"' : "");
  return {
    seems: `a curve of ${quote(isPopulation(curveName(other)) ? other : curveName(other))}, not of a number of particles`,
    remedy,
    mayHoldRuns,
  };
}

function byNumbers(name: string, rows: number[][]): Recognition {
  if (rows.length < 2) return {};
  const [across, up] = [0, 1].map((column) => rows.map((row) => row[column]).filter((value) => !Number.isNaN(value)));
  const rises =
    across[0] >= 0 &&
    across.filter((value, i) => value < across[i - 1]).length < rows.length / 10 &&
    across[1] > across[0];
  // Seeds are a whole number, though a mark for thousands may hide that.
  const startsWithSeeds = rows[0]
    .slice(1)
    .every((count) => Number.isNaN(count) || (count >= 1 && Math.abs(1e3 * count - Math.round(1e3 * count)) < 1e-6));
  if (rises && across[across.length - 1] < LONGEST_RUN_NS / 1e9 && startsWithSeeds)
    return {format: "SPARK3D time results"};
  if (!rises || rows[0].length !== 2)
    return {seems: "a table of numbers that are not populations against seconds", mayHoldRuns: true};
  if (across[across.length - 1] >= 30 && up.every((value) => value >= 0 && value < 15) && !up.every(Number.isInteger))
    return {seems: "a yield curve", mayHoldRuns: !/sey|yield/i.test(name)};
  return {
    seems: "a curve without titles",
    remedy: 'If it is CST\'s population in ns, name it "Particle vs. Time.txt"',
    mayHoldRuns: true,
  };
}
