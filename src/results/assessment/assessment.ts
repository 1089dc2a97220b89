/** What a study shows, and how far that reaches. Every view shows this one value, and `words/` puts it into text. */

import type {CheckName} from "../../physics/checks/check.js";
import type {UntestedWall} from "../../physics/checks/untested-wall.js";
import type {Band} from "../../physics/growth/bands.js";
import type {Verdict} from "../../physics/growth/growth.js";
import type {Margin} from "../../physics/growth/margin.js";
import type {Box} from "../../settings/settings.js";

export interface Assessment {
  /** Of the simulation: of the run at its own level, or of all runs of a sweep. */
  verdict: Verdict;
  /** The run decays, but is predicted to grow at its own level. So its verdict is `undetermined`. */
  isOverruled: boolean;
  place: Place;
  /** They hold for every surface. */
  limits: Limit[];
  /** Whether the levels are predicted, and are multiples of the run's field. Else they are on the axis of a sweep. */
  isPredicted: boolean;
  /** The simulated surface first, and then each tried one. */
  surfaces: AssessedSurface[];
  /** Of a sweep that varies more than its level: one for each setting. `surfaces` then holds them all together. */
  series?: AssessedSeries[];
  cure: Cure;
}

export interface AssessedSeries extends Omit<AssessedSurface, "surface"> {
  /** Null where these runs lack the parameter. */
  parameters: Record<string, number | string | null>;
  counts: Record<"runs" | Verdict, number>;
}

/** Where the claims hold. */
export type Place =
  /** `testedShare` is of the wall within the region, if one was given. A spot under `resolutionMm` can be missed. */
  | {kind: "wall"; testedShare: number; resolutionMm: number | null; regionMm: Box | null}
  /** Without a mesh. */
  | {kind: "seeds"; boxMm: Box}
  | {kind: "unknown"};

export type Limit =
  | {code: "coverage"; untested: UntestedWall[]}
  | {code: Exclude<LimitingCheck, "coverage">}
  /** Empty if the secondaries multiply in a place that is no site. */
  | {code: "site-may-grow"; sites: number[]}
  /** Runs of a sweep that may grow, and have no level. Those that did not finish are not named. */
  | {code: "run-without-level"; runs: string[]}
  /** The margin is that of the run, since the run's own level is not known in the working point's quantity. */
  | {code: "working-point-unknown"}
  /** From before format 4, when place and time were not checked. Like a sweep, such results can still meet a margin. */
  | {code: "earlier-release"};

/** A failure of one of these limits every claim, whatever it does to the verdict. */
export const LIMITING_CHECKS = [
  "all-files",
  "steady-field",
  "frequency",
  "wall-field",
  "uniform-surface",
  "own-level",
  "seed-phases",
  "coverage",
] as const satisfies CheckName[];
type LimitingCheck = (typeof LIMITING_CHECKS)[number];

export interface AssessedSurface {
  /** Null for the simulated one. */
  surface: string | null;
  /** At the run's own level. For a tried surface it is that of the worst site, and null without sites. */
  verdict: Verdict | null;
  /** The lowest and the highest level. Null if no other level than the run's was tracked. */
  levels: [number, number] | null;
  bands: Band[];
  /** Of the working point, or else of the run. Null if there are no levels to measure it on. */
  margin: Margin | null;
  /** What forbids confirming this surface's margin, whatever its levels show. */
  limits: Limit[];
  /** Of the required margin. Null if none is required. */
  outcome: "met" | "not-met" | "unconfirmed" | null;
}

/** What a cure is open to: a limit, or a slower site that the run could not have shown. */
export type Doubt = Limit | {code: "short-run" | "thinned"};

export type Cure =
  /** The largest factor on the SEY at which `sites` are predicted to decay. The `uncovered` sites may still grow then. */
  | {kind: "lower-sey"; scale: number; sites: number[]; uncovered: number[]; doubts: Doubt[]}
  | {kind: "unpredictable"; site: number; reason: string | null}
  /** Something grows, but no site is known. */
  | {kind: "no-site"}
  | {kind: "no-growth"};
