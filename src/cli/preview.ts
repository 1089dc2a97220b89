import {type Reporter, SILENT} from "../analysis/runtime/reporter.js";
import {removeAfterDeath} from "../hosts/node/scratch.js";
import {redirectConsole} from "../publish/framework/console.js";
import {moveToInstall} from "../publish/framework/drive.js";
import {prepareForFramework} from "../publish/framework/process.js";
import {type Preview, startPreview} from "../publish/site/preview.js";
import {SourceRoot} from "../publish/site/source-root.js";
import {ProjectWatcher} from "../publish/site/watch.js";
import type {CommonOptions} from "./options.js";
import {hostOptions, projectOrExamples, reportWarnings} from "./studies.js";
import {print, terminalReporter} from "./terminal.js";

type Options = CommonOptions & {port?: number; open: boolean};

export async function run(given: string | undefined, flags: Options): Promise<void> {
  const {input, options} = moveToInstall(given, flags);
  const preview = await startPreview(options.port);
  try {
    await keepUpToDate(preview, input, options);
  } finally {
    preview.close();
  }
}

async function keepUpToDate(preview: Preview, input: string | undefined, options: Options): Promise<void> {
  const root = new SourceRoot();
  removeAfterDeath(root.folder);
  let isAnnounced = false;
  const announce = (): void => {
    if (isAnnounced) return;
    isAnnounced = true;
    print(`Preview at ${preview.url} (Ctrl-C stops it)`);
    if (options.open) void openBrowser(preview.url);
  };
  const terminal = terminalReporter();
  const reporter: Reporter = {
    ...terminal,
    // By the first progress the input has been recognised, and the browser can start while it is analysed.
    progress(task, done, total) {
      announce();
      terminal.progress(task, done, total);
      preview.waiting.show(task, done / total);
    },
  };
  const project = await projectOrExamples(input, options, reporter);
  const watcher = new ProjectWatcher(project, root, {
    find: () => projectOrExamples(input, options, SILENT),
    host: hostOptions(options, reporter),
    onLoad: (study) => reportWarnings(study, study.results, reporter),
    note: reporter.note,
  });
  await watcher.start();
  prepareForFramework(project);
  redirectConsole(reporter.note);
  const server = new (await import("../publish/framework/live-server.js")).LiveServer(root.folder, watcher.layout);
  preview.serve(server);
  announce();
  await watcher.watch((layout) => server.restaged(layout));
}

/** A machine without a browser is no fault: the address has been printed. */
async function openBrowser(url: string): Promise<void> {
  const {default: open} = await import("open");
  (await open(url).catch(() => undefined))?.on("error", () => {});
}
