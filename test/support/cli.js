import {fork, spawn} from "node:child_process";
import {once} from "node:events";
import {mkdirSync, mkdtempSync, readdirSync, readFileSync, statSync, writeFileSync} from "node:fs";
import {tmpdir} from "node:os";
import {dirname, join} from "node:path";
import {fileURLToPath} from "node:url";

export const ROOT = fileURLToPath(new URL("../..", import.meta.url));
export const BIN = join(ROOT, "bin", "multipactor.js");
/** As `command`, for a test of what a process does at its start or its end, or beside others. */
export const OWN_PROCESS = [process.execPath, BIN];

/** A new folder, holding these files. Its name is as awkward as users' are. */
export function scratch(files = {}) {
  const folder = mkdtempSync(join(process.env.MULTIPACTOR_SCRATCH ?? tmpdir(), "essai é [1] "));
  for (const [path, content] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, path)), {recursive: true});
    writeFileSync(join(folder, path), content);
  }
  return folder;
}

export function readTree(folder) {
  const paths = readdirSync(folder, {recursive: true}).filter((path) => statSync(join(folder, path)).isFile());
  return Object.fromEntries(
    paths.sort().map((path) => [path.replaceAll("\\", "/"), readFileSync(join(folder, path), "latin1")]),
  );
}

/** Starts the command. `done` gives its exit status and output, which also grow in `stdout` and `stderr`. */
export function start(args, {env, command = OWN_PROCESS, ...options} = {}) {
  const child = spawn(command[0], [...command.slice(1), ...args.map(String)], {
    env: {...process.env, ...env},
    ...options,
  });
  const run = {child, stdout: "", stderr: ""};
  for (const name of ["stdout", "stderr"]) child[name].setEncoding("utf8").on("data", (text) => (run[name] += text));
  run.done = once(child, "close").then(([status]) => ({status, stdout: run.stdout, stderr: run.stderr}));
  return run;
}

/** Optimising the query engine takes longer than the tests' queries do, and Framework makes much garbage. */
export const NODE_FLAGS = [
  "--liftoff-only",
  "--min-semi-space-size=32",
  "--max-semi-space-size=64",
  "--single-threaded-gc",
];

let resident;
let lastTurn = Promise.resolve();

async function inResident(order) {
  resident ??= fork(new URL("resident.js", import.meta.url), {execArgv: NODE_FLAGS});
  const answered = new AbortController();
  for (const handle of [resident, resident.channel]) handle.ref();
  resident.send(order);
  const [result] = await Promise.race(["message", "exit"].map((name) => once(resident, name, answered)));
  answered.abort();
  for (const handle of [resident, resident.channel]) handle?.unref();
  if (result?.status !== undefined) return result;
  resident = undefined;
  return {status: result, stdout: "", stderr: "The process ended in the middle of the command."};
}

/** Runs the command to its end: in a process that stays for the next, unless `command` names another. */
export function multipactor(args, options = {}) {
  if (options.command) return start(args, options).done;
  return (lastTurn = lastTurn.then(() => inResident({args: args.map(String), ...options})));
}

export async function succeed(args, options) {
  const result = await multipactor(args, options);
  if (result.status !== 0) throw new Error(`${args.join(" ")} exited with ${result.status}:\n${result.stderr}`);
  return result;
}

export async function analyze(input, ...flags) {
  const folder = join(scratch(), "results");
  const {stdout, stderr} = await succeed(["analyze", input, "--out", folder, "--json", ...flags]);
  return {folder, stderr, summary: JSON.parse(stdout)};
}

export async function startPreview(args, options) {
  const run = start(["preview", ...args, "--no-open", "--port", 0], options);
  await Promise.race([once(run.child.stdout, "data"), run.done]);
  run.url = /http:\S+/.exec(run.stdout)?.[0];
  if (!run.url) throw new Error(`preview did not start:\n${run.stderr}`);
  run.stop = () => run.child.kill() && run.done;
  return run;
}
