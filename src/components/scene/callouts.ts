import {cross, least, sum} from "d3-array";
import {Box2, type Box3, Vector2, type Vector3} from "three";
import {escapeXml} from "../charts/legend.js";
import {textWidthPx} from "../charts/text-width.js";
import type {Project} from "./camera.js";
import {cornersOf, type Size} from "./framing.js";
import {pathOf, type Polyline} from "./polyline.js";
import type {Sight} from "./sight.js";

const LABEL = {heightPx: 20, acrossPx: 26, upPx: 44};
const BOLD_WIDENING = 1.1;
/** The places along a stem that are tested, and the area of label that each counts as. */
const STEM = {shares: [0.25, 0.4, 0.55, 0.7, 0.85], px2: 100};

/** A mark that shows through every wall: the outline of a box, a labelled pin, or both. */
export interface Callout {
  color: string;
  box?: Box3;
  /**
   * The pin stands on the first of its places that can be seen. If none can, its stem is dashed. One that `isExact` is then
   * only named, since it would seem to point at the wrong colour.
   */
  pin?: {label: string; places: {point: Vector3; normal: Vector3}[]; isExact?: boolean};
}

/** A label stands where it covers the least of what is `taken`, and is added to that. */
export function calloutMarkup(
  callouts: readonly Callout[],
  project: Project,
  size: Size,
  sight: Sight,
  taken: Box2[],
): string {
  function pinMarkup({label, places}: NonNullable<Callout["pin"]>, color: string): string {
    const seen = places.find(({point, normal}) => sight(point, normal) === "seen");
    const {x, y} = project((seen ?? places[0]).point);
    if (!(x >= 0 && y >= 0 && x <= size.width && y <= size.height)) return "";
    const width = 14 + BOLD_WIDENING * textWidthPx(label);
    const reach = new Vector2(width, LABEL.heightPx).divideScalar(2);
    const [first, last] = [reach.clone().addScalar(2), new Vector2(size.width, size.height).sub(reach).subScalar(2)];
    const spots = cross([-1, 1, -1.6, 1.6], [1, -1], (down, right) => {
      const footX = x + right * LABEL.acrossPx;
      const centre = new Vector2(footX + right * (reach.x - 10), y + down * LABEL.upPx).clamp(first, last);
      const box = new Box2(centre.clone().sub(reach), centre.clone().add(reach));
      const foot = new Vector2(Math.max(box.min.x + 10, Math.min(footX, box.max.x - 10)), centre.y);
      return {box, foot, stem: STEM.shares.map((share) => new Vector2(x, y).lerp(foot, share))};
    });
    const isTaken = (point: Vector2): boolean => taken.some((other) => other.containsPoint(point));
    const obstacles = [...taken, new Box2().setFromCenterAndSize(new Vector2(x, y), new Vector2(24, 24))];
    const {box, foot} =
      least(spots, (spot) => coveredPx2(spot.box, obstacles) + STEM.px2 * spot.stem.filter(isTaken).length) ?? spots[0];
    taken.push(box);
    const [left, middle] = [box.min.x, foot.y];
    const [at, stem] = [`cx="${x.toFixed(1)}" cy="${y.toFixed(1)}"`, pathOf([[[x, y], [foot.x, foot.y]]])]; // prettier-ignore
    return (
      `<g aria-label="${escapeXml(label)}"><path d="${stem}" stroke="#fff" stroke-width="3.2"/><circle ${at} r="4" fill="#fff"/>` +
      `<path d="${stem}" stroke="#1b1e23" stroke-width="1.3"${seen ? "" : ' stroke-dasharray="3,2"'}/><circle ${at} r="2.8" fill="#1b1e23"/>` +
      `<rect x="${left.toFixed(1)}" y="${(middle - LABEL.heightPx / 2).toFixed(1)}" width="${width.toFixed(1)}" height="${LABEL.heightPx}" rx="${LABEL.heightPx / 2}" fill="${color}" stroke="#fff" stroke-width="1.5"/>` +
      `<text x="${(left + width / 2).toFixed(1)}" y="${(middle + 4).toFixed(1)}" text-anchor="middle" font-weight="700" fill="#fff">${escapeXml(label)}</text></g>`
    );
  }

  return [
    ...callouts.map(({box, color}) => (box ? boxMarkup(box, color, project) : "")),
    ...callouts.map(({pin, color}) => (pin ? pinMarkup(pin, color) : "")),
  ].join("");
}

function coveredPx2(box: Box2, others: Box2[]): number {
  return sum(others, (other) => {
    const {x, y} = box.clone().intersect(other).getSize(new Vector2());
    return x * y;
  });
}

function boxMarkup(box: Box3, color: string, project: Project): string {
  const corners: Polyline = cornersOf({box}).map((corner) => [project(corner).x, project(corner).y]);
  const edges = corners.flatMap((from, i) => [1, 2, 4].flatMap((bit) => (i & bit ? [] : [[from, corners[i | bit]]])));
  return `<path aria-label="Box" d="${pathOf(edges)}" fill="none" stroke="${color}" stroke-width="1.5" stroke-dasharray="5,3"/>`;
}
