import {InputError} from "../../formats/input-error.js";
import type {ChosenPoint} from "../../results/working-point.js";
import {SETTING_READERS} from "../../settings/settings.js";

/** The entries of a page's address that hold the working point, written as the flags of the same names are. */
export const WORKING_POINT_KEYS = ["operating", "required-margin"] as const;

/** The entry of a box that the reader has emptied, where it would otherwise take its usual value. */
export const NONE = "none";

/** Null for a text that is no value, so that the project's own does not stand in for it. */
export function readEntry<T>(read: (text: string) => T, text: string | undefined): T | null | undefined {
  try {
    return text === undefined ? undefined : read(text);
  } catch (error) {
    if (error instanceof InputError) return null;
    throw error;
  }
}

export function readWorkingPoint([level, margin]: (string | undefined)[]): ChosenPoint {
  const operating = readEntry(SETTING_READERS.operating, level);
  // Otherwise the margin would be judged at the run's own level, under a box that shows another.
  const isRefused = operating === null && level !== NONE;
  return {operating, requiredMargin: isRefused ? null : readEntry(SETTING_READERS.requiredMargin, margin)};
}
