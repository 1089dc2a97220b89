/** Why a verdict or a rate is what it is. Code decides on `reasonCode`, and only shows `reason`. */

/** Results before format 4 hold only these texts, and find their codes by them. So a text stays as it is. */
export const REASONS = {
  saturated: "it grew and then saturated",
  "died-out": "it died out",
  "no-electrons": "it never had an electron",
  "too-short": "it is too short",
  "few-electrons": "it has too few electrons",
  "few-at-end": "too few electrons are left at its end",
  "within-noise": "its growth rate is within the noise",
  "multiplied-first": "it falls at its end, but only after it had multiplied",
  "not-replaced": "its secondaries do not replace themselves",
  "fed-by-seeds": "its rise comes from the seeds, and its secondaries do not multiply",
  "hot-spot": "the whole population falls, but in one place the secondaries multiply",
  // Of any prediction.
  "within-error": "the predicted rate is within its error",
  // Of a site on another surface.
  "site-saturated": "the site saturated, so its electrons changed the field",
  "no-rate": "the site has no growth rate to start from",
  "rate-in-doubt": "the site's own growth rate is not established",
  "few-impacts": "the site has too few impacts to show its own yield",
  "few-snapshots": "there are too few snapshots per RF period to see the short flights",
  "no-frequency": "it needs the frequency",
  "few-parents": "too many of the site's electrons have no known parent",
  "curve-starts-above": "the curve starts above the site's impact energies",
  "curve-ends-below": "the curve ends below the site's impact energies",
  "few-families": "the curve is too different from the run's own, so the prediction would depend on a few electrons",
  "new-energies": "the surface frees electrons at energies where the run's own freed none",
  "yield-below-one": "its yield is below 1 over the whole range of impact energies",
  "far-yield": "the SEY that it needs is too different from the run's own",
  // Of a run that gives no prediction for other field levels.
  "no-walls": "it needs the walls. Give them with --mesh",
  "no-rf-frequency": "it needs the RF frequency. Give it with --frequency",
  "coarse-snapshots": "there are too few snapshots per RF period to measure the SEY. Export 10 or more",
  "no-seeds": "the export has no seeds, which would show where electrons start",
  "few-flights": "the electrons fly too little to measure the field. Simulate 1,000 seeds or more",
  "few-links": "too many secondaries have no known parent, so the SEY cannot be measured",
  "few-run-impacts": "the run has too few impacts to measure the SEY. Simulate more seeds",
  // Of another field level.
  "beyond-field": "its electrons leave the region in which the run measured the field",
  "beyond-yield": "its electrons hit at energies at which the SEY is not known",
  "too-slow": "its electrons hit too slowly to multiply",
  "unmeasured-part": "it depends on a part whose SEY the run did not measure",
  "unmeasured-yield": "it depends on the SEY at energies or angles at which that is not known",
  "births-rise": "the population falls, but the number of its secondaries may be rising",
  "run-saturated": "the run saturated, so its electrons changed the field",
  untested: "the tracking could not be tested at the run's own level",
} as const;

export type FixedReason = keyof typeof REASONS;

/** The texts of the added codes name a check, a site, a share or an error. `other` is a text of format 1 or 2 that is no longer given. */
export type ReasonCode =
  FixedReason | "check-failed" | "site-grows" | "site-may-grow" | "unexplained-force" | "tracker-error" | "other";

export interface Reason {
  reason: string | null;
  reasonCode: ReasonCode | null;
}

export function because(reasonCode: FixedReason | null): Reason {
  return {reason: reasonCode && REASONS[reasonCode], reasonCode};
}
