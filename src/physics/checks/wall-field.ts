/** A solver with a coarse mesh leaves a tangential E on a metal wall, and that can drive an avalanche of its own. */
import {formatPercent} from "../../formats/text/format.js";
import type {SiteField} from "../avalanche/site-field.js";
import {type Check, failed, passed, skipped} from "./check.js";

/** Exact fields give a few per cent at most when they are fitted and extrapolated. The real TESLA export gives twice this. */
const MOST_TANGENTIAL_SHARE = 0.1;

export interface SiteAtWall {
  site: number;
  isDielectric: boolean;
  /** Undefined where it could not be fitted. */
  field: SiteField | undefined;
}

export function checkWallField(sites: SiteAtWall[]): Check {
  if (sites.length === 0) return skipped("wall-field", "there is no site to measure it at");
  const metal = sites.filter(({isDielectric}) => !isDielectric);
  if (metal.length === 0) return skipped("wall-field", "a tangential field is real on a dielectric");
  const measured = metal.flatMap(({site, field}) => (field ? [{site, ...field}] : []));
  if (measured.length === 0) return skipped("wall-field", "too few flights at the site to fit the field");

  const worst = measured.reduce((a, b) => (b.tangentialShare > a.tangentialShare ? b : a));
  const share = formatPercent(Math.min(1, Math.max(0, Number(worst.tangentialShare.toFixed(3)))));
  if (worst.tangentialShare <= MOST_TANGENTIAL_SHARE) {
    const others =
      measured.length < metal.length ? `. It could be fitted at ${measured.length} of ${metal.length} sites` : "";
    return passed("wall-field", `the tangential E at the wall gives ${share} of the impact energy${others}`);
  }
  return failed(
    "wall-field",
    `at site ${worst.site}, the tangential E at the wall gives ${share} of the impact energy, but on metal it must be zero`,
    "refine the solver's mesh there and simulate again. If the part is not metal, name it with --dielectric",
  );
}
