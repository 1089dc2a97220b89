import {existsSync, readFileSync, utimesSync, writeFileSync} from "node:fs";
import {tmpdir} from "node:os";
import {dirname, join} from "node:path";
import {enginePath, libPath} from "../data/package-files.js";
import {publishedFiles} from "../data/publication.js";
import {resultsOf} from "../hosts/node/cache.js";
import {makeFolder, remove} from "../hosts/node/disk.js";
import {filesBelow, placeFile} from "../hosts/node/files.js";
import type {HostOptions} from "../hosts/node/host.js";
import {makeScratch} from "../hosts/node/scratch.js";
import {sourceOf, type Project} from "../project/project.js";
import {SUMMARY_FILE} from "../results/summary.js";
import {PAST_FRAMEWORK} from "./assets.js";
import type {Link, SiteLayout} from "./config.js";
import {dataFolder, ENGINE_PATH, modules, page, reportPage, type AnalysedStudy} from "./generated.js";
import {LIBRARY_FOLDER, VERSIONS_LOOKED_UP} from "./libraries.js";
import {readUserPages} from "./user-pages.js";

const isPage = (path: string): boolean => path.endsWith(".md");

export async function analyseStudies({studies}: Project, options: HostOptions): Promise<AnalysedStudy[]> {
  const analysed: AnalysedStudy[] = [];
  for (const study of studies)
    analysed.push({...study, results: await resultsOf(await sourceOf(study, options.reporter), options)});
  return analysed;
}

/**
 * A Framework source root for one command. Framework serves only what is under its root and writes its cache there,
 * so the root is a temporary folder: neither the package nor the user's project is written to.
 */
export class SiteRoot {
  readonly folder = makeScratch(tmpdir(), "multipactor");
  readonly root = join(this.folder, "src");
  private written = new Map<string, Buffer>();

  constructor(private readonly addressing = PAST_FRAMEWORK) {
    const assets = join(this.root, addressing.folder);
    for (const path of filesBelow(libPath("browser"))) placeFile(libPath(`browser/${path}`), join(assets, path));
    placeFile(enginePath(), join(assets, ENGINE_PATH));
    for (const path of filesBelow(libPath("stubs"))) {
      const stub = addressing.stub(readFileSync(libPath(`stubs/${path}`), "utf8"));
      placeFile(Buffer.from(stub), join(this.root, LIBRARY_FOLDER, path));
    }
    const npmCache = join(this.root, ".observablehq", "cache", "_npm");
    for (const name of VERSIONS_LOOKED_UP) makeFolder(join(npmCache, `${name}@0.0.0`));
    placeFile(libPath("standalone/dsv.js"), join(npmCache, "d3-dsv@0.0.0", "_esm.js"));
  }

  /**
   * Puts the results where pages find them. As a data loader's output, each file would cost Framework a process.
   * Earlier results stay, for a page that has not yet heard of the new ones.
   */
  async publish(studies: AnalysedStudy[]): Promise<void> {
    for (const study of studies) {
      const folder = join(this.root, this.addressing.folder, dataFolder(study));
      if (existsSync(join(folder, SUMMARY_FILE))) continue;
      const files = await publishedFiles(study.results, study.display.maxTrajectories);
      for (const [path, content] of [...files].reverse()) placeFile(content, join(folder, path));
    }
  }

  /** Writes the project's pages and modules. Files that have not changed are left alone, so that nothing reloads for them. */
  stage(project: Project, studies: AnalysedStudy[]): SiteLayout {
    const user = readUserPages(project);
    const {missing = []} = project;
    const isReportFirst = studies.length === 1 && missing.length === 0 && !user.files.has("index.md");
    const reports = studies.map((study) => ({study, path: isReportFirst ? "/index" : `/studies/${study.id}`}));
    const links: Link[] = isReportFirst ? [] : reports.map(({study, path}) => ({name: study.title, path}));
    const pages = reports.map(({study, path}): [string, string] => [`${path.slice(1)}.md`, reportPage(study)]);
    if (!isReportFirst) pages.push(["index.md", page("gallery", project.title, project.description)]);
    const kinds = studies.map(({results}) => results.summary.kind);
    if (new Set(kinds).size < kinds.length) {
      pages.push(["compare.md", page("compare", "Compare studies")]);
      links.push({name: "Compare", path: "/compare"});
    }
    this.write(new Map([...modules(studies, missing, this.addressing), ...pages, ...user.files]));

    const sections = [
      {name: "Studies", pages: links},
      {name: "Pages", pages: user.links},
    ].filter(({pages}) => pages.length > 0);
    const generated = reports.filter(({path}) => !user.files.has(`${path.slice(1)}.md`));
    return {
      root: this.root,
      title: project.title,
      sections,
      hasApp: project.app ?? false,
      reports: Object.fromEntries(generated.map(({study, path}) => [path, study.id])),
    };
  }

  private write(files: Map<string, string | Uint8Array>): void {
    const contents = new Map(Array.from(files, ([path, content]) => [path, Buffer.from(content)]));
    const changed = [...contents].filter(([path, content]) => !this.written.get(path)?.equals(content));
    for (const [path, content] of changed) {
      makeFolder(dirname(join(this.root, path)));
      writeFileSync(join(this.root, path), content);
    }
    const gone = [...this.written.keys()].filter((path) => !contents.has(path));
    for (const path of gone) remove(join(this.root, path));
    this.written = contents;
    if (![...changed.map(([path]) => path), ...gone].every(isPage)) this.touchPages();
  }

  /** Makes open pages check their files. Framework watches none that is missing, and none while it updates a page. */
  private touchPages(): void {
    const now = new Date();
    for (const path of this.written.keys()) if (isPage(path)) utimesSync(join(this.root, path), now, now);
  }
}
