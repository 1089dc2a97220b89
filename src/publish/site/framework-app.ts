/** The app that Framework's own command runs in a clone: `npx observable preview` and `npx observable build`. */
import {join} from "node:path";
import {SILENT} from "../../analysis/runtime/reporter.js";
import {placeFile} from "../../hosts/node/files.js";
import {hashOf} from "../../hosts/node/fingerprint.js";
import {removeAfterDeath} from "../../hosts/node/scratch.js";
import {projectOfEnvironment} from "../../project/project.js";
import {APP_FILE, frameworkConfig, type WebsiteLayout} from "../framework/config.js";
import {asDynamicPath, extraFiles} from "../framework/extra-files.js";
import {prepareForFramework} from "../framework/process.js";
import {SourceRoot} from "./source-root.js";
import {ProjectWatcher} from "./watch.js";

const isPreview = process.argv.includes("preview");
const project = await projectOfEnvironment();
prepareForFramework(project);
const root = new SourceRoot(true);
// The list of pages depends on the results, so they are needed already. The loader is then told where they are.
const watcher = new ProjectWatcher(project, root, {
  find: projectOfEnvironment,
  host: {reporter: SILENT},
  isRunning: isPreview,
  note: (message) => process.stderr.write(`${message}\n`),
});
await watcher.start();
const extras = await extraFiles(watcher.layout);
for (const [path, content] of extras) placeFile(content, join(root.root, path));

function configOf(layout: WebsiteLayout): object {
  // Framework's preview serves a plain file only under /_file/.
  const ofPreview = isPreview && {appPath: `_file/${APP_FILE}`, mark: hashOf(layout)};
  const dynamicPaths = [...root.assets, ...Array.from(extras.keys(), asDynamicPath)];
  return frameworkConfig({...layout, ...ofPreview}, {more: {dynamicPaths}});
}

/** Framework reads this binding again for each request, and so sees a new page in the menu. */
export let config = configOf(watcher.layout);

if (isPreview) {
  removeAfterDeath(root.folder);
  void watcher.watch((layout) => (config = configOf(layout)));
}
