// Builds lib/, which is all that the package ships besides bin/. With --if-stale, only if the source has changed.
import {execFileSync} from "node:child_process";
import {createHash} from "node:crypto";
import {cpSync, existsSync, mkdirSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync} from "node:fs";
import {createRequire} from "node:module";
import {basename, join} from "node:path";
import {fileURLToPath} from "node:url";
import {build} from "esbuild";
import globals from "globals";
import {notices} from "./notices.js";
import {watForEsbuild} from "./wat.js";

process.chdir(fileURLToPath(new URL("..", import.meta.url)));
const {resolve} = createRequire(import.meta.url);
const {dependencies} = JSON.parse(readFileSync("package.json", "utf8"));

/** Of contents and not of times, which miss a file that was deleted, or edited while the bundler ran. */
function hashOfSources() {
  const hash = createHash("sha256");
  const below = (folder) => readdirSync(folder, {recursive: true}).map((path) => join(folder, path));
  const paths = [...below("src"), ...below("scripts"), "package.json", "package-lock.json", "tsconfig.json"];
  for (const path of paths.sort())
    if (statSync(path, {throwIfNoEntry: false})?.isFile()) hash.update(path).update(readFileSync(path));
  return hash.digest("hex");
}

const STAMP = "lib/sources.sha256";
const sources = hashOfSources();
if (process.argv.includes("--if-stale") && existsSync(STAMP) && readFileSync(STAMP, "utf8") === sources) process.exit();

const BUNDLED_FOR_NODE = [
  "three",
  "three-mesh-bvh",
  "d3",
  "d3-array",
  "@observablehq/plot",
  "arquero",
  "fastest-levenshtein",
  "valibot",
];

// Three's own build is one module, of which a bundler can drop less than of its sources.
const threeSources = {
  name: "three-sources",
  setup: (bundler) => bundler.onResolve({filter: /^three$/}, () => ({path: resolve("three/src/Three.js")})),
};
const common = {
  bundle: true,
  format: "esm",
  metafile: true,
  logLevel: "warning",
  plugins: [threeSources, watForEsbuild],
};
// The kernels are bundled by themselves, below.
const kernelsApart = {
  name: "kernels-apart",
  setup: (bundler) =>
    bundler.onResolve({filter: /\/kernels\.js$/}, ({path, resolveDir}) =>
      join(resolveDir, path) === join(process.cwd(), "src/analysis/kernels.js")
        ? {path: "./kernels.js", external: true}
        : undefined,
    ),
};
const forNode = {
  ...common,
  outdir: "lib/node",
  platform: "node",
  target: "node20",
  minifySyntax: true,
  mainFields: ["module", "main"],
  plugins: [...common.plugins, kernelsApart],
  external: Object.keys(dependencies).filter((name) => !BUNDLED_FOR_NODE.includes(name)),
};
const browser = {
  ...common,
  minify: true,
  target: "es2022",
  legalComments: "none",
  loader: {".css": "text", ".worker.js": "text"},
};
const libraries = readdirSync("src/pages/libraries").map((name) => [
  basename(name, ".ts"),
  `src/pages/libraries/${name}`,
]);
const PAGE_MODULES = {
  components: "src/components/index.ts",
  site: "src/components/website.ts",
  ...Object.fromEntries(libraries),
};

/** What Framework is shown of each bundle: its name, and those of its chunks, so that all load at once. See src/publish/framework/assets.ts. */
function writeStubs(outputs) {
  const chunksOf = (path) =>
    outputs[path].imports
      .filter(({kind}) => kind === "import-statement")
      .flatMap(({path}) => [path, ...chunksOf(path)]);
  const address = (path) => `"asset:${basename(path, ".js")}"`;
  const exports = {};
  for (const [name, source] of Object.entries(PAGE_MODULES)) {
    const bundle = Object.keys(outputs).find((path) => outputs[path].entryPoint === source);
    const chunks = [...new Set(chunksOf(bundle))].map((path) => `import ${address(path)};\n`);
    writeFileSync(`lib/stubs/${name}.js`, `export * from ${address(bundle)};\n${chunks.join("")}`);
    exports[name] = outputs[bundle].exports;
  }
  // A build checks the names in a user's pages against these.
  writeFileSync(
    "lib/known-names.json",
    JSON.stringify({globals: Object.keys({...globals.builtin, ...globals.browser}), exports}),
  );
}

rmSync("lib", {recursive: true, force: true});
const [node, kernels, , site, , viewer, single] = await Promise.all([
  build({
    ...forNode,
    entryPoints: {
      main: "src/cli/main.ts",
      janitor: "src/hosts/node/janitor.ts",
      "background-process": "src/publish/site/background-process.ts",
      archive: "src/data/archive.ts",
      config: "src/publish/framework/config.ts",
      "loader-imports": "src/publish/framework/loader-imports.ts",
      "framework-app": "src/publish/site/framework-app.ts",
      "study-loader": "src/data/[study].zip.ts",
    },
    splitting: true,
  }),
  // V8 folds a function's variables into the hot loops within it, but looks up those of a module at each use.
  build({
    ...forNode,
    entryPoints: ["src/analysis/kernels.ts"],
    format: "iife",
    globalName: "kernels",
    footer: {js: "export const {analyzeMonitor, createTasks} = kernels;"},
  }),
  build({...forNode, entryPoints: ["src/hosts/node/worker.ts"]}),
  build({
    ...browser,
    entryPoints: PAGE_MODULES,
    outdir: "lib/browser",
    entryNames: "[name]-[hash]",
    splitting: true,
  }),
  // Framework keeps only the first chunk of a package that it bundles, so other apps get a single file.
  build({...browser, entryPoints: ["src/components/index.ts"], outfile: "lib/standalone/components.js"}),
  build({
    ...browser,
    entryPoints: ["src/publish/single-file/viewer.ts"],
    outfile: "lib/standalone/viewer.js",
    format: "iife",
  }),
  build({
    ...browser,
    entryPoints: {program: "src/publish/single-file/main.ts", worker: "src/hosts/browser/worker.ts"},
    outdir: "lib/standalone",
    format: "iife",
  }),
  build({...browser, entryPoints: ["d3-dsv"], outfile: "lib/standalone/dsv.js"}),
]);

cpSync("src/pages", "lib/pages", {recursive: true, filter: (path) => !/\.css$|libraries/.test(path)});
const styles = [
  "src/pages/style.css",
  resolve("@observablehq/inputs/dist/index.css"),
  "src/components/widgets/inputs.css",
];
mkdirSync("lib/stubs");
writeStubs(site.metafile.outputs);
writeFileSync("lib/stubs/style.css", styles.map((file) => readFileSync(file, "utf8")).join("\n"));
writeFileSync("lib/THIRD-PARTY-NOTICES.txt", notices([node, kernels, site], true));
writeFileSync("lib/standalone/notices.txt", notices([single], false));
writeFileSync("lib/standalone/viewer.js", `/*\n${notices([viewer], false).replaceAll("*/", "* /")}*/\n`, {flag: "a"});

if (!process.argv.includes("--no-types")) {
  mkdirSync("lib/types");
  const flags = ["--emitDeclarationOnly", "--noCheck", "--stripInternal", "--outDir", "lib/types"];
  execFileSync(process.execPath, [resolve("typescript/bin/tsc"), ...flags], {stdio: "inherit"});
}
writeFileSync(STAMP, sources); // Last, so that a build that failed is never taken as current.
