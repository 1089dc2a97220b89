// Ordinary mistakes, each made with a device that does multipact.
import {readdirSync, readFileSync} from "node:fs";
import {join} from "node:path";
import {beforeAll, describe, expect, test} from "vitest";
import {binaryStl} from "../../src/examples/cst-writer.js";
import {parseStl} from "../../src/formats/stl.js";
import {EXPORTS, thinned} from "../support/accuracy.js";
import {analyze, scratch} from "../support/cli.js";
import {DEVICES, mistakes} from "../support/devices.js";

const failuresOf = ({checks}) => checks.filter(({status}) => status === "failed").map(({check}) => check);

/** A copy of a monitor. `edit` takes a row's fields and its snapshot's place from the end, and may drop the row. */
function edited(monitor, edit) {
  const timeOf = (name) => Number(/_([^_]+)\.txt$/.exec(name)[1]);
  const names = readdirSync(monitor).sort((a, b) => timeOf(b) - timeOf(a));
  const rewrite = (name, fromEnd) =>
    readFileSync(join(monitor, name), "latin1").replace(
      /^ *[-\d][^\n]*\n/gm,
      (row) => edit(row.trim().split(/\s+/), fromEnd)?.join(" ").concat("\n") ?? "",
    );
  return scratch(Object.fromEntries(names.map((name, fromEnd) => [name, rewrite(name, fromEnd)])));
}

describe.skipIf(!DEVICES)("a small site that grows beside a large one that drains", () => {
  let commands, monitor, flags;
  const summaryOf = async (...args) => (await analyze(...args)).summary;
  beforeAll(() => {
    commands = mistakes(scratch());
    [monitor, ...flags] = commands.whole;
  });

  test.each(["whole", "late-start", "one-source", "secondaries-as-seeds"])("%s: it is found", async (name) => {
    const {growth, sites} = await summaryOf(...commands[name]);
    expect(growth.verdict).toBe("grows");
    expect(sites.filter(({verdict}) => verdict === "grows")).toMatchObject([
      {pointMm: [expect.closeTo(100, -1), expect.anything(), expect.anything()]},
    ]);
  });

  test.each([
    ["missing-part", /far from any wall/],
    ["first-are-seeds", /--first leaves out/],
    ["empty-tail", /./],
  ])("%s: it is not cleared", async (name, reason) =>
    expect((await summaryOf(...commands[name])).growth).toMatchObject({
      verdict: "undetermined",
      reason: expect.stringMatching(reason),
    }),
  );

  test("leftovers, another run's folder and ions are named and left out", async () => {
    const [leftovers, wrongRun, ions] = await Promise.all(
      ["leftovers", "wrong-run", "ions"].map((name) => summaryOf(...commands[name])),
    );
    const clean = await summaryOf(commands["wrong-run"][0], "--frequency", 2);
    expect(leftovers.timeSpanNs[1]).toBeLessThan(4.5);
    expect([leftovers.growth.saturated, leftovers.warnings]).toEqual([undefined, [expect.stringMatching(/two runs/)]]);
    expect([wrongRun.growth.fit, wrongRun.warnings]).toEqual([
      clean.growth.fit,
      [expect.stringContaining("does not match the monitor")],
    ]);
    expect([ions.growth.fit, ions.warnings]).toEqual([clean.growth.fit, [expect.stringContaining("ions")]]);
  });

  test.each([
    ["the frequency is ten times too high", () => [monitor, "--frequency", 20]],
    ["the mesh is read in the wrong unit", () => [monitor, ...flags, "--mesh-unit", "cm"]],
    ["only the first third was copied", () => [thinned(monitor, (i) => i < 60), ...flags]],
    ["the middle of the run is missing", () => [thinned(monitor, (i) => i < 30 || i > 160), ...flags]],
    ["there are only two snapshots a period", () => [thinned(monitor, (i) => i % 5 === 0), ...flags]],
    ["the sources are swapped", () => [monitor, ...flags, "--seed-sources", 1]],
    [
      "a text editor kept only the first 150 rows of each file",
      () => {
        const rows = [];
        return [
          edited(monitor, (row, fromEnd) => ((rows[fromEnd] = (rows[fromEnd] ?? 0) + 1) > 150 ? null : row)),
          ...flags,
        ];
      },
    ],
  ])("it is not cleared when %s", async (_, args) =>
    expect((await summaryOf(...args())).growth.verdict).not.toBe("decays"),
  );
});

describe.skipIf(!EXPORTS)("TESLA", () => {
  const [monitor, mesh] = ["monitor", "tesla.stl"].map((name) => join(EXPORTS ?? "", "tesla", name));
  const meshOf = (edit) => join(scratch({"m.stl": binaryStl(edit(parseStl(readFileSync(mesh), mesh)))}), "m.stl");

  test("its last three snapshots are empty", async () => {
    const {growth, warnings} = (
      await analyze(
        edited(monitor, (row, fromEnd) => (fromEnd < 3 ? null : row)),
        "--frequency",
        1.3,
      )
    ).summary;
    expect([growth.verdict, warnings]).toEqual(["grows", [expect.stringMatching(/cut off.*3 snapshots/)]]);
  });

  test.each([5, 10])(
    "one snapshot in %d is no fault of its mesh, though seeds then vanish far from it",
    async (stride) => {
      const {summary} = await analyze(
        thinned(monitor, (i) => i % stride === 0),
        "--mesh",
        mesh,
        "--frequency",
        1.3,
      );
      expect(summary.warnings.join()).not.toContain("lack a part");
    },
  );

  test("it is given another run's folder", async () => {
    const sweep = join(EXPORTS, "sweep/Export_Parametric");
    const {summary} = await analyze(monitor, "--frequency", 1.3, "--run", join(sweep, readdirSync(sweep).sort()[0]));
    expect([summary.growth.verdict, failuresOf(summary)]).toEqual(["grows", ["one-run"]]);
  });

  test.each([[[]], [["--mesh", mesh]]])("only x < 57.7 mm was recorded %j", async (flags) => {
    const {summary} = await analyze(
      edited(monitor, (row) => (row[0] < 0.0577 ? row : null)),
      "--frequency",
      1.3,
      ...flags,
    );
    expect(summary.growth.verdict).not.toBe("decays");
    expect(summary.warnings.join()).toContain("only a part of the model");
  });

  test.each([
    [
      "shifted by 3 mm",
      (corners) => corners.map((mm, i) => (i % 3 === 0 ? mm + 3 : mm)),
      /moved by about \((?:3|2\.9\d?|3\.0\d?), 0, 0\) mm/,
    ],
    [
      "cut to one half",
      (corners) => corners.filter((_, i) => corners[i - (i % 9) + 1] > 0),
      /^(?!.*seems to be moved)/,
    ],
  ])("its mesh is %s", async (_, edit, shift) => {
    const {summary} = await analyze(monitor, "--mesh", meshOf(edit), "--frequency", 1.3);
    expect(summary.warnings.join()).toMatch(/mesh does not fit the particles/);
    expect(summary.warnings.join()).toMatch(shift);
    expect(failuresOf(summary)).toContain("mesh-fit");
  });
});
