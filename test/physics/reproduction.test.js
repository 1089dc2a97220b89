import {range} from "d3";
import {expect, test} from "vitest";
import {checkReproduction} from "../../src/physics/checks/reproduction.js";

/** Secondaries that end with these yields, once in each of the last two quarters of a run. */
function judge(yields) {
  const parents = [2, 3].flatMap((last) => yields.map((freed) => ({first: 0, last, freed, parent: -1})));
  const children = parents.flatMap(({last, freed}, parent) =>
    range(freed).map(() => ({first: last + 1, last: 4, freed: NaN, parent})),
  );
  const all = [...parents, ...children];
  const column = (key) => all.map((each) => each[key]);
  const cascade = {
    timesNs: range(5),
    tracks: {
      count: all.length,
      firstSnapshots: column("first"),
      lastSnapshots: column("last"),
      weights: [],
      lastWeights: [],
    },
    family: {parents: column("parent"), secondaryYield: column("freed")},
  };
  return checkReproduction(cascade, range(all.length))?.status;
}

test("the same shortfall of secondaries shows a decay only if the yields scatter little", () => {
  const even = range(20).map((i) => i % 2);
  const scattered = range(20).map((i) => (i < 2 ? 5 : 0));
  expect([judge(even), judge(scattered)]).toEqual(["passed", undefined]);
});
