import {hasCoverage} from "../query/coverage.js";
import {queryMesh} from "../query/paths.js";
import type {Study} from "../query/selection/study.js";
import {describeTestedWall} from "../results/words/check-words.js";
import type {SceneOptions} from "./panels/scene-panel.js";
import {sceneView} from "./panels/scene-view.js";
import {choicesOf} from "./widgets/choices.js";
import {nothing} from "./widgets/mount.js";

/** Just enough for the mesh's edges to show, which give a shape to a wall of one colour. */
const OUTLINE_OPACITY = 0.02;

export type CoverageMapOptions = Omit<SceneOptions, "site"> & {title?: string};

/** The wall in 3D, coloured by whether the run tested it. It shows nothing for results without the table `coverage`. */
export function coverageMap(study: Study, options: CoverageMapOptions = {}): HTMLElement {
  if (!hasCoverage(study.summary)) return nothing();
  const {title = "The tested wall", height} = options;
  const choices = choicesOf(study, "coverage", options);
  return sceneView(study, {
    name: "coverage",
    title,
    height,
    choices,
    controls: [],
    async makePanel() {
      const {WallPanel} = await import("./panels/wall-panel.js");
      return new WallPanel(`${study.title} ${title}`, choices, {meshOpacity: OUTLINE_OPACITY, ...options, sites: []});
    },
    query: () => null,
    async load() {
      await queryMesh(study); // First, so that Three.js does not hold up the first charts.
      return (await import("./scene/coverage-map.js")).mapCoverage(study);
    },
    show(panel, map) {
      panel.show(map);
      return describeTestedWall(study.summary.checks);
    },
  });
}
