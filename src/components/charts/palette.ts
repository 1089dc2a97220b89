// Chosen to differ for colour-blind readers, and to read on light and dark pages alike.
export const ACCENT = "#4a7bd8";
export const HIGHLIGHT = "#d9730d";
export const MUTED = "#8b9099";
export const SERIES = [ACCENT, HIGHLIGHT, "#009e73", "#cc79a7", "#56b4e9", "#b8a100", MUTED];
export const VERDICT_COLORS = {grows: HIGHLIGHT, decays: ACCENT, undetermined: MUTED};

const SITE_COLORS = [HIGHLIGHT, "#009e73", "#cc79a7", "#56b4e9", "#b8a100", ACCENT];

export function siteColor(site: number | null): string {
  return site === null ? MUTED : SITE_COLORS[(site - 1) % SITE_COLORS.length];
}
