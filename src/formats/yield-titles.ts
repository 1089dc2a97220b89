import type {Line} from "./text/decode.js";
import {fieldsOf, isComment, parseNumber} from "./text/fields.js";
import {titlesOf} from "./text/titles.js";

/** What a column of a yield table holds, by its title. */
export type Role =
  | {kind: "energy"; evPerUnit: number | undefined}
  | {kind: "angle"; degreesPerUnit: number}
  | {kind: "total"; angleDeg?: number}
  | {kind: "secondary" | "backscattered" | "foreign" | "other"};

const ENERGY = /energ|(?<![a-z])k?ev(?![a-z])|^e_?[p0i]?$/i;
const ANGLE = /angle|theta|θ|incidence/i;
const UNCERTAINTY = /err|uncert|std|deviation|±|\+\/-/i;
const BACKSCATTERED = /back|elastic|rediffus|reflect|(?<![a-z])(?:bse?y?|ebe+y|eta)(?![a-z])|η/i;
const TOTAL = /total|(?<![a-z])(?:te+y|sigma)(?![a-z])|σ/i;
const YIELD = /yield|(?<![a-z])se+y|delta|δ/i;
/** Quantities that lie in the same folders as yield curves. */
const FOREIGN =
  /spectr|distribution|pdf|probab|dn ?\/ ?de|count|intensity|histogram|impacts|particles|current|time|freq|emission energ|emitted/i;
const NUMBERED_ANGLE = /^([\d.,]+)$|([\d.,]+)[\s_]*[[(]?\s*(?:°|deg)|(?:angle|theta|θ)[\s_=]*([\d.,]+)/i;
/** Anything longer is a sentence of a comment. */
const LONGEST_TITLE = 48;
const MOST_LINES_ABOVE = 3;

export function namesEnergy(text: string): boolean {
  return ENERGY.test(text);
}

function roleOf(title: string): Role {
  const angleDeg = parseNumber(NUMBERED_ANGLE.exec(title)?.slice(1).find(Boolean) ?? "");
  if (UNCERTAINTY.test(title)) return {kind: "other"};
  if (BACKSCATTERED.test(title)) return {kind: "backscattered"};
  if (angleDeg >= 0) return {kind: "total", angleDeg};
  if (TOTAL.test(title) && !ENERGY.test(title)) return {kind: "total"};
  if (YIELD.test(title)) return {kind: "secondary"};
  if (FOREIGN.test(title)) return {kind: "foreign"};
  if (ENERGY.test(title))
    return {kind: "energy", evPerUnit: /kev/i.test(title) ? 1000 : /ev/i.test(title) ? 1 : undefined};
  if (ANGLE.test(title)) return {kind: "angle", degreesPerUnit: /rad/i.test(title) ? 180 / Math.PI : 1};
  return {kind: /secondar/i.test(title) ? "secondary" : "other"};
}

/** The ways in which a line may be cut into titles. With single spaces, a title is a word, or ends in its key word. */
function cuts(line: string): string[][] {
  const bare = line.replace(/^("?)[#%]+\s*/, "$1");
  const unit = String.raw`(?:\s*[[(][^\])]*[\])]|\s*/\s*\w+|\s*(?:°|deg\b))?`;
  const words = bare.match(new RegExp(String.raw`[^\s[(]+${unit}`, "g")) ?? [];
  const phrases = bare.match(new RegExp(String.raw`(?=\S).{0,40}?(?:energy|angle|yield)${unit}`, "gi")) ?? [];
  return [titlesOf(bare), fieldsOf(bare), words, phrases.length > 2 ? phrases : []];
}

export interface Titles {
  line: number;
  names: string[];
  roles: Role[];
}

/** The nearest line above a table that titles its columns. `columns` is the number of values in its first row. */
export function findYieldTitles(above: Line[], columns: number): Titles | undefined {
  const candidates = above
    .slice(-MOST_LINES_ABOVE)
    .reverse()
    .flatMap(({text, line}) =>
      cuts(text.slice(0, 2000)).map((names): Titles => ({line, names, roles: names.map(roleOf)})),
    );
  const hasEnergy = (roles: Role[]): boolean => roles.some(({kind}) => kind === "energy");
  const isTitled = ({roles, names}: Titles): boolean =>
    names.every(({length}) => length <= LONGEST_TITLE) &&
    (hasEnergy(roles) || (roles.length === 2 && roles.some(({kind}) => kind === "foreign")));
  // A column of remarks may be empty in the first row.
  const isWider = ({names, roles}: Titles): boolean =>
    !isComment(above[above.length - 1].text) && names.length > columns && hasEnergy(roles.slice(0, columns));
  return (
    candidates.filter(isTitled).find(({names}) => names.length === columns) ??
    candidates.slice(0, 1).filter(isTitled).find(isWider)
  );
}
