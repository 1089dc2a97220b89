/** Where the package's own modules are in a website's source root. */
export const LIBRARY_FOLDER = "multipactor";
export const PACKAGE_NAME = "multipactor-notebook";

/** The libraries that come bundled, by their package, with the module that holds each. */
export const BUNDLED = new Map([
  ["@observablehq/plot", "plot"],
  ["@observablehq/inputs", "inputs"],
  ["arquero", "arquero"],
  ["d3", "d3"],
  ["htl", "htl"],
]);

export const PUBLIC_NAMES =
  `openStudy report answer reviewSummary workingPoint checkList counts dataQuality siteTable siteCurves thresholdPlot rzView filters selectionBar histogram
  compareHistograms density population yieldCurve yieldTrial trajectories wallMap coverageMap particleTable particleDetail sqlConsole sweepPlot runCurves
  runTable susceptibilityMap`.split(/\s+/);

/** What a page can use without an import: names that Framework would download, and the package's own. */
export const IMPLICIT_IMPORTS = new Map([
  ["Plot", 'import * as Plot from "@observablehq/plot";'],
  ["Inputs", 'import * as Inputs from "@observablehq/inputs";'],
  ["aq", 'import * as aq from "arquero";'],
  ["d3", 'import * as d3 from "d3";'],
  ["htl", 'import * as htl from "htl";'],
  ["html", 'import {html} from "htl";'],
  ["svg", 'import {svg} from "htl";'],
  ["tex", `import {tex} from "/${LIBRARY_FOLDER}/tex.js";`],
  ["sql", `import {sql} from "/${LIBRARY_FOLDER}/notebook.js";`],
  ["study", `const study = await (await import("${PACKAGE_NAME}")).openStudy();`],
  ...PUBLIC_NAMES.map((name) => [name, `import {${name}} from "${PACKAGE_NAME}";`] as const),
]);

const install = (statement: string, name: string): string =>
  `Run "npm install ${name}" beside the project file, then write: import ${statement} from "${name}";`;
const USE_STUDY = `Use the study's own engine: import {openStudy} from "${PACKAGE_NAME}"; then (await openStudy()).query(…)`;
const SAMPLE_DATA =
  "aapl alphabet cars citywages diamonds flare industries miserables olympians penguins pizza weather";

/** The other names that Framework would download, and what to write instead. */
export const NETWORK_NAMES = new Map([
  ["_", install("_", "lodash")],
  ["Arrow", install("* as Arrow", "apache-arrow")],
  ["dot", install("* as Viz", "@viz-js/viz")],
  ["echarts", install("* as echarts", "echarts")],
  ["L", install("* as L", "leaflet")],
  ["mapboxgl", install("mapboxgl", "mapbox-gl")],
  ["mermaid", install("mermaid", "mermaid")],
  ["React", install("* as React", "react")],
  ["ReactDOM", install("* as ReactDOM", "react-dom")],
  ["topojson", install("* as topojson", "topojson-client")],
  ["vg", install("* as vg", "@uwdata/vgplot")],
  ["vl", install("* as vl", "vega-lite-api")],
  ...["duckdb", "DuckDBClient", "SQLite", "SQLiteDatabaseClient"].map((name) => [name, USE_STUDY] as const),
  ...SAMPLE_DATA.split(" ").map(
    (name) => [name, "Put the data beside the page, and read it with FileAttachment."] as const,
  ),
]);

/** What to do about an import that is neither bundled nor installed. */
export function adviceForImport(specifier: string): string {
  const [, name = specifier, version] = /^(?:\w+:)?((?:@[^/]+\/)?[^/@]+)(@)?/.exec(specifier) ?? [];
  return version && (BUNDLED.has(name) || name === "three") ? `Write "${name}" without a version.` : install("…", name);
}
