import {readFileSync, writeFileSync} from "node:fs";
import {basename, dirname, join, relative, resolve, sep} from "node:path";
import {stringify} from "yaml";
import {hasParticles} from "../analysis/inputs/recognise.js";
import {exampleOf} from "../examples/catalogue.js";
import {inputError} from "../formats/input-error.js";
import {formatList} from "../formats/text/format.js";
import {plan} from "../hosts/node/analyze.js";
import {makeFolder, remove, rename} from "../hosts/node/disk.js";
import {statOrUndefined} from "../hosts/node/files.js";
import {libPath} from "../hosts/node/package-files.js";
import {isResultFolder, openResults} from "../hosts/node/result-folder.js";
import {withStaging} from "../hosts/node/scratch.js";
import {PAGES_FOLDER, PROJECT_FILE, type Flags} from "../project/project.js";
import {publishingFiles, TARBALL} from "../project/publishing-files.js";
import {unpacked} from "../project/unpacked.js";
import {ifPath} from "../settings/materials.js";
import {settingsAsText} from "../settings/settings.js";
import {flagsOf, type CommonOptions} from "./options.js";
import {print} from "./terminal.js";

const HOW_TO = `# To study your own export, give its paths relative to this file:
#
#   my-run:
#     title: My run
#     input: Export/3d     # position monitor folder, parametric export or SPARK3D file
#     mesh: walls.stl
#     frequency: 11 GHz
`;

export async function run(folder = ".", options: CommonOptions & {input?: string}): Promise<void> {
  const {input = "example:waveguide"} = options;
  const flags = flagsOf(options);
  const starter = isSweep(await unpacked(input), flags) ? "starter-sweep" : "starter";
  const own = new Map([
    [PROJECT_FILE, Buffer.from(projectText(folder, input, flags))],
    [join(PAGES_FOLDER, "notebook.md"), readFileSync(libPath(`pages/${starter}.md`))],
  ]);
  const publishing = [...(await publishingFiles())];
  // The folder may be a repository or an npm project already.
  const kept = publishing.filter(([path, content]) => differs(join(folder, path), content));
  const files = [...own, ...publishing.filter((file) => !kept.includes(file))];
  await writeNew(new Map(files.map(([path, content]) => [join(folder, path), content])));

  const written = formatList([...Array.from(own.keys(), (path) => join(folder, path)), "the files that publish them"]);
  print(`Wrote ${written}.`);
  for (const [path] of kept) {
    const remedy = path === "package.json" ? ` Before you publish, run there: npm install ./${TARBALL}` : "";
    print(`Kept your ${join(folder, path)}.${remedy}`);
  }
  print(`Next: multipactor preview${folder === "." ? "" : ` "${folder}"`}`);
}

/** Whether something else is in the file's place. */
function differs(file: string, content: Buffer): boolean {
  const stats = statOrUndefined(file);
  return stats !== undefined && !(stats.isFile() && readFileSync(file).equals(content));
}

/** All of the files or none. The first goes last, and a killed run's others do not stand in the way of the next. */
function writeNew(files: Map<string, Buffer>): Promise<void> {
  const [[first], ...others] = files;
  const missing = others.filter(([file, content]) => !statOrUndefined(file) || differs(file, content));
  const wanted = [...missing.map(([file]) => file), first];
  const existing = wanted.findLast(statOrUndefined);
  if (existing) throw inputError(existing, "the file exists, and init never replaces one", "Choose another folder");
  return withStaging(dirname(first), first, (staging) => {
    wanted.forEach((file, i) => writeFileSync(join(staging, String(i)), files.get(file) ?? ""));
    try {
      wanted.forEach((file, i) => {
        makeFolder(dirname(file));
        rename(join(staging, String(i)), file);
      });
    } catch (error) {
      for (const file of wanted) remove(file);
      throw error;
    }
  });
}

function isSweep(input: string, settings: Flags): boolean {
  const example = exampleOf(input);
  if (example) return example === "sweep";
  return isResultFolder(input)
    ? openResults(input).summary.kind === "sweep"
    : !hasParticles(plan({path: input, settings}).input);
}

function projectText(folder: string, input: string, flags: Flags): string {
  const locate = (path: string | undefined): string | undefined =>
    path && (relative(folder, path).replaceAll(sep, "/") || ".");
  const {mesh, run: runFolder, tryYield} = flags;
  const study = {
    input: exampleOf(input) ? input : locate(input),
    ...flags,
    mesh: mesh?.length === 1 ? locate(mesh[0]) : mesh?.map(locate),
    run: locate(runFolder),
    tryYield: tryYield?.map(ifPath(locate)),
    ...settingsAsText(flags),
  };
  const name = exampleOf(input) ?? basename(resolve(input));
  return `${stringify({title: basename(resolve(folder)), studies: {[name]: study}})}\n${HOW_TO}`;
}
