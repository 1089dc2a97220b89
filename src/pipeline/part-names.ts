import {basename, extname} from "node:path";
import {inputError, quote} from "../formats/input-error.js";

/** A part's name is its file's stem. */
export function partNamesOf(files: string[]): string[] {
  const names = files.map((file) => basename(file, extname(file)));
  const twin = names.findIndex((name, i) => names.indexOf(name) < i);
  if (twin < 0) return names;
  const problem = `an earlier mesh is also named ${quote(names[twin])}, and a part is known by its file's name`;
  throw inputError(files[twin], problem, "Give each part once, and rename one of the files if they differ");
}
