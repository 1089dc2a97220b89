import type {MonitorSummary} from "../../results/summary.js";

/** Why no selected particle has a value in a column. */
export function whyUnknown({counts, settings, sites}: MonitorSummary, column: string): string {
  const needsWall = /^(?:emission|collision)_(?!energy)|^(?:parent|secondar|transit|resonance|site)/.test(column);
  if (needsWall && counts.triangles === 0) return "This needs the walls: add a mesh.";
  if (column === "site" && !sites)
    return "These results are from a release that did not search for sites. Analyse the export again.";
  if (/phase|transit|resonance/.test(column) && !settings.frequency) return "This needs the RF frequency.";
  return "No selected particle has this value.";
}
