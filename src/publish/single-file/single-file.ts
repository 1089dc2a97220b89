import type {StudyData} from "../../query/study-data.js";
import {withSampledTrajectories} from "../../query/trajectory-sample.js";
import {STUDY_FILE, SUMMARY_FILE} from "../../results/summary.js";
import {htmlHead} from "./html-head.js";
import {pack} from "./packing.js";

export const ANALYSER_TITLE = "Multipactor analyser";
export const PROGRAM_FILE = "program.js";
export const WORKER_FILE = "worker.js";
export const NOTICES_FILE = "notices.txt";
/** The id of an element that marks a report which the analyser saved. */
export const FROM_ANALYSER = "from-analyser";

/** The browser itself then refuses any request. Arquero compiles its queries, and the engine is WebAssembly. */
export const POLICY = "default-src 'unsafe-inline' 'unsafe-eval' 'wasm-unsafe-eval' blob: data:; form-action 'none'";

const START = `
const main = document.querySelector("main");
new Promise((start) => start(Uint8Array.from(atob(document.getElementById("${PROGRAM_FILE}").textContent), (c) => c.charCodeAt(0))))
  .then((bytes) => new Response(new Blob([bytes]).stream().pipeThrough(new DecompressionStream("gzip"))).text())
  .then((text) => document.body.append(Object.assign(document.createElement("script"), {text})))
  .catch(() => (main.textContent = "This file is damaged, or the browser is too old for it. Use a current one."));`;

/** A page that needs nothing beside it. `packed` holds the program, the engine, and what they work on. */
export function singleFile(title: string, packed: string[]): string {
  return `${htmlHead(title)}
<meta http-equiv="Content-Security-Policy" content="${POLICY}">
<meta name="color-scheme" content="light dark">
<main aria-busy="true">Opening… If this stays, save the file, and open it in a browser that runs JavaScript.</main>
${packed.join("\n")}
<script>${START}</script>
</html>
`;
}

/** A study's report as one file. `common` is the packed program, engine and notices. `choices` is an address's query. */
export async function reportFile(
  study: StudyData,
  common: string[],
  description?: string,
  choices?: string,
): Promise<string> {
  const {title} = study;
  const {summary, sample} = await withSampledTrajectories(study);
  const packed = await Promise.all(
    summary.files.map(async ({path}) =>
      pack(path, ...(path === sample?.path ? sample.pieces : [await study.read(path)])),
    ),
  );
  const display = {...study.display, maxTrajectories: undefined};
  return singleFile(title, [
    await pack(STUDY_FILE, JSON.stringify({title, description, display, choices})),
    await pack(SUMMARY_FILE, JSON.stringify(summary)),
    ...packed,
    ...common,
  ]);
}
