// Which flags of `export` each figure and each format takes. Any other is refused, because it would change nothing.
import {InputError} from "../../formats/input-error.js";
import type {StudyData} from "../../query/study-data.js";
import type {FigureOptions, Format} from "./figure.js";
import {isChartName, THRESHOLD_NAMES} from "./named-chart.js";

type Flag = Exclude<keyof FigureOptions, "isPrint" | "isHeightGiven"> | "size" | "column";

const SIZE: Flag[] = ["size", "width", "height", "column", "dpi"];
const LABELLED: Flag[] = ["xLabel", "yLabel", ...SIZE];
const RANGED: Flag[] = ["range", "yRange", ...LABELLED];
const PARTICLES: Flag[] = ["where", "site"];
const SCENE: Flag[] = [...PARTICLES, "wholeRun", "color", "view", "stretch", ...SIZE];
const HISTOGRAM: Flag[] = [...PARTICLES, "bins", "count", "log", "logY", ...RANGED];
const THRESHOLD: Flag[] = ["surface", "log", ...RANGED];
const MEASURE: Flag[] = ["where", "x", "color", "log", ...RANGED];

const OF_MONITOR = new Map<string, Flag[]>([
  ["trajectories", ["limit", "opacity", "lineWidth", "pointSize", ...SCENE]],
  ["wall-map", ["cell", "count", ...SCENE]],
  ["coverage", ["view", "stretch", ...SIZE]],
  ["population", [...PARTICLES, "logY", ...RANGED]],
  ["sites", ["site", ...RANGED]],
  ["rz", [...PARTICLES, ...LABELLED]],
  ["yield", [...PARTICLES, ...RANGED]],
  ["density", ["x", "y", ...HISTOGRAM]],
]);
const OF_SWEEP = new Map<string, Flag[]>([
  ["population", ["where", ...RANGED]],
  ["susceptibility", ["where", "x", "y", ...LABELLED]],
]);
const ALL = new Set([...OF_MONITOR.values(), ...OF_SWEEP.values(), THRESHOLD, MEASURE].flat());

/** Undefined if there is no such figure, which is reported when it is drawn. */
function flagsOfFigure(studies: StudyData[], name: string): Flag[] | undefined {
  const {kind} = studies[0].summary;
  if (name === "summary") return ["dpi"];
  if (THRESHOLD_NAMES.includes(name))
    return studies.some(({summary}) => summary.kind === "sweep") ? ["where", "color", ...THRESHOLD] : THRESHOLD;
  const own = (kind === "monitor" ? OF_MONITOR : OF_SWEEP).get(name);
  return own ?? (isChartName(kind, name) ? {monitor: HISTOGRAM, sweep: MEASURE}[kind] : undefined);
}

/** An axis changes a table only where it sets the bins. */
function changesTable(flag: Flag, name: string, flags: Flag[]): boolean {
  if (flag === "range") return flags.includes("bins") || name === "yield";
  if (flag === "log") return flags.includes("bins");
  if (flag === "yRange" || flag === "logY") return name === "density";
  return !LABELLED.includes(flag) && !(flag === "site" && name === "sites");
}

function spelled(flag: Flag, value?: unknown): string {
  return `--${value === false ? "no-" : ""}${flag.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`)}`;
}

export function refuseIdleFlags(
  studies: StudyData[],
  name: string,
  format: Format,
  given: Partial<Record<Flag, unknown>>,
): void {
  const flags = flagsOfFigure(studies, name);
  if (!flags) return;
  for (const flag of ALL) {
    if (given[flag] === undefined) continue;
    const refusal = `${spelled(flag, given[flag])} does not apply to`;
    if (!flags.includes(flag))
      throw new InputError(
        `${refusal} the figure ${name}, which takes ${flags.map((known) => spelled(known)).join(", ")}.`,
      );
    if (flag === "dpi" && format !== "png")
      throw new InputError(`${refusal} a .${format} file. Leave it out, or write a .png file.`);
    if (format === "csv" && !changesTable(flag, name, flags))
      throw new InputError(`${refusal} a .csv file, which holds only the figure's numbers. Leave it out.`);
  }
}
