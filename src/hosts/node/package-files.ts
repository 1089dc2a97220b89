import {createRequire} from "node:module";
import {fileURLToPath} from "node:url";

/** A file that scripts/compile.js put in lib/. This code runs from lib/node/. */
export function libPath(path: string): string {
  return fileURLToPath(new URL(`../${path}`, import.meta.url));
}

export function dependencyPath(specifier: string): string {
  return createRequire(import.meta.url).resolve(specifier);
}

export function enginePath(): string {
  return dependencyPath("@duckdb/duckdb-wasm/dist/duckdb-eh.wasm");
}
