import {join} from "node:path";
import {expect, test} from "vitest";
import {multipactor, readTree, ROOT, scratch, succeed} from "../support/cli.js";

test("a study whose job failed is named, in the terminal and in the gallery", async () => {
  const cwd = scratch({"broken.csv": "0 5\n1e-9 five\n"});
  await succeed(["analyze", join(ROOT, "test/fixtures/cases/saturates"), "--out", "campaign/good"], {cwd});
  expect((await multipactor(["analyze", "broken.csv", "--out", "campaign/bad"], {cwd})).status).toBe(2);
  const {stderr} = await succeed(["build", "campaign", "--out", "website"], {cwd});
  expect(stderr).toContain("The study “bad” has no results");
  const [, cards] = Object.entries(readTree(join(cwd, "website"))).find(([path]) => /\/cards\.\w+\.js$/.test(path));
  expect(cards).toMatch(/\["bad"\]/);
});
