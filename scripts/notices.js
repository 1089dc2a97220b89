import {existsSync, readdirSync, readFileSync} from "node:fs";
import {join} from "node:path";

/** What Framework's build and the query engine add to a site, beyond our own bundles. */
const ADDED_TO_SITES = [
  "@observablehq/framework",
  "@observablehq/runtime",
  "@observablehq/inspector",
  "minisearch",
  "isoformat",
];

function noticeOf(folder) {
  const {
    name,
    version,
    license,
    author,
    homepage = "",
  } = JSON.parse(readFileSync(join(folder, "package.json"), "utf8"));
  const files = readdirSync(folder).filter((file) => /^(licen[cs]e|notice)/i.test(file));
  const texts = files.map((file) => readFileSync(join(folder, file), "utf8").trim());
  const bare = `Under the ${license} licence${author ? `, by ${author.name ?? author}` : ""}. The package ships no licence file. ${homepage}`;
  return `${"=".repeat(72)}\n${name} ${version} (${license})\n\n${texts.join("\n\n") || bare}\n`;
}

/** The licences of the packages that went into these esbuild results. */
export function notices(results, isSite) {
  const inputs = results.flatMap(({metafile}) =>
    Object.values(metafile.outputs).flatMap((output) => Object.keys(output.inputs)),
  );
  const bundled = inputs.map((path) => /^.*node_modules\/(?:@[^/]+\/)?[^/]+/.exec(path)?.[0]).filter(Boolean);
  const added = isSite ? ADDED_TO_SITES.map((name) => `node_modules/${name}`).filter(existsSync) : [];
  const folders = [".", ...[...new Set([...bundled, ...added])].sort()];
  return `This was made with multipactor-notebook, and holds code from these packages.\n\n${folders.map(noticeOf).join("\n")}`;
}
