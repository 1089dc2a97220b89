import {inputError, InputError, quote} from "../../formats/input-error.js";
import type {Entry} from "./entry.js";
import {monitorsIn, recognise} from "./recognise.js";

/** Results of an earlier analysis must not answer for an export that lies beside them. `results` is their name. */
export function refuseExportBeside(folder: Entry, results: string): void {
  const file = firstExportedFile(folder);
  if (!file) return;
  throw inputError(
    folder.path,
    `the folder holds both an export (${file.path}) and the results of an earlier analysis (${quote(results)}), which may be out of date`,
    "Move the results or the export into a folder outside this one, and give the one that you mean",
  );
}

function firstExportedFile(folder: Entry): Entry | undefined {
  try {
    const input = recognise(folder, [...monitorsIn(folder).keys()].at(0));
    return "runs" in input ? input.runs.find(({population}) => population)?.population : input.files.at(0);
  } catch (error) {
    if (error instanceof InputError) return undefined;
    throw error;
  }
}
