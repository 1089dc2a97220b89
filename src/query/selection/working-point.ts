import {InputError} from "../../formats/input-error.js";
import type {WorkingPoint} from "../../results/working-point.js";
import {SETTING_READERS} from "../../settings/settings.js";

/** The entries of a page's address that hold the working point, written as the flags of the same names are. */
export const WORKING_POINT_KEYS = ["operating", "required-margin"] as const;

/** A value that cannot be read, as from a damaged link, is left out. */
export function readWorkingPoint([operating, requiredMargin]: (string | undefined)[]): WorkingPoint {
  const attempt = <T>(read: (text: string) => T, text: string | undefined): T | undefined => {
    try {
      return text === undefined ? undefined : read(text);
    } catch (error) {
      if (error instanceof InputError) return undefined;
      throw error;
    }
  };
  return {
    operating: attempt(SETTING_READERS.operating, operating),
    requiredMargin: attempt(SETTING_READERS.requiredMargin, requiredMargin),
  };
}
