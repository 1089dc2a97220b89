import {closest, distance} from "fastest-levenshtein";

export interface Place {
  file: string;
  line?: number;
}

/** A fault in what the user gave us. It is shown without a stack trace, and the command exits with 2. */
export class InputError extends Error {
  override name = "InputError";
}

export function inputError(place: Place | string, problem: string, remedy: string): InputError {
  const {file, line} = typeof place === "string" ? {file: place, line: undefined} : place;
  return new InputError(`${file}${line ? `, line ${line}` : ""}: ${problem}. ${remedy}.`);
}

/** Quotes text from a file for a message: short, and without control characters that a terminal would obey. */
export function quote(text: string): string {
  return `"${(text.length > 40 ? `${text.slice(0, 40)}…` : text).replace(/\p{Cc}/gu, "?")}"`;
}

/** A remedy for a name that is not one of `known`. */
export function suggest(name: string, known: readonly string[]): string {
  const lower = known.map((candidate) => candidate.toLowerCase());
  const nearest = closest(name.toLowerCase(), lower);
  return known.length > 0 && distance(name.toLowerCase(), nearest) <= Math.max(2, name.length / 3)
    ? `Did you mean "${known[lower.indexOf(nearest)]}"? If not, use one of: ${known.join(", ")}`
    : `Use one of: ${known.join(", ")}`;
}

/** A file's name without its folders, which must not get into published results. */
export function nameOf(path: string): string {
  return path.replace(/.*[\\/]/, "");
}
