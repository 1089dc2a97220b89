import {readFileSync, writeFileSync} from "node:fs";
import {join} from "node:path";
import type {Reporter} from "../analysis/runtime/reporter.js";
import {type ExampleName, EXAMPLES} from "../examples/catalogue.js";
import type {Source} from "../hosts/node/analyze.js";
import {cacheFolder, markUsed} from "../hosts/node/cache.js";
import {remove, rename} from "../hosts/node/disk.js";
import {filesBelow, statOrUndefined, writeFiles} from "../hosts/node/files.js";
import {codeVersion, hashOf, stamp} from "../hosts/node/fingerprint.js";
import {makeScratch, removeScratch} from "../hosts/node/scratch.js";
import type {Settings} from "../settings/settings.js";

const SEAL = ".seal";

/** A built-in example as files on disk, generated on first use. They then go the way of any user's export. */
export async function exampleSource(name: ExampleName, settings: Settings, reporter: Reporter): Promise<Source> {
  const folder = join(cacheFolder("examples"), hashOf([name, codeVersion()]));
  if (!isIntact(folder)) {
    reporter.note(`Simulating the ${name} example`);
    const staging = makeScratch(cacheFolder("examples"), "partial");
    writeFiles(staging, (await import("../examples/generate.js")).GENERATORS[name]());
    writeFileSync(join(staging, SEAL), sealOf(staging));
    // Another process may have finished the same example meanwhile.
    if (!isIntact(folder)) {
      remove(folder);
      rename(staging, folder);
    }
    removeScratch(staging);
  }
  markUsed(folder);
  const {frequency, hasMesh, defaults} = EXAMPLES[name];
  const mesh = hasMesh ? [join(folder, `${name}.stl`)] : undefined;
  return {path: join(folder, name), settings: {...defaults, ...settings, mesh, frequency}, simulated: true};
}

function sealOf(folder: string): string {
  return hashOf(filesBelow(folder, (name) => name !== SEAL).map((path) => stamp(join(folder, path))));
}

function isIntact(folder: string): boolean {
  return (
    statOrUndefined(join(folder, SEAL)) !== undefined && readFileSync(join(folder, SEAL), "utf8") === sealOf(folder)
  );
}
