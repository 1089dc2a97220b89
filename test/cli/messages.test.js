// Framework runs in the command's process. What the command says must get through, and Framework's log must not.
import {appendFileSync, writeFileSync} from "node:fs";
import {join} from "node:path";
import {expect, test} from "vitest";
import {multipactor, OWN_PROCESS, scratch, startPreview, succeed} from "../support/cli.js";
import {tinyRun} from "../support/simulated.js";

const cell = (code) => `\n\`\`\`js\n${code}\n\`\`\`\n`;

function project(files) {
  const cwd = scratch({
    // The frequency is wrong, so that the analysis warns.
    "multipactor.yaml": `studies:\n  guide:\n    input: ${JSON.stringify(tinyRun().monitor)}\n    frequency: 10 MHz\n`,
    "pages/made.txt.js": 'process.stdout.write("by a loader")',
    "pages/notes.md": `---\ntitle: Notes\n---\n![](../outside.png) [Gone](./gone)\n${cell('FileAttachment("made.txt").text()')}${cell("syntax error(")}`,
    ...files,
  });
  return {cwd, command: OWN_PROCESS, env: {MULTIPACTOR_CACHE: scratch()}};
}

test.each([
  [["build"], /^Built 1 study in dist .*\n$/, "warning: broken link: /notes → /gone"],
  [
    ["build", "--page", "notes"],
    /^Wrote notes\.html .*\n$/,
    'warning: the link "Gone" leads out of this page, so the file has only its text.',
  ],
])("%j gives its progress, its warnings and its answer", async (args, answer, ofLink) => {
  const {stdout, stderr} = await succeed(args, project());
  expect(stdout).toMatch(answer);
  expect(stderr).toMatch(/Reading snapshots: \d+ of \d+\n.*warning: [^\n]*frequency.*Building the website\n/s);
  expect(stderr.split("Building the website\n")[1].trimEnd().split("\n")).toEqual([
    expect.stringMatching(/^warning: pages.notes\.md, line 11: SyntaxError/),
    "warning: non-local asset path: ../outside.png",
    ofLink,
  ]);
});

test("a build that would download says so, without a stack trace", async () => {
  const options = project({"pages/own.js": 'import "npm:left-pad";', "pages/notes.md": cell('import "./own.js";')});
  const {status, stdout, stderr} = await multipactor(["build", "--strict"], options);
  expect([status, stdout, stderr.split("Building the website\n")[1]]).toEqual([
    2,
    "",
    expect.stringMatching(
      /^warning: pages.notes\.md, line 3: own\.js, line 1: "left-pad" would be downloaded.*\nerror: .*\n$/,
    ),
  ]);
});

test("a preview goes on giving its progress and its warnings once Framework serves it", async () => {
  const options = project({"pages/broken.txt.js": "process.exit(3)"});
  const preview = await startPreview([], options);
  const served = async (path) => (await fetch(preview.url + path)).text();
  try {
    expect([await served("notes.html"), await served("_file/made.txt")]).toEqual([
      expect.stringContaining("SyntaxError"),
      "by a loader",
    ]);
    await Promise.all([served("_file/broken.txt"), served("_observablehq/minisearch.json")]);
    await expect
      .poll(() => preview.stderr)
      .toMatch(/line 11: SyntaxError.*The data loader broken.txt.js failed with status 3/s);

    const told = preview.stderr.length;
    appendFileSync(join(options.cwd, "multipactor.yaml"), "    first: 30\n");
    await expect
      .poll(() => preview.stderr.slice(told))
      .toMatch(/Reading snapshots: \d+ of \d+\n.*warning: [^\n]*frequency.*Updated the preview/s);
    writeFileSync(join(options.cwd, "multipactor.yaml"), "mistaken: true\n");
    await expect.poll(() => preview.stderr.slice(told)).toMatch(/error: .*"mistaken"/);
    expect(preview.stdout).toMatch(/^Preview at .*\n$/);
  } finally {
    await preview.stop();
  }
});
