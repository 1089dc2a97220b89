import type {Line} from "./text/decode.js";
import {fieldsOf, isComment, parseNumber} from "./text/fields.js";
import {titlesOf} from "./text/titles.js";

/** What a column of a yield table holds, by its title. */
export type Role =
  | {kind: "energy"; evPerUnit: number | undefined}
  | {kind: "angle"; degreesPerUnit: number}
  | {kind: "total"; angleDeg?: number}
  | {kind: "secondary" | "backscattered" | "foreign" | "other"};

const ENERGY = /energ|voltage|(?<![a-z])(?:e?[km]?ev|kv)(?![a-z])|^e_?[p0i]?$/i;
const ANGLE = /angle|theta|θ|incidence|tilt|^aoi\b/i;
/** Columns that stand beside a yield curve, and whose titles hold the same words. */
const BESIDE = /(?<![a-z])err|uncert|std|deviation|±|\+\/-|(?:sigma|σ)[_(]\s*(?:se+y|te+y|yield)|spread|azimuth/i;
const BACKSCATTERED = /back\W?scat|elastic|rediffus|reflect|(?<![a-z])(?:bse?y?|ebe+y|eta)(?![a-z])|η/i;
const TOTAL =
  /^total$|total.*(?:yield|se+y|emission|coeff)|(?:yield|se+y|delta).*(?:tot|incl)|(?<![a-z])(?:te+y|sigma)(?![a-z])|σ/i;
const YIELD = /yield|(?<![a-z])se+y|delta|δ|per (?:incident|impact|primary)/i;
/** Quantities that lie in the same folders as yield curves. */
const FOREIGN =
  /spectr|distribution|pdf|probab|dn ?\/ ?de|count|intensity|histogram|impacts|(?<!(?:incident|primary) )particles|current|time|freq|emission energ|emitted/i;
/** A yield is also measured against these. */
const OTHER_AXIS = /^(?:electron )?(?:dose|fluence|temperature|thickness)\b/i;
/** Scales that would be misread as plain energies and angles from the normal. */
const OTHER_SCALE = /^(?:log|ln\b|cos|sin)|grazing|glancing|[[(]\s*(?:J|meV)\s*[\])]/i;
const NUMBERED_ANGLE = /^([\d.,]+)$|([\d.,]+)[\s_]*[[(]?\s*(?:°|deg|rad)|(?:angle|theta|θ)[\s_=]*([\d.,]+)/i;
const TEMPERATURE = /[\d.,]+\s*(?:°|deg\w*)\s*[CF]\b/gi;
/** Anything longer is a sentence of a comment. */
const LONGEST_TITLE = 48;
const MOST_LINES_ABOVE = 3;

export function namesEnergy(text: string): boolean {
  return ENERGY.test(text);
}

/** Whether a column holds errors, or another value that belongs to a yield curve. */
export function standsBeside(title: string): boolean {
  return BESIDE.test(title);
}

function roleOf(text: string): Role {
  const title = text.replace(TEMPERATURE, "");
  const degreesPerUnit = /(?<![a-z])rad/i.test(title) ? 180 / Math.PI : 1;
  const angle = /^normal\b/i.test(title) ? 0 : parseNumber(NUMBERED_ANGLE.exec(title)?.slice(1).find(Boolean) ?? "");
  const isTotal = TOTAL.test(title) && !ENERGY.test(title);
  if (BESIDE.test(title)) return {kind: "other"};
  if (BACKSCATTERED.test(title) && !(isTotal && /\+|incl/i.test(title))) return {kind: "backscattered"};
  if (angle >= 0) return {kind: "total", angleDeg: angle * degreesPerUnit};
  if (isTotal) return {kind: "total"};
  if (YIELD.test(title)) return {kind: "secondary"};
  if (FOREIGN.test(title)) return {kind: "foreign"};
  if (ENERGY.test(title)) return {kind: "energy", evPerUnit: evPerUnitOf(title)};
  if (ANGLE.test(title)) return {kind: "angle", degreesPerUnit};
  return {kind: /secondar/i.test(title) ? "secondary" : "other"};
}

function evPerUnitOf(title: string): number | undefined {
  if (title.includes("MeV")) return 1e6;
  if (/ke?v(?![a-z])/i.test(title)) return 1000;
  return /ev(?![a-z])/i.test(title) ? 1 : undefined;
}

/** Whether the title of an energy or an angle names a scale that cannot be read. */
export function hasOtherScale(title: string): boolean {
  return OTHER_SCALE.test(title) && !title.includes("MeV");
}

/** The ways in which a line may be cut into titles. With single spaces, a title is a word, or ends in its key word. */
function cuts(line: string): string[][] {
  const bare = line.replace(/^("?)[#%]+\s*/, "$1");
  const unit = String.raw`(?:\s*[[(][^\])]*[\])]|\s*/\s*\w+|\s*(?:°|deg\b))?`;
  const words = bare.match(new RegExp(String.raw`[^\s[(]+${unit}`, "g")) ?? [];
  const phrases = bare.match(new RegExp(String.raw`(?=\S).{0,40}?(?:(?:energy|angle|yield)${unit}|[\])])`, "gi")) ?? [];
  return [titlesOf(bare), fieldsOf(bare), words, phrases.length > 2 ? phrases : []];
}

export interface Titles {
  line: Line;
  names: string[];
  roles: Role[];
}

/** The nearest line above a table that titles its columns. `columns` is the number of values in its first row. */
export function findYieldTitles(above: Line[], columns: number): Titles | undefined {
  const candidates = above
    .slice(-MOST_LINES_ABOVE)
    .reverse()
    .flatMap((line) =>
      cuts(line.text.slice(0, 2000)).map((names): Titles => ({line, names, roles: names.map(roleOf)})),
    );
  const hasEnergy = (roles: Role[]): boolean => roles.some(({kind}) => kind === "energy");
  const isAgainstOther = ([across, up]: Role[], names: string[]): boolean =>
    (across.kind === "angle" || OTHER_AXIS.test(names[0])) && ["total", "secondary"].includes(up.kind);
  const isTitled = ({roles, names}: Titles): boolean =>
    names.every(({length}) => length <= LONGEST_TITLE) &&
    (hasEnergy(roles) ||
      (roles.length === 2 && (roles.some(({kind}) => kind === "foreign") || isAgainstOther(roles, names))));
  // A column of remarks may be empty in the first row.
  const isWider = ({names, roles}: Titles): boolean =>
    !isComment(above[above.length - 1].text) && names.length > columns && hasEnergy(roles.slice(0, columns));
  return (
    candidates.filter(isTitled).find(({names}) => names.length === columns) ??
    candidates.slice(0, 1).filter(isTitled).find(isWider)
  );
}

const ANGLE_WORD = "(?:angle|theta|θ|incid[eé]n\\w*|aoi|tilt|winkel|[aá]ngulo|angolo)";
const ANGLE_IN_TEXT = new RegExp(
  String.raw`(?<![\d.,])(\d+(?:[.,]\d+)?)[\s_[(]*(?:[°º˚]|deg|grad)\p{L}*|${ANGLE_WORD}[^\d\n]{0,16}?[\s:=;,_](\d+(?:[.,]\d+)?)(?![\d.,]*\s*k?eV)°?`,
  "giu",
);

/** The first oblique angle that a table's name, comments or remarks mention. It may be that of anything in the setup. */
export function findAngleInRemarks(texts: string[]): {text: string; degrees: number} | undefined {
  return texts
    .flatMap((text) => [...text.slice(0, 2000).replace(TEMPERATURE, "").matchAll(ANGLE_IN_TEXT)])
    .map((match) => ({text: match[0], degrees: parseNumber(match[1] || match[2])}))
    .find(({degrees}) => degrees > 0 && degrees < 90);
}
