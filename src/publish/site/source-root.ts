import {existsSync, utimesSync} from "node:fs";
import {tmpdir} from "node:os";
import {join, resolve} from "node:path";
import {pathToFileURL} from "node:url";
import type {LoadedStudy} from "../../data/load-study.js";
import {publishedFiles} from "../../data/publication.js";
import {remove} from "../../hosts/node/disk.js";
import {filesBelow, placeFile, writeFiles} from "../../hosts/node/files.js";
import {enginePath, libPath} from "../../hosts/node/package-files.js";
import {makeScratch} from "../../hosts/node/scratch.js";
import type {Project} from "../../project/project.js";
import {SUMMARY_FILE} from "../../results/summary.js";
import {ASSET_FOLDER, assetAddress} from "../framework/assets.js";
import type {Link, WebsiteLayout} from "../framework/config.js";
import {LIBRARY_FOLDER} from "../framework/libraries.js";
import {fillNpmCache} from "../framework/npm-cache.js";
import {cardPicture} from "./card-pictures.js";
import {assetsOf, dataFolder, ENGINE_PATH, modules, page, reportPage} from "./generated.js";
import {isPage, readUserPages} from "./user-pages.js";

/** A simulation that runs for hours gives hundreds of results, which would fill the disk. */
const VERSIONS_KEPT = 3;

/** A loader's name has two extensions, as in `table.csv.py`. */
const isLoader = (path: string): boolean => /\.\w+\.\w+$/.test(path);

/**
 * A Framework source root for one command. Framework serves only what is under its root and writes its cache there,
 * so the root is a temporary folder: neither the package nor the user's project is written to.
 */
export class SourceRoot {
  readonly folder = makeScratch(tmpdir(), "multipactor");
  readonly root = join(this.folder, "src");
  private written = new Map<string, Buffer>();
  private readonly published = new Map<string, string[]>();
  private dataVersion = "";
  private readonly pictures = new Map<string, string | undefined>();
  private readonly bundles = filesBelow(libPath("browser"));
  /** The addresses of the assets that the staged pages use, for a build to copy. */
  assets: string[] = [];

  /** With `usesLoader`, Framework gets the results from the study's data loader, and not from files that are put here. */
  constructor(private readonly usesLoader = false) {
    for (const path of this.bundles) placeFile(libPath(`browser/${path}`), join(this.root, ASSET_FOLDER, path));
    placeFile(enginePath(), join(this.root, ASSET_FOLDER, ENGINE_PATH));
    for (const path of filesBelow(libPath("stubs")))
      placeFile(libPath(`stubs/${path}`), join(this.root, LIBRARY_FOLDER, path));
    fillNpmCache(this.root);
  }

  /** Puts the loader's output where pages find it. The last few results stay, for a page that still shows them. */
  async publish(studies: LoadedStudy[]): Promise<void> {
    // One study opens on its report, and has no gallery.
    for (const study of studies.length > 1 ? studies : []) this.pictures.set(study.id, await cardPicture(study));
    if (this.usesLoader) {
      const loader = `import ${JSON.stringify(pathToFileURL(libPath("node/study-loader.js")).href)};\n`;
      return placeFile(Buffer.from(loader), join(this.root, ASSET_FOLDER, "data", "[version]", "[study].zip.js"));
    }
    for (const study of studies) {
      const folder = join(this.root, ASSET_FOLDER, dataFolder(study));
      if (existsSync(join(folder, SUMMARY_FILE))) continue;
      const files = [...(await publishedFiles(study))];
      for (const [path, content] of files.reverse()) placeFile(content, join(folder, path));
      const versions = [...(this.published.get(study.id) ?? []), folder];
      for (const old of versions.splice(0, versions.length - VERSIONS_KEPT)) remove(old);
      this.published.set(study.id, versions);
    }
  }

  /** Writes the project's pages and modules. Files that have not changed are left alone, so that nothing reloads for them. */
  stage(project: Project, studies: LoadedStudy[], onlyPage?: string): WebsiteLayout {
    const user = readUserPages(project, onlyPage);
    this.offerToLoaders(studies);
    this.assets = [...this.bundles, ...studies.flatMap(assetsOf).map(([, path]) => path)].map(assetAddress);
    const {missing = []} = project;
    const isReportFirst = studies.length === 1 && missing.length === 0 && !user.files.has("index.md");
    const reports = studies.map((study) => ({study, path: isReportFirst ? "/index" : `/studies/${study.id}`}));
    const links: Link[] = isReportFirst ? [] : reports.map(({study, path}) => ({name: study.title, path}));
    const pages = reports.map(({study, path}): [string, string] => [`${path.slice(1)}.md`, reportPage(study)]);
    if (!isReportFirst) pages.push(["index.md", page("gallery", project.title, project.description)]);
    if (studies.length > 1) {
      pages.push(["compare.md", page("compare", "Compare studies")]);
      links.push({name: "Compare", path: "/compare"});
    }
    this.write(new Map([...modules(studies, {missing, pictures: this.pictures}), ...pages, ...user.files]));

    const sections = [{name: "Studies", pages: links}, ...user.sections].filter(({pages}) => pages.length > 0);
    const generated = reports.filter(({path}) => !user.files.has(`${path.slice(1)}.md`));
    return {
      root: this.root,
      title: project.title,
      sections,
      frames: user.frames,
      hasApp: project.app ?? false,
      reports: Object.fromEntries(generated.map(({study, path}) => [path, study.id])),
    };
  }

  /** A page's own data loaders find the results through the environment, and run again when those change. */
  private offerToLoaders(studies: LoadedStudy[]): void {
    const folders = studies.map(({name, results}) => [name, resolve(results.folder)]);
    process.env.MULTIPACTOR_RESULTS = folders[0][1];
    process.env.MULTIPACTOR_STUDIES = JSON.stringify(Object.fromEntries(folders));
    const version = studies.map(dataFolder).join();
    if (version !== this.dataVersion) this.touch(isLoader);
    this.dataVersion = version;
  }

  private write(files: Map<string, string | Uint8Array>): void {
    const contents = new Map(Array.from(files, ([path, content]) => [path, Buffer.from(content)]));
    const changed = [...contents].filter(([path, content]) => !this.written.get(path)?.equals(content));
    writeFiles(this.root, changed);
    const gone = [...this.written.keys()].filter((path) => !contents.has(path));
    for (const path of gone) remove(join(this.root, path));
    this.written = contents;
    // Framework watches no file that is missing, and none while it updates a page. This makes open pages check again.
    if (![...changed.map(([path]) => path), ...gone].every(isPage)) this.touch(isPage);
  }

  private touch(isWanted: (path: string) => boolean): void {
    const now = new Date();
    for (const path of this.written.keys()) if (isWanted(path)) utimesSync(join(this.root, path), now, now);
  }
}
