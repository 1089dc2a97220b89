import {join} from "node:path";
import fc from "fast-check";
import {describe, expect, test} from "vitest";
import {openResults} from "../../src/hosts/node/result-folder.js";
import {REASONS} from "../../src/physics/growth/reason.js";
import {outcomeOfScan} from "../../src/results/scan.js";
import {answerOf} from "../../src/results/words/answer.js";
import {describeForCard} from "../../src/results/words/card.js";
import {keyFacts} from "../../src/results/words/key-facts.js";
import {atWorkingPoint} from "../../src/results/working-point.js";
import {ROOT} from "../support/cli.js";

/** At "~", the SEY was not measured. */
const VERDICTS = {"+": "grows", "-": "decays", "?": "undetermined", "~": "undetermined"};
const ALPHAS = {"+": 1, "-": -1, "?": null, "~": -1};
/** Each with the words by which the headline must name it. */
const LIMITING = {
  coverage: "did not test the gap of 0.7 mm",
  "steady-field": "field changed",
  frequency: "frequency contradicts",
  "wall-field": "solver's mesh",
  "uniform-surface": "SEY differs",
  "seed-phases": "only one RF phase",
  "own-level": "does not reproduce",
};
const POST = {
  boxMm: [
    [-3, 0, -3],
    [3, 0.7, 3],
  ],
  areaMm2: 36,
  gapMm: 0.7,
  parts: ["post"],
};
const [monitor, sweep] = ["monitor", "sweep"].map((kind) => openResults(join(ROOT, "test/fixtures/format-3", kind)));

const settingsOf = ({operatingW, requiredMargin, region}) => ({
  frequency: 10,
  operating: operatingW && {quantity: "power", value: operatingW},
  requiredMargin,
  region,
});
const opened = (measured, overview) => ({summary: atWorkingPoint(measured, overview), overview});

/** A run at 100 W with one site, and a prediction for each surface at the given powers. */
function runWith({powersW, own, tried, site = "-", failures = [], ...settings}) {
  const rowsOf = (surface, signs = "") =>
    powersW.slice(0, signs.length).map((powerW, i) => ({
      ...monitor.overview.predictions[0],
      surface,
      field_scale: Math.sqrt(powerW / 100),
      verdict: VERDICTS[signs[i]],
      alpha_per_ns: ALPHAS[signs[i]],
      reason: signs[i] === "?" ? "the predicted rate is within its error" : null,
      reason_code: {"?": "within-error", "~": "unmeasured-yield"}[signs[i]] ?? null,
    }));
  const untested = failures.includes("coverage") ? [POST] : [];
  const measured = {
    ...monitor.summary,
    formatVersion: 4,
    inputs: {...monitor.summary.inputs, parts: ["plates", "post"]},
    settings: settingsOf(settings),
    growth: {...monitor.summary.growth, verdict: VERDICTS[site]},
    sites: [{...monitor.summary.sites[0], verdict: VERDICTS[site]}],
    trials: [],
    checks: Object.keys(LIMITING).map((check) => ({check, status: failures.includes(check) ? "failed" : "passed"})),
    coverage: {seedsMm: POST.boxMm, testedShare: untested.length > 0 ? 0.9 : 1, resolutionMm: 9.37, untested},
  };
  const runs = [{...monitor.overview.runs[0], power_w: 100}];
  return opened(measured, {...monitor.overview, runs, predictions: [...rowsOf(null, own), ...rowsOf("coated", tried)]});
}

function sweepWith({powersW, own, ...settings}) {
  const runs = powersW.map((powerW, i) => ({
    ...sweep.overview.runs[1],
    power_w: powerW,
    verdict: VERDICTS[own[i]],
    alpha_per_ns: ALPHAS[own[i]],
  }));
  const overview = {...sweep.overview, runs};
  const scan = {...outcomeOfScan(overview, sweep.summary.axis), scanned: [powersW[0], powersW.at(-1)]};
  return opened({...sweep.summary, ...scan, formatVersion: 4, settings: settingsOf(settings)}, overview);
}

const answerTo = ({summary, overview}) => answerOf(summary, overview);
const factsOf = ({summary, overview}) => keyFacts(summary, overview);

describe("every view agrees with the assessment", () => {
  const signs = fc.array(fc.constantFrom(..."----------+?"), {minLength: 8, maxLength: 8});
  const studies = fc.record({
    powersW: fc.array(fc.constantFrom(1.2, 1.2, 1.5, 1.5, 1.9, 2.5), {minLength: 8, maxLength: 8}).map((ratios) => {
      let powerW = 25;
      return ratios.map((ratio) => (powerW *= ratio));
    }),
    own: signs,
    tried: signs,
    site: fc.constantFrom(..."---+?"),
    failures: fc.oneof(fc.constant([]), fc.subarray(Object.keys(LIMITING))),
    operatingW: fc.option(fc.integer({min: 20, max: 300}), {nil: undefined}),
    requiredMargin: fc.option(fc.integer({min: 0, max: 4}), {nil: undefined}),
  });
  const WORDS = {
    met: {isMet: true, headline: /dB is (predicted to be )?met/, fact: /dB is met/, cell: "Met"},
    "not-met": {isMet: false, headline: /dB is (not|predicted not to be) met/, fact: /dB is not met/, cell: "Not met"},
    unconfirmed: {isMet: null, headline: /dB cannot be confirmed/, fact: /dB is not confirmed/, cell: "Not confirmed"},
  };

  test.each([
    ["a run", runWith],
    ["a sweep", sweepWith],
  ])("of %s", (_, studyWith) => {
    const seen = new Set();
    const property = fc.property(studies, (given) => {
      const {summary, overview} = studyWith(given);
      const {verdict, surfaces, isPredicted} = summary.assessment;
      const [answer, facts, card] = [answerOf, keyFacts, describeForCard].map((view) => view(summary, overview));
      const [{outcome, margin}] = surfaces;
      seen.add(outcome);
      expect([answer.verdict, card.verdict, facts.Verdict.toLowerCase()]).toEqual(Array(3).fill(verdict));
      expect([card.facts, card.headline.startsWith(answer.headline)]).toEqual([facts, true]);
      expect(facts).toMatchObject(Object.fromEntries(answer.facts));
      expect(JSON.stringify([answer, facts])).not.toMatch(/NaN|undefined|Infinity|\[object|because \./);
      expect(answer.headline.split(/\. (?=[A-Z\d])/).length).toBeLessThanOrEqual(3);
      for (const [name, words] of Object.entries(WORDS))
        expect([words.headline.test(answer.headline), words.fact.test(facts.Margin)]).toEqual(
          Array(2).fill(name === outcome),
        );
      if (verdict === "decays" && isPredicted && margin.operating === 1) expect(margin.position).not.toBe("inside");
      if (verdict === "undetermined") expect(answer.remedies[0]).toMatch(/simulate|remed/i);
      if (margin?.position === "inside") expect(facts.Margin).toContain(": inside a band");

      const released = isPredicted ? summary.prediction.surfaces.map((each) => each.margin) : [summary.margin ?? null];
      expect(released).toEqual(surfaces.map((each) => each.margin));
      for (const each of surfaces) if (each.margin) expect(each.margin.isMet).toBe(WORDS[each.outcome]?.isMet);
      if (!isPredicted) return;
      const firstRows = answer.bands.rows.filter(([name]) => name);
      if (outcome) expect(firstRows.map((row) => row.at(-1))).toEqual(surfaces.map((each) => WORDS[each.outcome].cell));
      expect(facts.Margin).toContain(firstRows[0][3].replace(", not confirmed", "").slice(1));
      for (const [check, words] of Object.entries(LIMITING))
        expect(answer.headline.includes(words)).toBe(given.failures.includes(check));
      if (given.failures.length > 0 || given.site === "?")
        expect(surfaces.map((each) => each.outcome)).not.toContain("met");
    });
    fc.assert(property, {seed: 29, numRuns: 250});
    expect(seen).toEqual(new Set([null, ...Object.keys(WORDS)]));
  });
});

describe("a prediction", () => {
  const clear = {powersW: [40, 60, 80, 100, 140, 200, 280], own: "------+", operatingW: 100, requiredMargin: 2};

  test("gives each surface its margin as a range, and its own outcome", () => {
    const {headline, bands} = answerTo(runWith({...clear, tried: "----+-+"}));
    expect(headline).toMatch(/at 100 W, on 100 % of the wall\. At 100 W, .* is predicted to be met\.$/);
    expect(bands.rows).toEqual([
      ["As simulated", "Between 200 and 280 W", "At or above 280 W", "3.0 to 4.5 dB", "1.5 dB", "Met"],
      ["coated", "Between 100 and 140 W", "Between 140 and 200 W", "0.0 to 1.5 dB", "", "Not met"],
      ["", "Between 200 and 280 W", "At or above 280 W", "", "", ""],
    ]);
  });

  test.each([
    [[100, 120, 140], "--+", "Between 120 and 140 W, near 130 W"],
    [[25, 100, 400], "--+", "Between 100 and 400 W"],
    [[100, 120, 140], "-~+", "Between 100 and 140 W"],
  ])("estimates a threshold only between close levels whose SEY is known: %j, %s", (powersW, own, text) =>
    expect(answerTo(runWith({powersW, own})).bands.rows[0][1]).toBe(text),
  );

  test.each([
    [{own: "-------"}, "None found in 40 to 280 W"],
    [{own: "-----~~"}, "None found in 40 to 140 W; no verdict above"],
    [{own: "?-?----"}, "None found in 60 to 280 W; no verdict below and at 1 level between"],
    [{own: "-------", failures: ["uniform-surface"]}, "None found in 40 to 280 W, not confirmed"],
  ])("says how far a threshold is ruled out: %j", (change, text) =>
    expect(factsOf(runWith({...clear, ...change})).Threshold).toBe(`${text} (predicted)`),
  );

  test.each([
    ["-------", "None confirmed"],
    ["------+", "None confirmed, at most 4.5 dB"],
  ])("gives no lower bound of the margin under a limit: %s", (own, text) =>
    expect(answerTo(runWith({...clear, own, failures: ["uniform-surface"]})).bands.rows[0][3]).toBe(text),
  );

  test("advises the level of the margin, also to measure the SEY", () => {
    const remediesOf = (own) => answerTo(runWith({...clear, own, requiredMargin: 10 * Math.log10(2)})).remedies;
    expect(remediesOf("-------")).toEqual(["To confirm this prediction, simulate 200 W in CST."]);
    expect(remediesOf("----~~~")).toContain(
      "To measure the SEY at higher energies, export a run at 200 W, and predict from that.",
    );
  });

  test("that was not made is named as the reason for no margin", () => {
    const {summary, overview} = runWith({...clear, own: ""});
    expect(factsOf(opened({...summary, prediction: undefined}, overview)).Margin).toBe(
      "Needs --predict; 2 dB is not confirmed",
    );
  });

  test("names the region, and says that powers are mean powers", () => {
    const study = runWith({...clear, region: POST.boxMm});
    expect(answerTo(study).headline).toMatch(/to be met in the region x = −3 to 3, y = 0 to 0\.7, z = −3 to 3 mm\.$/);
    expect(factsOf(study).Level).toBe("100 W (mean power)");
  });

  test("says where the run did not look, and where to add seeds", () => {
    const {headline, remedies} = answerTo(runWith({...clear, failures: ["coverage"]}));
    const place = "the gap of 0.7 mm on “post” at x = −3 to 3, y = 0 to 0.7, z = −3 to 3 mm";
    expect(headline).toContain(`But the run did not test ${place}. So at 100 W, the required margin of 2 dB cannot be`);
    expect(remedies[0]).toBe(`Add seeds near ${place}. Or give --region, to assess only the part that you seeded.`);
  });

  test.each([
    ["a site may still grow", {site: "?"}, "because site 1 may still grow"],
    ["the working point is below its levels", {operatingW: 25}, "because the levels start only at 40 W"],
    ["a level below is undetermined", {own: "--?---+"}, "because there is no verdict at 80 W"],
  ])("confirms no margin if %s, and says so", (_, change, why) =>
    expect(answerTo(runWith({...clear, ...change})).headline).toContain(`2 dB cannot be confirmed, ${why}.`),
  );

  test("confirms no margin for a working point that it cannot place", () => {
    const {summary, overview} = runWith(clear);
    const moved = atWorkingPoint(summary, overview, {operating: {quantity: "field", value: 1e6}});
    expect(moved.assessment.surfaces[0]).toMatchObject({
      outcome: "unconfirmed",
      limits: [{code: "working-point-unknown"}],
    });
  });

  test("takes the verdict from a run that decays at a level that it finds to grow", () => {
    const study = runWith({...clear, own: "---+---"});
    expect(study.summary.assessment).toMatchObject({verdict: "undetermined", isOverruled: true});
    expect(answerTo(study).headline).toMatch(/^This run cannot tell.*growth is predicted at its own level\./);
    expect(JSON.stringify(answerTo(study))).not.toMatch(/No sustained|No tested wall/);
  });

  test("gives the resolution at which the wall was tested", () =>
    expect(answerTo(runWith(clear)).details.join()).toContain("at a resolution of 9.4 mm"));

  test("does not overrule a run that grows", () =>
    expect(runWith({...clear, site: "+"}).summary.assessment.surfaces[0].outcome).toBe("not-met"));

  test("does not give the distance to an undetermined level as that to the band", () => {
    const at = (operatingW) => runWith({...clear, own: "--?---+", operatingW, requiredMargin: undefined});
    expect(factsOf(at(100)).Margin).toContain("3.0 to 4.5 dB to the band above");
    expect(factsOf(at(50)).Margin).toBe("At 50 W: 0.7 to 7.5 dB, in steps of up to 1.8 dB (predicted)");
    expect(answerTo(at(50)).findings).toContain(
      "No more margin is confirmed, because there is no verdict at 80 W. The nearest level that grows above the working point is 7.5 dB away.",
    );
  });

  test("puts a band at the working point, or on the way to it, in the headline", () => {
    const at = (operatingW) => answerTo(runWith({...clear, own: "----+--", operatingW, requiredMargin: undefined}));
    expect(at(140).headline).toMatch(/^No sustained.* 140 W is inside a predicted band\.$/);
    expect(at(250).headline).toContain("But multipactor is predicted below the working point");
  });
});

test("every answer with no verdict says what to do, whatever its reason", () => {
  const reasons = fc.constantFrom(...Object.keys(REASONS), "check-failed", "site-may-grow", "other", null);
  const property = fc.property(reasons, fc.subarray(["steady-field", "coverage"]), (reasonCode, failures) => {
    const run = runWith({powersW: [], site: "?", failures});
    const swept = sweepWith({powersW: [100, 120], own: "-?"});
    run.summary.growth.reasonCode = swept.overview.runs[1].reason_code = reasonCode;
    for (const study of [run, swept]) expect(answerTo(study).remedies[0]).toMatch(/simulate|follow the remed/i);
  });
  fc.assert(property, {seed: 29, numRuns: 200});
});

test.each([
  [20, 0, 1, []],
  [20, 0, 50, []],
  [20, 900, 5, []],
  [20, 900, 50, ["thinned"]],
  [10, 0, 1, ["short-run"]],
])(
  "a cure from %d periods, %d merged particles and a charge of %d has the doubts %j",
  (periods, merged, charge, codes) => {
    const {summary, overview} = runWith({powersW: [], site: "+"});
    const study = opened(
      {...summary, timeSpanNs: [0, periods / 10], counts: {...summary.counts, seeds: 2000, merged}},
      {...overview, curves: [{timeNs: [0, 1], population: [2000, 3000], electrons: [2000, 3000 * charge]}]},
    );
    expect(study.summary.assessment.cure.doubts.map(({code}) => code)).toEqual(codes);
    expect(factsOf(study).Cure.includes("a slower site")).toBe(codes.length > 0);
  },
);

test("a sweep's threshold has enough digits to tell its two levels apart", () =>
  expect(factsOf(sweepWith({powersW: [100.01, 100.04], own: "-+"})).Threshold).toBe("100.01 to 100.04 W"));
