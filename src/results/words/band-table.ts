import {formatNumber} from "../../formats/text/format.js";
import type {Band} from "../../physics/growth/bands.js";
import type {AssessedSeries, AssessedSurface} from "../assessment/assessment.js";
import type {Overview} from "../overview.js";
import {labelsOf} from "../scan.js";
import type {ScanAxis, Summary} from "../summary.js";
import type {TextTable} from "./answer-type.js";
import {formatSetting, type LevelWriter, levelWriter} from "./levels.js";
import {describeMargin, OUTCOMES} from "./margin-words.js";

/** The bands of a sweep and of each of its settings, or those that are predicted for each surface, one to a row. */
export function bandTable(summary: Summary, overview: Overview): TextTable | undefined {
  const {surfaces, isPredicted} = summary.assessment;
  const write = levelWriter(summary, overview);
  if (summary.kind === "monitor") return isPredicted ? predictedTable(surfaces, overview, write) : undefined;
  const {axis, counts, unfinished} = summary;
  const {series} = summary.assessment;
  if (series) return seriesTable(series, axis, write);
  const [{bands}] = surfaces;
  if (bands.length === 0 || labelsOf(axis) || counts.runs + unfinished === 1) return undefined;
  return {
    columns: ["Grows at", "Starts", "Ends", "Runs that grow"],
    rows: bands.map((band) => [
      write([band.lower.inside.level, band.upper.inside.level]),
      ...describeEdges(band, write, axis.kind !== "run"),
      `${band.growingRuns} of ${band.growingRuns + band.otherRuns}`,
    ]),
  };
}

/** The first row of a setting has its values, its count of runs and its margin. */
function seriesTable(series: AssessedSeries[], axis: ScanAxis, write: LevelWriter): TextTable {
  const {operating, requiredDb} = series[0].margin ?? {};
  const hasEdges = !labelsOf(axis);
  const rows = series.flatMap((one) => {
    const {parameters, bands, counts, verdict, margin, outcome} = one;
    const none = verdict === "decays" ? "None" : "Not ruled out";
    const [first = [none, ...(hasEdges ? ["", ""] : [])], ...others] = bands.map((band) => [
      write([band.lower.inside.level, band.upper.inside.level]),
      ...(hasEdges ? describeEdges(band, write, true) : []),
    ]);
    const values = Object.values(parameters).map(formatSetting);
    const whole = [
      `${counts.grows} of ${counts.runs}${counts.undetermined > 0 ? `, ${counts.undetermined} undetermined` : ""}`,
      ...(margin ? [describeMargin({...one, surface: null}, write, false).size] : []),
      ...(margin && outcome ? [OUTCOMES[outcome]] : []),
    ];
    return [
      [...values, ...first, ...whole],
      ...others.map((cells) => [...values.map(() => ""), ...cells, ...whole.map(() => "")]),
    ];
  });
  return {
    columns: [
      ...Object.keys(series[0].parameters),
      "Grows at",
      ...(hasEdges ? ["Starts", "Ends"] : []),
      "Runs that grow",
      ...(operating === undefined ? [] : [`Margin at ${write([operating])}`]),
      ...(requiredDb === undefined ? [] : [`${formatNumber(requiredDb)} dB required`]),
    ],
    rows,
    outcomes: series.flatMap(({margin, outcome, bands}) => [margin && outcome, ...bands.slice(1).map(() => null)]),
  };
}

/** The first row of a surface has its name and its margin. */
function predictedTable(surfaces: AssessedSurface[], overview: Overview, write: LevelWriter): TextTable {
  const {operating = 1, requiredDb} = surfaces[0].margin ?? {};
  const rows = surfaces.flatMap((assessed) => {
    const {surface, bands, outcome} = assessed;
    const {size, step} = describeMargin(assessed, write, true);
    const margin = [size, step, ...(outcome ? [OUTCOMES[outcome]] : [])];
    const [first = [describeNoBand(assessed, overview), ""], ...others] = bands.map((band) =>
      describeEdges(band, write, true),
    );
    return [
      [surface ?? "As simulated", ...first, ...margin],
      ...others.map((edges) => ["", ...edges, ...margin.map(() => "")]),
    ];
  });
  const required = requiredDb === undefined ? [] : [`${formatNumber(requiredDb)} dB required`];
  return {
    columns: [
      "Surface",
      "Predicted band starts",
      "Ends",
      `Margin at ${write([operating])}`,
      "Largest step",
      ...required,
    ],
    rows,
    outcomes: surfaces.flatMap(({outcome, bands}) => [outcome, ...bands.slice(1).map(() => null)]),
  };
}

/** An edge lies between the nearest level that decays, and the nearest that grows. */
function describeEdges({lower, upper}: Band, write: LevelWriter, hasEstimates: boolean): string[] {
  return Object.entries({below: lower, above: upper}).map(([side, {inside, outside, threshold}]) => {
    if (!outside) return `At or ${side} ${write([inside.level])}`;
    const bracket = [inside.level, outside.level].sort((a, b) => a - b);
    const estimate = threshold === null || !hasEstimates ? "" : `, near ${write([threshold], " to ", bracket)}`;
    return `Between ${write(bracket, " and ")}${estimate}`;
  });
}

/** A prediction that finds no band has not cleared the levels that it left undetermined. */
function describeNoBand({surface, levels}: AssessedSurface, {predictions = []}: Overview): string {
  if (!levels) return "Not tracked";
  const rows = predictions.filter((row) => row.surface === surface);
  const open = rows.filter(({verdict}) => verdict === "undetermined").length;
  return open === 0 ? "None" : open === rows.length ? "Cannot be predicted" : "None found, but not ruled out";
}
