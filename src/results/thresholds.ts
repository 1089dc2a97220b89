import {groups, pairs} from "d3-array";
import {withoutRoundingNoise} from "../formats/runs/parameters.js";
import {findBands, type Band, type BandEdge, type ScannedRun} from "../physics/growth/bands.js";
import {DB_PER_DECADE} from "../physics/growth/margin.js";
import type {Operating} from "../settings/settings.js";
import type {Overview, PredictionRow} from "./overview.js";

/** α is level below a band and then rises steeply, so a straight line holds only over a step of the usual grid. */
const WIDEST_INTERPOLATED_DB = 1.15;

type OwnLevels = {runs: Pick<Overview["runs"][number], "e_acc_v_per_m" | "power_w">[]};

/** The run's own level, in the quantity that is asked for if that is known. */
export function ownLevelOf({runs: [run]}: OwnLevels, wanted?: Operating["quantity"]): Operating | undefined {
  const known = Object.entries({field: run.e_acc_v_per_m, power: run.power_w}).flatMap(([quantity, value]) =>
    value ? ({quantity, value} as Operating) : [],
  );
  return known.find(({quantity}) => quantity === wanted) ?? known.at(0);
}

/** The power goes with the square of the field. */
export function levelAt({quantity, value}: Operating, scale: number): number {
  return value * scale ** (quantity === "power" ? 2 : 1);
}

/** Undefined if the run's own level is not known in the working point's quantity. */
export function scaleOf(overview: OwnLevels, operating: Operating): number | undefined {
  const own = ownLevelOf(overview, operating.quantity);
  if (own?.quantity !== operating.quantity) return undefined;
  return withoutRoundingNoise((operating.value / own.value) ** (own.quantity === "power" ? 0.5 : 1));
}

/** Whether any level is predicted to grow or to decay. */
export function hasPredictedVerdict({predictions = []}: Overview): boolean {
  return predictions.some(({verdict}) => verdict !== "undetermined");
}

/** Whether a level has no verdict because its electrons may hit where the SEY is not known. */
export function lacksYield({reason_code}: PredictionRow): boolean {
  return reason_code === "beyond-yield" || reason_code === "unmeasured-yield";
}

/**
 * The tracked levels of each surface, in ascending order. The run's own surface is null. A rate that rests on a guess
 * of the SEY is left out, so that no threshold is estimated from it.
 */
export function predictedLevels({predictions = []}: Overview): Map<string | null, ScannedRun[]> {
  const toLevel = (row: PredictionRow): ScannedRun => ({
    run: String(row.field_scale),
    level: row.field_scale,
    verdict: row.verdict,
    alphaPerNs: lacksYield(row) ? null : row.alpha_per_ns,
    seeds: 1,
  });
  return new Map(groups(predictions, ({surface}) => surface).map(([surface, rows]) => [surface, rows.map(toLevel)]));
}

export function predictedBands(levels: ScannedRun[]): Band[] {
  return findBands(levels).map((band) => ({
    ...band,
    lower: withThreshold(band.lower, levels, -1),
    upper: withThreshold(band.upper, levels, 1),
  }));
}

/** Near an edge, the rates are within their errors and the levels undetermined. The estimate is where those rates change sign. */
function withThreshold(edge: BandEdge, levels: ScannedRun[], direction: -1 | 1): BandEdge {
  const outwards = (direction > 0 ? levels : levels.toReversed()).filter(
    ({level}) => direction * (level - edge.inside.level) >= 0,
  );
  const [inner, outer] = pairs(outwards).find(([, next]) => !((next.alphaPerNs ?? NaN) > 0)) ?? [];
  if (!inner?.alphaPerNs || typeof outer?.alphaPerNs !== "number") return {...edge, threshold: null};
  const stepDb = Math.abs(DB_PER_DECADE.field * Math.log10(outer.level / inner.level));
  if (stepDb > WIDEST_INTERPOLATED_DB) return {...edge, threshold: null};
  return {
    ...edge,
    threshold: inner.level + ((outer.level - inner.level) * inner.alphaPerNs) / (inner.alphaPerNs - outer.alphaPerNs),
  };
}
