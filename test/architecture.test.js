import {readdirSync, readFileSync} from "node:fs";
import {join, posix} from "node:path";
import ts from "typescript";
import {expect, test} from "vitest";
import {ROOT} from "./support/cli.js";

const SOURCES = new Map(
  readdirSync(join(ROOT, "src"), {recursive: true})
    .filter((path) => path.endsWith(".ts"))
    .map((path) => [path.replaceAll("\\", "/"), readFileSync(join(ROOT, "src", path), "utf8")]),
);
const filesWith = (pattern) => [...SOURCES.keys()].filter((path) => pattern.test(SOURCES.get(path)));

test("no import leads back to its own file, not even that of a type", () => {
  const [done, cycles] = [new Set(), []];
  function visit(path, trail) {
    if (trail.includes(path)) cycles.push([...trail.slice(trail.indexOf(path)), path].join(" → "));
    if (trail.includes(path) || done.has(path) || !SOURCES.has(path)) return;
    for (const {fileName} of ts.preProcessFile(SOURCES.get(path)).importedFiles) {
      visit(posix.join(posix.dirname(path), fileName).replace(/\.js$/, ".ts"), [...trail, path]);
    }
    done.add(path);
  }
  for (const path of SOURCES.keys()) visit(path, []);
  expect(cycles).toEqual([]);
});

test("Framework's internals are used in one folder, and DuckDB's in one file", () => {
  const ofFramework = filesWith(/@observablehq\/framework\/|\.observablehq"|observablehq:stdlib/);
  expect([...new Set(ofFramework.map(posix.dirname))]).toEqual(["publish/framework"]);
  expect(filesWith(/\bccall\b|HEAPU8|WebAssembly\.Memory\.prototype/)).toEqual(["query/engine/duckdb-internals.ts"]);
});

test("each file of the physics opens by saying what it does", () => {
  const physics = [...SOURCES.keys()].filter((path) => path.startsWith("physics/"));
  expect(physics.filter((path) => !SOURCES.get(path).startsWith("/**"))).toEqual([]);
});
