import {mkdtempSync, rmSync} from "node:fs";
import {tmpdir} from "node:os";
import {join} from "node:path";

/** One folder for everything that the tests write, the cache included. */
export default function setup() {
  const folder = mkdtempSync(join(tmpdir(), "multipactor-tests-"));
  process.env.MULTIPACTOR_SCRATCH = folder;
  process.env.MULTIPACTOR_CACHE = join(folder, "cache");
  process.env.OBSERVABLE_TELEMETRY_DISABLE = "true";
  if (!process.env.MULTIPACTOR_EXPORTS)
    console.warn("MULTIPACTOR_EXPORTS is not set, so the tests on real exports are skipped.");
  return () => rmSync(folder, {recursive: true, force: true, maxRetries: 3});
}
