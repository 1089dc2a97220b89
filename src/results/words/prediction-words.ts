/** What the prediction for other field levels says, besides its bands and margins. */

import {greatest, groups} from "d3-array";
import {plural} from "../../formats/text/format.js";
import type {BandEdge} from "../../physics/growth/bands.js";
import {DB_PER_DECADE} from "../../physics/growth/margin.js";
import type {AssessedSurface} from "../assessment/assessment.js";
import type {Overview, PredictionRow} from "../overview.js";
import type {MonitorSummary} from "../summary.js";
import {lacksYield} from "../thresholds.js";
import type {Account} from "./answer-type.js";
import {type LevelWriter, levelWriter} from "./levels.js";

const MOST_TO_CONFIRM = 6;
/** Allows for the rounding of a stored level. */
const SAME_SCALE = 1e-4;

export function describeOtherLevels(summary: MonitorSummary, overview: Overview): Omit<Account, "headline"> {
  const {prediction, assessment} = summary;
  if (!assessment.isPredicted) {
    const findings = prediction?.reason ? [`No other field level can be predicted: ${prediction.reason}.`] : [];
    return {findings, remedies: [], details: []};
  }
  const write = levelWriter(summary, overview);
  const [own, ...tried] = assessment.surfaces;
  const rowsOf = ({surface}: AssessedSurface): PredictionRow[] =>
    (overview.predictions ?? []).filter((row) => row.surface === surface);
  return {
    findings: [[describeLevels(rowsOf(own), write), ...describeGaps(rowsOf(own), write)].join(" ")],
    remedies: [...adviseMeasuring(own, rowsOf(own), write), advise(own, rowsOf(own), write)],
    details: tried.flatMap((each) => describeGaps(rowsOf(each), write).map((gap) => `“${each.surface}”: ${gap}`)),
  };
}

function describeLevels(rows: PredictionRow[], write: LevelWriter): string {
  const open = rows.filter(({verdict}) => verdict === "undetermined").length;
  const span = write([rows[0].field_scale, rows[rows.length - 1].field_scale]);
  return `The prediction covers ${span} with ${plural(rows.length, "level")}${open > 0 ? `, ${open} of them undetermined` : ""}.`;
}

/** Levels near an edge are undetermined by their errors, and the edge's range says so. This names the other causes. */
function describeGaps(rows: PredictionRow[], write: LevelWriter): string[] {
  const open = rows.filter((row) => row.verdict === "undetermined" && row.reason_code !== "within-error");
  return groups(open, describeCause)
    .filter(([, some]) => some.length > 1)
    .slice(0, 2)
    .map(([reason, some]) => {
      const isUnbroken = rows.indexOf(some[some.length - 1]) - rows.indexOf(some[0]) === some.length - 1;
      const span = write([some[0].field_scale, some[some.length - 1].field_scale]);
      return `There is no verdict ${isUnbroken ? "from" : `for ${some.length} levels from`} ${span}: ${reason}.`;
    });
}

/** For several levels. */
function describeCause(row: PredictionRow): string | null {
  if (lacksYield(row)) return "the electrons may hit at energies or angles at which the SEY is not known";
  return row.reason_code === "beyond-field"
    ? "the electrons leave the region in which the run measured the field"
    : row.reason;
}

/** The level at the required margin above the working point, if that was tracked. */
function marginLevelOf({margin}: AssessedSurface, rows: PredictionRow[]): PredictionRow | undefined {
  if (margin?.requiredDb === undefined) return undefined;
  const scale = margin.operating * 10 ** (margin.requiredDb / DB_PER_DECADE.field);
  return rows.find(({field_scale}) => Math.abs(field_scale / scale - 1) < SAME_SCALE);
}

/** A run at a level measures the SEY that this level needs. */
function adviseMeasuring(own: AssessedSurface, rows: PredictionRow[], write: LevelWriter): string[] {
  const atMargin = marginLevelOf(own, rows);
  const open = rows.filter((row) => lacksYield(row) && row.field_scale > 1);
  if (own.outcome === "met" || open.length === 0) return [];
  const {field_scale} = atMargin && atMargin.field_scale > open[0].field_scale ? atMargin : open[0];
  return [`To measure the SEY at higher energies, export a run at ${write([field_scale])}, and predict from that.`];
}

/**
 * The level of the required margin, and both sides of the edges that are nearest to the working point. Without a band,
 * it is the level that may come nearest to growing, and else the highest.
 */
function advise(own: AssessedSurface, rows: PredictionRow[], write: LevelWriter): string {
  const {bands, margin, outcome} = own;
  const distance = ({inside}: BandEdge): number => Math.abs(Math.log(inside.level / (margin?.operating ?? 1)));
  const edges = bands
    .flatMap(({lower, upper}) => (upper.outside ? [lower, upper] : [lower]))
    .sort((a, b) => distance(a) - distance(b));
  const atMargin = outcome === "not-met" ? undefined : marginLevelOf(own, rows);
  // The rate of a level that decays shows only how its slow electrons drain.
  const suspect = greatest(
    rows.filter(({reason_code}) => reason_code === "within-error" || reason_code === "births-rise"),
    (row) => row.alpha_per_ns ?? -Infinity,
  );
  const scales =
    edges.length > 0
      ? edges.flatMap(({inside, outside, threshold}) => [inside.level, outside?.level ?? [], threshold ?? []].flat())
      : [suspect, atMargin ?? rows.at(-1)].flatMap((row) => row?.field_scale ?? []);
  const advised = [...new Set([atMargin?.field_scale ?? 1, ...scales])]
    .filter((scale) => scale !== 1)
    .slice(0, MOST_TO_CONFIRM)
    .sort((a, b) => a - b);
  return advised.length > 0 && rows.some(({verdict}) => verdict !== "undetermined")
    ? `To confirm this prediction, simulate ${write(advised, "list")} in CST.`
    : "To find the threshold, simulate a sweep in CST.";
}
