// Installs the package as users do, from a tarball and from a git URL (of the last commit), and builds a report with each.
import assert from "node:assert/strict";
import {execFileSync} from "node:child_process";
import {existsSync, mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync} from "node:fs";
import {tmpdir} from "node:os";
import {delimiter, join} from "node:path";
import {fileURLToPath, pathToFileURL} from "node:url";
import {parse} from "yaml";

const checkout = fileURLToPath(new URL("..", import.meta.url));
const scratch = mkdtempSync(join(tmpdir(), "multipactor-install-"));
process.on("exit", () => rmSync(scratch, {recursive: true, force: true}));

const env = {...process.env, MULTIPACTOR_CACHE: join(scratch, "cache")};
const npm = (cwd, ...args) =>
  execFileSync(process.execPath, [process.env.npm_execpath, ...args], {cwd, env, stdio: "inherit"});

npm(checkout, "pack", "--loglevel", "error", "--pack-destination", scratch);
const sources = {tarball: join(scratch, readdirSync(scratch)[0]), git: `git+${pathToFileURL(checkout).href}`};
for (const [name, source] of Object.entries(sources)) {
  const folder = join(scratch, `étude (${name}) n° 1`);
  mkdirSync(folder);
  writeFileSync(join(folder, "package.json"), "{}");
  npm(folder, "install", source);
  const listInstalled = () => readdirSync(join(folder, "node_modules"), {recursive: true});
  const before = listInstalled();
  const multipactor = (...args) => npm(folder, "exec", "--no", "--", "multipactor", ...args);
  multipactor("init");
  multipactor("build");
  multipactor("export", "--figure", "trajectories", "--out", "paths.png");
  for (const path of ["dist/index.html", "dist/notebook.html", "paths.png"])
    assert.ok(existsSync(join(folder, path)), path);
  assert.deepEqual(listInstalled(), before, "The command wrote into its install folder.");
  console.log(`Installed from the ${name}, and built a report.`);
}

// The manual's steps for GitHub Pages, word for word, with the command that the tarball installed.
const shell = (cwd, script, more) =>
  execFileSync("bash", ["-ec", script], {cwd, env: {...env, ...more}, stdio: "inherit"});
const [, steps] = /## GitHub Pages[^]*?```sh\n([^]*?)```/.exec(
  readFileSync(join(checkout, "docs/publishing.md"), "utf8"),
);
const installed = join(scratch, "étude (tarball) n° 1", "node_modules", ".bin");
const author = {GIT_AUTHOR_NAME: "test", GIT_COMMITTER_NAME: "test", EMAIL: "test@example.invalid"};
shell(scratch, steps, {...author, PATH: installed + delimiter + env.PATH});
shell(scratch, "git clone --quiet --config core.autocrlf=true website runner");
for (const folder of ["website", "cache"]) rmSync(join(scratch, folder), {recursive: true, force: true});

const runner = join(scratch, "runner");
const workflow = parse(readFileSync(join(runner, ".github/workflows/publish.yml"), "utf8")).jobs.publish.steps;
for (const {run} of workflow) if (run) shell(runner, run);
const uploaded = workflow.find(({uses}) => uses?.includes("upload-pages")).with.path;
for (const page of ["index.html", "notebook.html"]) assert.ok(existsSync(join(runner, uploaded, page)), page);
console.log("A project from init published itself.");
