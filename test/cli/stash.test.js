import {join} from "node:path";
import {expect, test} from "vitest";
import {readTree, scratch, succeed} from "../support/cli.js";
import {tinyRun} from "../support/simulated.js";

test("samples that wait on the disk give the same bytes, with any threads, and leave nothing behind", async () => {
  const run = tinyRun({seeds: 400});
  const results = async (stashMb, threads) => {
    const out = join(scratch(), "out");
    await succeed(["analyze", run.monitor, ...run.flags, "--threads", threads, "--out", out], {
      env: {MULTIPACTOR_STASH_MB: stashMb},
    });
    return readTree(out);
  };
  const held = await results(1000, 1);
  expect(await results(0, 1)).toEqual(held);
  expect(await results(0, 3)).toEqual(held);
});
