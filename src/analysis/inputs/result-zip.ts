import {unzipSync} from "fflate";
import {inputError} from "../../formats/input-error.js";
import {SUMMARY_FILE} from "../../results/summary.js";
import {RESULT_PATH} from "./stored.js";

/** The files of a zipped result folder, which may be zipped with the folder itself or without. Nothing else is taken. */
export function unzipResults(bytes: Uint8Array, file: string): [path: string, content: Uint8Array][] {
  const names: string[] = [];
  const unzip = (wanted: (name: string) => boolean): Record<string, Uint8Array> => {
    try {
      return unzipSync(bytes, {filter: ({name}) => wanted(name.replaceAll("\\", "/"))});
    } catch {
      throw inputError(file, "the zip is damaged", "Copy it again, or save the results again");
    }
  };
  unzip((name) => names.push(name) < 0);
  const summaries = names.filter((name) => `/${name}`.endsWith(`/${SUMMARY_FILE}`) && !name.startsWith("__MACOSX"));
  if (summaries.length !== 1)
    throw inputError(file, "the zip does not hold one folder of results", "Unpack it, and give what it holds");
  const prefix = summaries[0].slice(0, -SUMMARY_FILE.length);
  const entries = unzip(
    (name) => name === summaries[0] || (name.startsWith(prefix) && RESULT_PATH.test(name.slice(prefix.length))),
  );
  return Object.entries(entries).map(([name, content]) => [name.replaceAll("\\", "/").slice(prefix.length), content]);
}
