import {leadsWithCoverage} from "../../query/coverage.js";
import type {StudyData} from "../../query/study-data.js";
import type {MonitorSummary} from "../../results/summary.js";
import {worstFirst} from "../../results/assessment/worst-first.js";
import {placeOf} from "../../results/words/site-words.js";
import {bestDirection} from "./camera.js";
import {mapCoverage} from "./coverage-map.js";
import {Drawing} from "./drawing.js";
import {frameOf, type Size} from "./framing.js";
import {sitePicture} from "./site-picture.js";

/** A lower picture, as on a gallery's card, has no room for axes and a legend. */
const LEAST_ANNOTATED_PX = 240;

/**
 * The one picture of a study: its worst site, or else the tested wall. It is SVG in `currentColor`, and undefined without
 * a mesh. This module brings in Three.js, so a page imports it with `import()`.
 */
export async function studyPicture(study: StudyData, size: Size): Promise<string | undefined> {
  if (!leadsWithCoverage(study.summary)) return sitePicture(study, size);
  const {mesh, innerSurface, patches, bare, legends, callouts, points} = await mapCoverage(study);
  const frame = {
    ...frameOf(points, mesh, {isOnWall: true}),
    isStill: size.height < LEAST_ANNOTATED_PX,
    hasLowLegend: true,
  };
  const view = {frame, towardsEye: bestDirection(frame, points, size)};
  const drawing = new Drawing(view, size, {mesh, opacity: 0, innerSurface});
  const annotations = {callouts, legends: frame.isStill ? [] : legends};
  return drawing.toSvg(
    'role="img" aria-label="The tested wall"',
    [drawing.wall({patches, bare}), drawing.outline()],
    annotations,
  );
}

export function describePicture(summary: MonitorSummary): string {
  if (leadsWithCoverage(summary)) return "The tested wall, seen from the vacuum.";
  const worst = worstFirst(summary).at(0);
  return worst ? `Site ${worst.site}: ${placeOf(worst, summary)}.` : "No site was found on the wall.";
}
