import {createRequire} from "node:module";
import {fileURLToPath} from "node:url";

/** A file that scripts/compile.js put in lib/. This code runs from lib/node/. */
export function libPath(path: string): string {
  return fileURLToPath(new URL(`../${path}`, import.meta.url));
}

export function dependencyPath(specifier: string): string {
  return createRequire(import.meta.url).resolve(specifier);
}

/** DuckDB-WASM is pinned: later builds download their Parquet reader when the page runs. */
export const ENGINE_VERSION = "1.28.0";

export function enginePath(): string {
  return dependencyPath("@duckdb/duckdb-wasm/dist/duckdb-eh.wasm");
}
