import {timeUnitNs} from "../runs/curve.js";
import {fieldsOf} from "./fields.js";

export const EXPORT_POPULATION = 'Export the plot "Particle vs. Time"';

const POPULATION =
  /part[ií]c[ue]l|particle|[eé]le[ckt]tr[oó]n|popula[tç]|teilchen|deeltjes|частиц|электрон|粒子|[电電]子|입자|^n(?:um(?:ber)?)?\b/i;
const OTHER_QUANTITY =
  /[eé]nerg|current|charge|power|emitted|absorbed|\blost\b|secondar|colli[sd]|yield|density|velocity|momentum|field|voltage|signal|strom|ladung|leistung|emittiert|sekundär|courant|puissance|émis|secondaire|secundari/i;
/** The words that stand beside a quantity in the name of a result, and say nothing of a run. */
const OF_A_RESULT =
  /^(?:vs|of|per|the|and|time|total|mean|average|avg|max|min|rms|kinetic|stored|incident|reflected|accepted|outgoing|wave|transfer|information|info|impact|emission|excitation|default|port|probe|monitor|electric|magnetic|em|rf|pic|[ehbxyz]|sey|see|number|particles?|electrons?|loss(?:es)?|space|spectrum)$/i;
const PHYSICAL_UNIT = /(?:\/\s*|\[)(?:[pnuµmkMG]?(?:J|W|A|V|eV|C|T)|[kM]?[VA]\/m|m\/s)\]?(?:\s*\[[^\]]*\])?$/;
/** CST exports any curve as a complex one. A count is its real part, or its magnitude. */
const PARTS = {
  count:
    "re|real(?:teil)?|r[eé]el(?:le)?|reale|mag(?:nitude)?|abs|betrag|module?|m[oó]dulo|amplitude|linear|[实実]部|幅度",
  rest: String.raw`im|imm?ag\p{L}*|phase?|fase|arg|angle|winkel|фаза|мним\p{L}*|虚部|相位|位相`,
};
const [COUNT_PART, REST_PART] = [PARTS.count, PARTS.rest].map(
  (words) => new RegExp(String.raw`(?<!\p{L})(?:${words})(?!\p{L})`, "iu"),
);
const LOGARITHMIC = /(?<!\p{L})(?:db[a-z]?|decibels?|log|ln|lg)(?!\p{L})/iu;

/** The titles in a line above a table. Those of CST hold single spaces, and are padded with more. */
export function titlesOf(line: string): string[] {
  const bare = line.replace(/^("?)#\s*/, "$1");
  const plain = bare.replace(/\([^()]*=[^()]*\)/g, "");
  if (bare.includes('"')) return fieldsOf(bare.replace(/"[ \t]+(?=")/g, '";'));
  const gap = [/\t+/, /;(?![^(]*\))/, / {2,}/, /,(?![^(]*\))/].find((separator) => separator.test(plain));
  const titles = gap ? bare.split(gap) : (/^(\S+ ?(?:\/ ?\S+|[([]\S+[)\]])) (.+)$/.exec(bare)?.slice(1) ?? [bare]);
  return titles.map((title) => title.trim()).filter(Boolean);
}

export function isTime(title: string): boolean {
  return timeUnitNs(title) !== undefined;
}

/** What a curve is, without its parameters and its unit. */
export function curveName(title: string): string {
  return title.replace(/\s*(?:[([].*|\/.*)/, "") || title;
}

export function isPopulation(title: string): boolean {
  // A part may also be written as in "Re(Particles)".
  const name = COUNT_PART.test(curveName(title)) ? withoutParameters(title) : curveName(title);
  return POPULATION.test(name) && !isOtherQuantity(title) && !isTime(title) && !isOtherPart(title);
}

export function isOtherQuantity(title: string): boolean {
  return OTHER_QUANTITY.test(withoutParameters(title));
}

/** One word is no proof: "Copper, high field" names a run. So every word must fit, or else the unit. */
export function isSurelyOtherQuantity(title: string): boolean {
  const name = curveName(title);
  if (!OTHER_QUANTITY.test(name)) return false;
  if (PHYSICAL_UNIT.test(withoutParameters(title).trim())) return true;
  const words = name.replace(/(port|probe|monitor|signal)[\s_]*\d+/gi, "$1").match(/[\p{L}\d=]+/gu) ?? [];
  return words.every((word) => OF_A_RESULT.test(word) || (OTHER_QUANTITY.test(word) && !/[\d=]/.test(word)));
}

/** An imaginary part or a phase. A phase with a value is a setting of the run. */
export function isOtherPart(title: string): boolean {
  return REST_PART.test(withoutParameters(title).replace(/\p{L}+[\s_=:]*[-+]?\d/gu, ""));
}

/** A real part or a magnitude. */
export function isCountPart(title: string): boolean {
  return COUNT_PART.test(withoutParameters(title));
}

export function isLogarithmic(title: string): boolean {
  // A level in the title, as in "at 40 dBm", is no scale.
  return LOGARITHMIC.test(withoutParameters(title).replace(/\d\s*db/gi, ""));
}

function withoutParameters(title: string): string {
  return title.replace(/\([^()]*=.*\)/, "");
}
