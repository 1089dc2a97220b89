// Chosen to differ for colour-blind readers, and to read on light and dark pages alike.
export const ACCENT = "#4a7bd8";
export const HIGHLIGHT = "#d9730d";
export const MUTED = "#8b9099";
export const PAPER = "var(--plot-background)";
/** For text that lies over lines. */
export const HALO = {fill: "currentColor", stroke: PAPER, strokeWidth: 3};
/** For studies and other series. None is the colour of a verdict. */
export const SERIES = ["#009e73", "#a463f2", "#b8a100", "#e0457b", "#9c6b4e", "#6cc24a", "#cc79a7"];
export const VERDICT_COLORS = {grows: HIGHLIGHT, decays: ACCENT, undetermined: MUTED};

const SITE_COLORS = [HIGHLIGHT, "#009e73", "#cc79a7", "#56b4e9", "#b8a100", ACCENT];
/** The threshold figure has both surfaces and a sweep's series, so these two lists share no colour. */
const SURFACE_COLORS = ["#009e73", "#b8a100", "#cc79a7", "#6cc24a", "#17a2b8"];
const OVERLAY_COLORS = ["currentColor", "#a463f2", "#9c6b4e", "#e0457b"];

export const FIT_DASH = "5,4";
/** These tell lines apart without colour. None looks like a fit. */
export const DASHES = [undefined, "1.5,2", "9,2.5,1.5,2.5", "13,3", "7,2,1.5,2,1.5,2"];

/** Starts again at the end of the list. */
function inTurn<T>(list: T[]): (index: number) => T {
  return (index) => list[index % list.length];
}

export const seriesColor = inTurn(SERIES);
export const seriesDash = inTurn(DASHES);
export const overlayColor = inTurn(OVERLAY_COLORS);
/** The run's own surface is number 0, and the tried ones follow. */
export const surfaceColor = inTurn(SURFACE_COLORS);

export function siteColor(site: number | null): string {
  return site === null ? MUTED : inTurn(SITE_COLORS)(site - 1);
}
