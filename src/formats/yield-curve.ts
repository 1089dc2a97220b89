import {inputError, quote} from "./input-error.js";
import {lines, openText} from "./text/decode.js";
import {fieldsOf, isComment, isNumberRow, MAY_MARK_THOUSANDS, parseNumber} from "./text/fields.js";

/** Secondaries per impact, by ascending impact energy. */
export interface YieldCurve {
  energiesEv: number[];
  yields: number[];
}

const LARGEST_YIELD = 50;
const LAYOUT = "Give two columns: the impact energy in eV, and the yield";

export function parseYieldCurve(bytes: Uint8Array, file: string): YieldCurve {
  const points: {energyEv: number; value: number; line: number}[] = [];
  let evPerUnit = 1;
  for (const {text, line} of lines(openText(bytes, file), file)) {
    if (points.length === 0 && !isNumberRow(text) && !/^[\d.,]+(?:$|[\s;,])/.test(text)) {
      if (/[[(/]\s*keV\b/i.test(text)) evPerUnit = 1000;
      continue;
    }
    if (isComment(text)) continue;
    const fields = fieldsOf(text);
    const [energy, value] = fields.map(parseNumber);
    if (fields.length !== 2 || !(energy >= 0 && value >= 0)) {
      throw inputError({file, line}, `${quote(text)} is not an energy and a yield`, LAYOUT);
    }
    if (value > LARGEST_YIELD)
      throw inputError({file, line}, `a yield of ${value} is higher than that of any surface`, LAYOUT);
    // "1,500" after 900 is no 1.5 eV.
    if (
      MAY_MARK_THOUSANDS.test(fields[0].replace(".", ",")) &&
      energy * evPerUnit < (points.at(-1)?.energyEv ?? 0) / 20
    ) {
      throw inputError({file, line}, `the mark in ${quote(fields[0])} may be for thousands`, "Write it with no mark");
    }
    points.push({energyEv: energy * evPerUnit, value, line});
  }
  if (new Set(points.map(({energyEv}) => energyEv)).size < 2) {
    throw inputError(file, "a yield curve needs two points or more", LAYOUT);
  }
  // Points taken from a picture come in any order, but a second sweep of the energies is another curve.
  const restart = points.find(
    ({energyEv}, i) => i > 1 && energyEv === points[0].energyEv && energyEv !== points[i - 1].energyEv,
  );
  if (restart)
    throw inputError({file, line: restart.line}, "a second curve begins here", "Give each curve a file of its own");
  points.sort((a, b) => a.energyEv - b.energyEv);
  return {energiesEv: points.map(({energyEv}) => energyEv), yields: points.map(({value}) => value)};
}
