import {join} from "node:path";
import {pathToFileURL} from "node:url";
import {build} from "esbuild";
import {watForEsbuild} from "../scripts/wat.js";
import {ROOT, scratch} from "../test/support/cli.js";

/** Imports TypeScript modules, by their paths from the repository's root, as one. Node 20 cannot do so by itself. */
export async function importSource(...paths) {
  const outfile = join(scratch(), "source.mjs");
  const stdin = {contents: paths.map((path) => `export * from "./${path}";`).join("\n"), resolveDir: ROOT};
  // Within one function, as the product's kernels are.
  const wrapped = {format: "iife", globalName: "source", footer: {js: "export default source;"}};
  const banner = {js: 'import {createRequire} from "node:module"; const require = createRequire(import.meta.url);'};
  const define = {"import.meta.url": JSON.stringify(import.meta.resolve("../test/support/cli.js"))};
  await build({
    stdin,
    outfile,
    bundle: true,
    platform: "node",
    mainFields: ["module", "main"],
    plugins: [watForEsbuild],
    banner,
    define,
    ...wrapped,
  });
  return (await import(pathToFileURL(outfile).href)).default;
}
