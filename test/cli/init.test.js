import {execFile} from "node:child_process";
import {existsSync, readFileSync, symlinkSync} from "node:fs";
import {join} from "node:path";
import {promisify} from "node:util";
import {extract} from "tar";
import {expect, test} from "vitest";
import {parse} from "yaml";
import {multipactor, readTree, ROOT, scratch, succeed} from "../support/cli.js";
import {tinyRun} from "../support/simulated.js";

test("init replaces nothing", async () => {
  const folder = scratch({"pages/notebook.md": "mine"});
  expect((await multipactor(["init", folder])).status).toBe(2);
  expect(readTree(folder)).toEqual({"pages/notebook.md": "mine"});
});

test("init keeps the files of an npm project, and says how to add the package to it", async () => {
  const mine = {"package.json": "{}", ".gitignore": "mine"};
  const folder = scratch(mine);
  const {stdout} = await succeed(["init", folder]);
  expect(readTree(folder)).toMatchObject(mine);
  const [, tarball] = /Kept your .*package\.json\. .*npm install (\S+)/.exec(stdout);
  expect([existsSync(join(folder, tarball)), stdout]).toEqual([true, expect.stringMatching(/Kept your .*gitignore/)]);
});

// `npm run test:install` does the same with npm itself, which needs a registry.
test("the package that a project carries runs its workflow's command, outside the checkout", async () => {
  const [cwd, run] = [scratch(), tinyRun()];
  await succeed(["analyze", run.monitor, ...run.flags, "--out", "results/run"], {cwd});
  await succeed(["init", "--input", "results/run"], {cwd});
  const read = (path) => readFileSync(join(cwd, path), "utf8");
  const tarball = JSON.parse(read("package.json")).dependencies["multipactor-notebook"].replace("file:", "");
  const elsewhere = scratch();
  extract({file: join(cwd, tarball), cwd: elsewhere, sync: true});
  symlinkSync(join(ROOT, "node_modules"), join(elsewhere, "node_modules"), "junction");

  const steps = parse(read(".github/workflows/publish.yml")).jobs.publish.steps.flatMap((step) => step.run ?? []);
  expect(steps).toEqual(["npm install", expect.stringMatching(/^npx --no -- multipactor /)]);
  const command = join(elsewhere, "package", "bin", "multipactor.js");
  await promisify(execFile)(process.execPath, [command, ...steps[1].split(" ").slice(4)], {cwd});
  expect(read("dist/notebook.html")).toContain("histogram");
});
