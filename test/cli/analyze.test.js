import {cpSync, readdirSync, readFileSync, renameSync, rmSync, writeFileSync} from "node:fs";
import {join} from "node:path";
import {beforeAll, describe, expect, test} from "vitest";
import {binaryStl} from "../../src/examples/cst-writer.js";
import {waveguide} from "../../src/examples/devices.js";
import {analyze, multipactor, readTree, scratch, succeed} from "../support/cli.js";
import {tinyRun} from "../support/simulated.js";
import {openTables} from "../support/sql.js";

let run, clean;
beforeAll(async () => {
  run = tinyRun();
  clean = await analyze(run.monitor, ...run.flags);
});

function copyOfMonitor() {
  const folder = scratch();
  cpSync(run.monitor, folder, {recursive: true});
  return folder;
}

const tablesOf = ({summary}) => summary.files.filter(({table}) => table).map(({path, sha256}) => [path, sha256]);
const growing = (alphaPerNs) =>
  Array.from({length: 101}, (_, i) => `${i / 10}\t${Math.round(1000 * Math.exp((alphaPerNs * i) / 10))}`).join("\r\n");
const POPULATION = "ParticleInfo [PIC]/Particle vs. Time.txt";

test("results do not depend on the number of threads", async () => {
  expect(readTree((await analyze(run.monitor, ...run.flags, "--threads", 3)).folder)).toEqual(readTree(clean.folder));
});

test("it prints the answer and what it detected, with progress as plain lines", async () => {
  const {stdout, stderr} = await succeed(["analyze", run.monitor, ...run.flags, "--details", "--out", "out"], {
    cwd: scratch(),
  });
  expect(stdout).toMatch(
    /Counts: \d+ particles, 40 seeds.*\n.*multiplied by 10⁹ to give seconds.*\n- The mesh is in millimetres/,
  );
  expect(stderr).toContain("Reading snapshots: 61 of 61\n");
  expect(stderr).not.toContain("\r");
});

describe("a monitor folder as people keep it", () => {
  test("with strays, .TXT, accents, and times named in another unit", async () => {
    const folder = copyOfMonitor();
    for (const name of readdirSync(folder)) {
      renameSync(
        join(folder, name),
        join(folder, `écran [a] (1)_${(1000 * /_(.*)\.txt/.exec(name)[1]).toExponential(9).toUpperCase()}.TXT`),
      );
    }
    for (const name of ["Thumbs.db", "notes_1.txt", "._écran [a] (1)_0.TXT"])
      writeFileSync(join(folder, name), "\0stray");
    expect(tablesOf(await analyze(folder, ...run.flags))).toEqual(tablesOf(clean));
  });

  test("with two monitors, it asks which", async () => {
    const folder = copyOfMonitor();
    cpSync(join(folder, "position monitor 1_0.txt"), join(folder, "other_0.txt"));
    expect((await multipactor(["analyze", folder, "--out", scratch()])).stderr).toMatch(/several monitors.*--monitor/);
    expect(tablesOf(await analyze(folder, ...run.flags, "--monitor", "position monitor 1"))).toEqual(tablesOf(clean));
  });

  test("with empty and missing snapshots, no particle is split or killed", async () => {
    const folder = copyOfMonitor();
    const file = (time) => join(folder, `position monitor 1_${time}.txt`);
    writeFileSync(file(0.05), "");
    writeFileSync(file(0.1), readFileSync(file(0.1), "utf8").split("\n").slice(0, 3).join("\n"));
    rmSync(file(0.15));
    const {summary} = await analyze(folder, ...run.flags);
    expect(summary.counts).toMatchObject({snapshots: 58, alive: clean.summary.counts.alive, seeds: 40});
    expect(summary.warnings.join("\n")).toMatch(
      /0\.05\.txt: the file is empty[^]*0\.1\.txt: it has no rows[^]*missing after/,
    );
  });

  test("as one trajectory file", async () => {
    const snapshots = readdirSync(run.monitor).map((name) => readFileSync(join(run.monitor, name), "utf8"));
    const folder = scratch({"trajectories.txt": snapshots.join("")});
    expect(tablesOf(await analyze(join(folder, "trajectories.txt"), ...run.flags))).toEqual(tablesOf(clean));
  });
});

describe("sweeps", () => {
  test("a scan of power gives its band, and names what it skips", async () => {
    const folder = scratch({
      "a/Parameters.txt": "Power=2*50\nnote=see log",
      [`a/${POPULATION}`]: growing(-0.3),
      "b/Parameters.txt": "power=200",
      [`b/${POPULATION}`]: growing(0.3),
      "unfinished/Parameters.txt": "power=300",
      "pictures/a.png": "",
      ".archive/Parameters.txt": "",
    });
    const {stdout, stderr} = await succeed(["analyze", folder, "--frequency", 2, "--out", join(scratch(), "out")]);
    expect(stdout).toMatch(/Between 100 and 200 W, near 150 W/);
    expect((await analyze(folder)).summary.counts).toMatchObject({grows: 1, decays: 0, undetermined: 1});
    expect(stderr).toMatch(/Skipped folder pictures[^]*Skipped run unfinished/);
  });

  test("a run folder stands alone, or beside its monitor", async () => {
    const counted = await (await openTables(clean.folder)).all("FROM population");
    const folder = join(
      scratch({
        "0306-1/E_acc in MV per m.txt": "+2.5E+00",
        "0306-1/Parameters.txt": "n=x",
        [`0306-1/${POPULATION}`]: counted.map((row) => `${row.time_ns}\t${row.population}`).join("\r\n"),
      }),
      "0306-1",
    );
    for (const results of [await analyze(folder), await analyze(run.monitor, "--run", folder)]) {
      const {one} = await openTables(results.folder);
      expect(await one("FROM runs")).toMatchObject({run: "0306-1", e_acc_v_per_m: 2.5e6, power_w: null, seeds: 40});
      expect(await one("FROM parameters")).toEqual({run: "0306-1", name: "n", text: "x", value: null});
    }
  });
});

describe("warnings", () => {
  test("for a mesh that does not fit", async () => {
    const mesh = join(
      scratch({
        "far.stl": binaryStl(
          waveguide(1)
            .triangles()
            .map((mm) => mm + 7),
        ),
      }),
      "far.stl",
    );
    expect((await analyze(run.monitor, "--mesh", mesh)).stderr).toMatch(
      /warning: .*far\.stl does not fit the particles/,
    );
    expect((await analyze(run.monitor, ...run.flags, "--mesh-unit", "m")).stderr).toContain(
      "fits better with --mesh-unit mm",
    );
  });

  test.each(["10000", "10 MHz", "1e10"])("for a frequency of %s", async (frequency) => {
    expect((await analyze(run.monitor, "--frequency", frequency)).summary.warnings).toEqual([
      expect.stringContaining("unit is probably wrong"),
    ]);
  });
});

test("bad input exits with 2, names the place, and shows no stack", async () => {
  const broken = copyOfMonitor();
  writeFileSync(
    join(broken, "position monitor 1_0.1.txt"),
    readFileSync(join(broken, "position monitor 1_0.1.txt")).subarray(0, 700),
  );
  const cwd = scratch({
    "lfs.stl": "version https://git-lfs.github.com/spec/v1\n",
    "p.yaml": "studies:\n  a:\n    input: gone\n",
    "one.csv": "0 5 5\n1e-9 6 6\n",
  });
  const cases = [
    [["missing"], /missing: no such file or folder/],
    [[scratch()], /the folder is empty/],
    [[run.folder], /holds no snapshots itself. Try .*monitor/],
    [[broken], /monitor 1_0\.1\.txt, line 6: the row has \d values/],
    [[broken, "--threads", 2], /monitor 1_0\.1\.txt, line 6/],
    [[run.monitor, "--mesh", "lfs.stl"], /lfs\.stl, line 1: this is a Git LFS pointer/],
    [[run.monitor, "--mesh", "gone.stl"], /gone\.stl: no such file/],
    [[run.monitor, "--frequncy", 3], /Did you mean --frequency/],
    [[run.monitor, "--mesh-unit", "feet"], /--mesh-unit: "feet" is not known/],
    [["p.yaml"], /p\.yaml, line 2: the input of the study "a", gone, does not exist/],
    [["one.csv", "--e-acc", "1e6,2e6,3e6"], /has 2 runs, but --e-acc/],
    [[], /No input was given/],
  ];
  for (const [args, message] of cases) {
    const {status, stderr} = await multipactor(["analyze", ...args, "--out", "out"], {cwd});
    expect([status, stderr]).toEqual([2, expect.stringMatching(message)]);
    expect(stderr).not.toMatch(/^\s+at /m);
  }
  expect(readdirSync(cwd).sort()).toEqual(["lfs.stl", "one.csv", "p.yaml"]);
});
