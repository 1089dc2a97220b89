import {InputError, quote} from "../formats/input-error.js";
import {numberIn, type Readers, wholeNumberIn} from "./settings.js";

/** What the user chose for a study's report. None of it changes the analysis. */
export interface Display {
  meshOpacity?: number;
  emissionColor?: string;
  collisionColor?: string;
  lineWidth?: number;
  pointSize?: number;
  /** Publish the trajectories of only this many particles. */
  maxTrajectories?: number;
}

export const DEFAULT_DISPLAY = {
  meshOpacity: 0.2,
  emissionColor: "#2f6bff",
  collisionColor: "#e5322d",
  lineWidth: 1.5,
  pointSize: 5,
};

export const DISPLAY_READERS: Readers<Display> = {
  meshOpacity: numberIn(0, 1),
  emissionColor: readColor,
  collisionColor: readColor,
  lineWidth: numberIn(0.1, 50),
  pointSize: numberIn(0, 100),
  maxTrajectories: wholeNumberIn(0, Infinity),
};

function readColor(text: string): string {
  if (/^(?:[a-z]+|#[\da-f]{3}|#[\da-f]{6})$/i.test(text)) return text.toLowerCase();
  throw new InputError(`${quote(text)} is not a colour. Give a name such as blue, or "#2f6bff" in quotes.`);
}
