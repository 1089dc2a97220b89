import {zipSync} from "fflate";
import {report} from "../../components/report.js";
import {button} from "../../components/widgets/controls.js";
import {saveFile} from "../../components/widgets/download.js";
import {html} from "../../components/widgets/html.js";
import {mount} from "../../components/widgets/mount.js";
import type {ResultFiles} from "../../hosts/browser/messages.js";
import {address} from "../../query/selection/address.js";
import {openFiles} from "../../query/selection/study.js";
import {WORKING_POINT_KEYS} from "../../query/selection/working-point.js";
import {explainSqlError} from "../../query/sql.js";
import {encodeSummary} from "../../results/checksum.js";
import {ENGINE_FILE, SUMMARY_FILE} from "../../results/summary.js";
import type {Display} from "../../settings/display.js";
import {unpack} from "./packing.js";
import {FROM_ANALYSER, NOTICES_FILE, PROGRAM_FILE, reportFile} from "./single-file.js";

export interface ResultView {
  title: string;
  element: HTMLElement;
  /** Whether results, or choices in their report, would be lost with it. */
  isUnsaved(): boolean;
}

/** The report of results in memory, with the ways to keep them. With `isStored`, they can simply be opened again. */
export async function resultView(
  title: string,
  display: Display,
  files: ResultFiles,
  isStored: boolean,
  onBack: () => void,
): Promise<ResultView> {
  // The engine takes the bytes that it is given.
  const read = async (path: string): Promise<Uint8Array> => files.get(path)?.slice() ?? (await unpack(path));
  const study = await openFiles(title, {...display, maxTrajectories: undefined}, read);
  const error = html`<span class="mp-error" role="alert"></span>`;
  let savedChoices = isStored ? String(address.read()) : undefined;
  const saving = (label: string, name: string, make: () => Promise<string> | Uint8Array): HTMLElement => {
    const self = button(label, async () => {
      [self.disabled, error.textContent] = [true, ""];
      try {
        const choices = String(address.read());
        saveFile(name, await make());
        savedChoices = choices;
      } catch (problem) {
        error.textContent = explainSqlError(problem);
      }
      self.disabled = false;
    });
    return self;
  };
  const common = (): string[] => [
    ...[NOTICES_FILE, ENGINE_FILE, PROGRAM_FILE].map((name) => document.getElementById(name)?.outerHTML ?? ""),
    `<template id="${FROM_ANALYSER}"></template>`,
  ];
  const zip = (): Uint8Array => {
    const saved = new Map<string, Uint8Array>(files);
    if (WORKING_POINT_KEYS.some((key) => study.selection.get(key) !== undefined))
      saved.set(SUMMARY_FILE, encodeSummary(study.summary));
    return zipSync(Object.fromEntries(saved), {level: 0});
  };
  const actions = html`<div class="mp-controls">
    ${saving("Save report as one file", `${title}.html`, () => reportFile(study, common(), undefined, String(address.read())))}
    ${saving("Save results as a zip", `${title}.zip`, zip)} ${button("Change the input", onBack)} ${error}
  </div>`;
  const element = html`<div>
    <h1>${title}</h1>
    ${mount("mp-saving", [actions], ({signal}) => signal.addEventListener("abort", () => study.close()))}${report(study)}
  </div>`;
  return {title, element, isUnsaved: () => savedChoices !== String(address.read())};
}
