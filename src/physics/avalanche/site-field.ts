/**
 * The field at a site, fitted to the flights of its own electrons.
 *
 * On a metal wall the tangential E is zero. To measure how far the solver's field is from that, the fit is extrapolated
 * to the wall below each point of a flight. The work of its tangential part, W = ∫ q E_t · v dt, is compared with the
 * energy of the impact.
 */
import {sum} from "d3-array";
import {Vector3} from "three";
import type {Line} from "../field/coordinates.js";
import {fieldAt, type FieldMap, fitFieldMap, SEGMENTS_PER_CELL} from "../field/field-map.js";
import {MIDDLE_MM, POINTS, RECORD, segmentsOf, SPAN_NS, START_NS, STATES, WEIGHTS} from "../field/segments.js";
import {cosAndSin} from "../portable-math.js";
import {mean, median, sampleOf} from "../statistics.js";
import type {Wall} from "../wall/wall.js";
import type {Cascade} from "./cascade.js";

export interface SiteField {
  /** The share of the impact energy that comes from the tangential E at the wall: the median over the flights. */
  tangentialShare: number;
}

interface Setting {
  wall: Wall;
  axis: Line | undefined;
  frequencyGhz: number;
  lagNs: number;
}

const SEGMENTS_FITTED = 900;
const FLIGHTS = {fewest: 10, integrated: 40};
/** A fit that explains less of the force cannot be extrapolated to the wall. */
const MOST_UNEXPLAINED = 0.2;

/** `impacts` are the site's electrons that freed others. Undefined if their flights do not show the field. */
export function measureSiteField(
  {tracks, histories}: Cascade,
  impacts: number[],
  setting: Setting,
): SiteField | undefined {
  const {wall, axis, frequencyGhz, lagNs} = setting;
  const stepsPerFlight = mean(sampleOf(impacts, 200).map((uid) => tracks.offsets[uid + 1] - tracks.offsets[uid] - 1));
  const chosen = sampleOf(impacts, Math.ceil(SEGMENTS_FITTED / stepsPerFlight));
  const {records, flights} = segmentsOf(tracks, chosen, lagNs, SEGMENTS_FITTED);
  if (records.length < RECORD * SEGMENTS_PER_CELL.fewest || flights.length < FLIGHTS.fewest) return undefined;
  const map = fitFieldMap(records, 2 * Math.PI * frequencyGhz, axis);
  if (!(map.unexplained <= MOST_UNEXPLAINED)) return undefined;

  const restEnergyEv = tracks.restEnergiesEv[flights[0].uid];
  const shares = sampleOf(flights, FLIGHTS.integrated).map(({uid, start, end}) => {
    const works = Array.from({length: (end - start) / RECORD}, (_, i) =>
      tangentialWork(records, start + i * RECORD, map, wall),
    );
    return (restEnergyEv * sum(works)) / histories.collisions.energyEv[uid];
  });
  return {tangentialShare: median(shares)};
}

/** What the tangential field at the nearest wall adds to γ over one segment. */
function tangentialWork(records: Float64Array, segment: number, map: FieldMap, wall: Wall): number {
  wall.nearest(new Vector3().fromArray(records, segment + MIDDLE_MM), Infinity);
  const [cosine, sine, steady] = fieldAt(map, wall.point).electric.map((part) => part.projectOnPlane(wall.normal));
  const [spanNs, beta] = [records[segment + SPAN_NS], new Vector3()];
  const works = POINTS.map((s, point) => {
    const {cos, sin} = cosAndSin(map.radiansPerNs * (records[segment + START_NS] + s * spanNs));
    beta.fromArray(records, segment + STATES + 6 * point + 3);
    return WEIGHTS[point] * spanNs * (cos * cosine.dot(beta) + sin * sine.dot(beta) + steady.dot(beta));
  });
  return sum(works);
}
