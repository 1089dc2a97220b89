import {join} from "node:path";
import {pathToFileURL} from "node:url";
import {expect, test} from "vitest";
import {multipactor, ROOT} from "../support/cli.js";
import {tinyRun} from "../support/simulated.js";

/** Runs a loader of a user's own, which prints the archive's summary and whether V8's flags have changed. */
function load(input, settings) {
  const source = `
    import v8 from "node:v8";
    import {unzipSync} from "fflate";
    import {studyArchive} from "${pathToFileURL(join(ROOT, "lib/node/archive.js"))}";
    const flags = v8.cachedDataVersionTag();
    const files = unzipSync(await studyArchive(...${JSON.stringify([input, settings])}));
    const summary = JSON.parse(Buffer.from(files["summary.json"]));
    console.log(JSON.stringify({summary, hasOtherFlags: flags !== v8.cachedDataVersionTag()}));`;
  return multipactor([], {command: [process.execPath, "--input-type=module", "-e", source], cwd: ROOT});
}

test("studyArchive takes settings, and leaves V8's flags alone", async () => {
  const {monitor, mesh} = tinyRun({randomSeed: 22});
  const {summary, hasOtherFlags} = JSON.parse((await load(monitor, {mesh, frequency: "10000 MHz"})).stdout);
  expect([summary.settings.frequency, summary.counts.triangles, hasOtherFlags]).toEqual([10, 8, false]);
});

test("studyArchive names a mistaken setting", async () => {
  expect((await load("example:waveguide", {frequence: 10})).stderr).toContain('Did you mean "frequency"');
});
