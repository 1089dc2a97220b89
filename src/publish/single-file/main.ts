// The program of a page in one file: a report if the file holds a study, and else the analyser.
import {report} from "../../components/report.js";
import {html} from "../../components/widgets/html.js";
import {addStyle} from "../../components/widgets/style.js";
import {setWording} from "../../components/widgets/wording.js";
import type {Picked} from "../../hosts/browser/picked.js";
import {address} from "../../query/selection/address.js";
import {openFiles} from "../../query/selection/study.js";
import {STUDY_FILE} from "../../results/summary.js";
import type {Display} from "../../settings/display.js";
import {Analyser} from "./analyser.js";
import {onPageDrop, trySurfaces} from "./drops.js";
import {withFieldNames} from "./field-names.js";
import {unpack, unpackText} from "./packing.js";
import css from "./page.css";
import {FROM_ANALYSER, NOTICES_FILE, WORKER_FILE} from "./single-file.js";

addStyle(css);

const isFromAnalyser = [WORKER_FILE, FROM_ANALYSER].some((id) => document.getElementById(id));
if (isFromAnalyser) setWording(withFieldNames);

async function takeAsSurface(coming: Promise<Picked[]>): Promise<void> {
  const files = await coming.catch(() => []);
  if (files.length === 1 && trySurfaces(files)) return;
  const what = files.length === 1 ? files[0].path : "These files";
  alert(`${what} cannot be used here. A report takes one SEY table at a time, and only if it has a site.`);
}

async function content(): Promise<HTMLElement> {
  if (!document.getElementById(STUDY_FILE)) return new Analyser().element;
  const {title, description, display, choices} = JSON.parse(await unpackText(STUDY_FILE)) as {
    title: string;
    description?: string;
    display: Display;
    choices?: string;
  };
  onPageDrop(takeAsSurface);
  address.restore(choices);
  return html`<div>
    <h1>${title}</h1>
    ${description ? html`<p>${description}</p>` : null}${report(await openFiles(title, display, unpack))}
  </div>`;
}

async function start(main: HTMLElement): Promise<void> {
  const notices = html`<pre></pre>`;
  const showNotices = async (): Promise<void> => void (notices.textContent = await unpackText(NOTICES_FILE));
  const footer = html`<footer>
    <details ontoggle=${showNotices}>
      <summary>Made with ${isFromAnalyser ? "the analyser of " : ""}multipactor-notebook. Licences</summary>
      ${notices}
    </details>
  </footer>`;
  main.replaceChildren(
    await content().catch(
      (error) =>
        html`<p class="mp-error">This file seems damaged. Ask for it again, or write it again. (${String(error)})</p>`,
    ),
    footer,
  );
  main.ariaBusy = "false";
}

void start(document.querySelector("main") as HTMLElement);
