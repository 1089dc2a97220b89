import {InputError} from "../../formats/input-error.js";
import {SETTING_READERS, type Settings} from "../../settings/settings.js";

/** The label of each setting in the analyser's form. */
export const FIELD_NAMES: Record<keyof Settings, string> = {
  monitor: "Export",
  mesh: "Meshes",
  frequency: "Frequency",
  predict: "Predict the threshold",
  operating: "Working point",
  requiredMargin: "Required margin",
  eAcc: "Field of each run",
  power: "Mean power of each run",
  scan: "Scanned parameter",
  timeUnit: "Unit of time",
  fitPeriods: "Periods to fit",
  meshUnit: "Unit of the mesh",
  dielectric: "Parts that are not metal",
  region: "Region to assess",
  fieldScales: "Field levels to predict",
  seedSources: "Source ids of seeds",
  first: "Only ids up to",
  run: "Run folder",
  tryYield: "SEY curves to try",
};

/** The settings that are chosen from a list, or ticked. */
const CHOSEN_KEYS = ["monitor", "mesh", "predict", "run", "tryYield"] as const;
export type TypedKey = Exclude<keyof Settings, (typeof CHOSEN_KEYS)[number]>;

const FLAG = /(?<=^|[\s(])--([a-z]+(?:-[a-z]+)*)(?![\w-]|\.\w)(?= (\S+)|)/g;
/** Any word is a valid name of a part or a parameter, but these go on with the sentence. */
const NO_VALUE = /^(?:names|says|and|or|to|if|is|was)$/;

function isValue(key: keyof Settings, word: string): boolean {
  if ((CHOSEN_KEYS as readonly string[]).includes(key) || NO_VALUE.test(word)) return false;
  try {
    SETTING_READERS[key](word.replace(/[.,;:)]+$/, ""));
    return true;
  } catch (error) {
    if (error instanceof InputError) return false;
    throw error;
  }
}

/** Advice for the command, as advice for the form. The words also suit a saved report, which has no form. */
export function withFieldNames(text: string): string {
  return text.replace(FLAG, (flag, name: string, next: string | undefined, at: number) => {
    const key = name.replace(/-(.)/g, (_, letter: string) => letter.toUpperCase()) as keyof Settings;
    if (!Object.hasOwn(FIELD_NAMES, key)) return flag;
    const article = /(?:^|\. )$/.test(text.slice(0, at)) ? "The" : "the";
    const label = `“${FIELD_NAMES[key]}”`;
    return next && isValue(key, next) ? `${label} set to` : `${article} setting ${label}`;
  });
}
