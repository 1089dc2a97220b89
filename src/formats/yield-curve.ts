import {groups, sum} from "d3-array";
import {inputError, InputError, nameOf, quote} from "./input-error.js";
import {withoutRoundingNoise} from "./runs/parameters.js";
import {decode, lines, openText, type Line} from "./text/decode.js";
import {
  detectSeparator,
  fieldsOf,
  isBrokenRow,
  isComment,
  isNumber,
  MAY_MARK_THOUSANDS,
  parseNumber,
} from "./text/fields.js";
import {formatNumber} from "./text/format.js";
import {refuseImplausible} from "./yield-shape.js";
import {
  findAngleInRemarks,
  findYieldTitles,
  hasOtherScale,
  namesEnergy,
  standsBeside,
  type Role,
  type Titles,
} from "./yield-titles.js";

/** Secondaries per impact at one angle from the normal, by ascending impact energy. */
export interface YieldCurve {
  angleDeg: number;
  energiesEv: number[];
  yields: number[];
}

interface Row extends Line {
  fields: string[];
}

/** Which columns hold what. The yield of a series is the sum of its columns. */
interface Layout {
  energy: number;
  /** Undefined if the file does not say. */
  evPerUnit: number | undefined;
  angle?: {column: number; degreesPerUnit: number};
  series: {columns: number[]; angleDeg: number}[];
  /** The most values that a row may hold. */
  width: number;
  /** A total yield and one of its parts, which cannot be larger. */
  part?: {total: number; column: number};
}

interface Point {
  energyEv: number;
  angleDeg: number;
  value: number;
  row: Row;
}

const LARGEST_YIELD = 50;
/** No surface has this yield at an energy of 0, so in a first row it is an angle. */
const LEAST_ANGLE_DEG = 3;
const LAYOUT = "Give two columns, the impact energy in eV and the yield, or give each column a title";

/** A yield table in any layout of docs/formats.md, as one curve per angle, by ascending angle. */
export function parseYieldTable(
  bytes: Uint8Array,
  file: string,
  warn: (message: string) => void = () => {},
): YieldCurve[] {
  const {above, rows, comments} = splitTable(bytes, file);
  // The first row may lack its SEY.
  const titles = findYieldTitles(above, Math.max(2, rows[0].fields.length));
  if (titles) refuseBrokenRow(above.slice(above.indexOf(titles.line) + 1));
  const angles = titles ? undefined : anglesIn(rows[0]);
  const layout = titles ? titledLayout(titles) : plainLayout(rows[0], angles);
  layout.evPerUnit ??= above.some(({text}) => /(?:[[(/_#:=]|\bin|^)\s*keV\b/i.test(text)) ? 1000 : undefined;

  const points = readPoints(rows.slice(angles ? 1 : 0), layout);
  const curves = groups(points, ({angleDeg}) => angleDeg)
    .sort(([a], [b]) => a - b)
    .map(([angleDeg, own]) => curveOf(angleDeg, own, file));
  if (curves.length === 0) throw tooShort(file);
  const widestDeg = curves[curves.length - 1].angleDeg;
  if (widestDeg > 0 && widestDeg <= LEAST_ANGLE_DEG) {
    const problem = `the angles do not seem to be in degrees: the largest is ${formatNumber(widestDeg)}`;
    throw inputError(file, problem, 'Give them in degrees from the normal, or put "(rad)" into their title');
  }
  refuseImplausible(curves[0], layout.evPerUnit !== undefined, file);
  const ignored = titles?.names.filter(
    (name, column) =>
      titles.roles[column].kind === "other" &&
      !standsBeside(name) &&
      !layout.series.some(({columns}) => columns.includes(column)) &&
      mayBeYields(rows.map(({fields}) => parseNumber(fields[column] ?? ""))),
  );
  if (ignored?.length) {
    warn(
      `${nameOf(file)}: these columns were not used: ${ignored.slice(0, 8).map(quote).join(", ")}. If one is the SEY of another surface, give it a file of its own.`,
    );
  }
  const hasAngle = layout.angle || widestDeg > 0 || titles?.roles.some((role) => "angleDeg" in role);
  const remarks = [
    nameOf(file),
    ...above.map(({text}) => text),
    ...rows.map(({fields}) => fields.filter((field) => !isNumber(field)).join(" ")),
  ];
  const angle = hasAngle ? undefined : findAngleInRemarks([...remarks, ...comments]);
  if (angle) {
    warn(
      `${nameOf(file)} mentions ${quote(angle.text)}, but its curve is read as one for normal incidence. If it was measured at that angle, title its column "${angle.degrees} [deg]".`,
    );
  }
  return curves;
}

/** A row's number is whole, and a setting of the measurement is constant. */
function mayBeYields(column: number[]): boolean {
  const values = column.filter((value) => !Number.isNaN(value));
  return (
    new Set(values).size > 1 &&
    !values.every(Number.isInteger) &&
    values.every((value) => value >= 0 && value <= LARGEST_YIELD)
  );
}

function tooShort(file: string): InputError {
  return inputError(file, "a yield curve needs two points or more", LAYOUT);
}

function lacksYield(row: Line): InputError {
  return inputError(
    row,
    `the row ${quote(row.text)} has an energy, but its SEY is empty`,
    "Fill in the SEY, or remove the row",
  );
}

/** A damaged first row does not look like a row, and would be passed over with the titles. */
function refuseBrokenRow(belowTitles: Line[]): void {
  const broken = belowTitles.find(
    ({text}) => !isComment(text) && !namesEnergy(text) && text.split(/[\s,;]/).some((word) => parseNumber(word) >= 0),
  );
  if (broken) throw inputError(broken, `${quote(broken.text)} is not an energy and a yield`, LAYOUT);
}

function splitTable(bytes: Uint8Array, file: string): {above: Line[]; rows: Row[]; comments: string[]} {
  const opened = openText(bytes, file);
  const all = [...lines(opened, file)];
  const isCount = ({text}: Line): boolean => /^\d+[\s,;]*$/.test(text);
  const isRow = (line: Line): boolean => {
    const fields = fieldsOf(line.text);
    const numbers = fields.filter(isNumber).length;
    if (isComment(line.text) || isCount(line) || fields.some(namesEnergy)) return false;
    return /^[\d.,]+(?:$|[\s;,])/.test(line.text) || isBrokenRow(fields) || (numbers >= 2 && !/[:=]/.test(line.text));
  };
  const first = all.findIndex(isRow);
  if (first < 0) throw tooShort(file);
  const rows = all
    .slice(first)
    .filter(({text}) => !isComment(text))
    .map((line) => ({...line, fields: fieldsOf(line.text)}));

  // Some programs first write the numbers of rows and columns.
  if (rows.length > 3 && rows[0].fields.join() === `${rows.length - 1},${rows[1].fields.length}`) rows.shift();

  const above = all.slice(0, first);
  const count = above.findLast(isCount);
  if (count && parseInt(count.text) !== rows.length) {
    const lone = above[above.findLastIndex((line) => line.line < count.line && !isCount(line)) + 1];
    const hasCell = /^ *\d+ *[\t,;]/.test(decode(opened.subarray(lone.start, lone.start + 40)));
    const isUnderTitles = above.some((line) => line.line < lone.line && namesEnergy(line.text));
    // A spreadsheet also pads a count with an empty cell, but an energy is in order with the next one.
    const [next, last] = [rows[0], rows[rows.length - 1]].map(({fields}) => parseNumber(fields[0]));
    const isInOrder = (next - parseInt(lone.text)) * (last - next) >= 0;
    if ((hasCell || isUnderTitles) && isInOrder) throw lacksYield(lone);
    const problem = `this line announces ${parseInt(count.text)} points, but ${rows.length} follow`;
    throw inputError(
      count,
      problem,
      "Check that the file is whole. If this is an energy, add its SEY. Or remove the line",
    );
  }
  const comments = all.slice(first).flatMap(({text}) => (isComment(text) ? text : []));
  return {above: above.filter((line) => !isCount(line)), rows, comments};
}

/** The angles of a first row that holds a dummy 0 and then one angle per column. */
function anglesIn({fields}: Row): number[] | undefined {
  const [dummy, ...angles] = fields.map((field, column) => (column === 0 && field === "" ? 0 : parseNumber(field)));
  const last = angles.at(-1) ?? NaN;
  const isAscending = angles.every((angle, i) => angle <= 90 && (i === 0 ? angle >= 0 : angle > angles[i - 1]));
  // "0,0" may also be a point. Leaving it out is safe, since the curve is then unknown below its next point.
  return dummy === 0 && isAscending && (last === 0 || last > LEAST_ANGLE_DEG) ? angles : undefined;
}

function plainLayout(row: Row, angles: number[] | undefined): Layout {
  if (!angles && row.fields.length > 2) {
    const problem = `the table has ${row.fields.length} columns, and no titles say what they hold`;
    throw inputError(row, problem, `${LAYOUT}. A row of angles holds a 0, and then the degrees in rising order`);
  }
  const series = (angles ?? [0]).map((angleDeg, i) => ({columns: [i + 1], angleDeg}));
  return {energy: 0, evPerUnit: undefined, series, width: series.length + 1};
}

function titledLayout({roles, names, line}: Titles): Layout {
  const columnsOf = (kind: Role["kind"]): number[] => [...roles.keys()].filter((column) => roles[column].kind === kind);
  const atWall = columnsOf("energy").filter((column) => /landing|impact/i.test(names[column]));
  const energies = atWall.length > 0 ? atWall : columnsOf("energy");
  const [[energy = 0], [angle]] = [energies, columnsOf("angle")];
  const [energyRole, angleRole] = [roles[energy], roles[angle] as Role | undefined];

  const byAngle = roles.flatMap((role, column) =>
    role.kind === "total" && role.angleDeg !== undefined ? {columns: [column], angleDeg: role.angleDeg} : [],
  );
  // Beside the energy alone, a column may be titled by its material.
  const unnamed = roles.length === 2 && roles[1 - energy].kind === "other" ? [1 - energy] : [];
  const main = [columnsOf("total"), columnsOf("secondary"), unnamed].find(({length}) => length > 0) ?? [];
  if (main.length === 0 || energyRole.kind !== "energy") {
    const problem = `this is not a yield curve, but a spectrum or another table: its columns are ${names.slice(0, 4).map(quote).join(", ")}`;
    const remedy = 'Give the secondaries per impact against the impact energy, with titles such as "energy_eV,yield"';
    throw inputError(line, problem, remedy);
  }
  const both = ([one, other]: number[]): string => `the columns ${quote(names[one])} and ${quote(names[other])} both`;
  if (energies.length > 1)
    throw inputError(line, `${both(energies)} hold an energy`, "Keep only one column of impact energies");
  const scaled = [energy, ...columnsOf("angle")].find((column) => hasOtherScale(names[column]));
  if (scaled !== undefined) {
    const remedy = "Give energies in eV, and angles in degrees from the normal";
    throw inputError(line, `the scale of ${quote(names[scaled])} cannot be read`, remedy);
  }
  const parts = [...columnsOf("secondary"), ...columnsOf("backscattered")];
  const rivals = byAngle.length > 0 && parts.length > 0 ? [...parts, ...main] : main;
  if (rivals.length > Math.max(1, new Set(byAngle.map(({angleDeg}) => angleDeg)).size)) {
    const remedy = "Give each surface a file of its own, or one column of total yield per angle, titled like 45°";
    throw inputError(line, `${both(rivals)} hold a yield`, remedy);
  }
  const columns = roles[main[0]].kind === "secondary" ? [...main, ...columnsOf("backscattered")] : main;
  return {
    energy,
    evPerUnit: energyRole.evPerUnit,
    angle: angleRole?.kind === "angle" ? {column: angle, degreesPerUnit: angleRole.degreesPerUnit} : undefined,
    series: byAngle.length > 0 ? byAngle : [{columns, angleDeg: 0}],
    width: roles.at(-1)?.kind === "other" && unnamed.length === 0 ? Infinity : roles.length,
    part: roles[main[0]].kind === "total" && parts.length > 0 ? {total: main[0], column: parts[0]} : undefined,
  };
}

function readPoints(rows: Row[], {energy, evPerUnit = 1, angle, series, width, part}: Layout): Point[] {
  const lastEvByAngle = new Map<string | undefined, number>();
  return rows.flatMap((row) => {
    const {fields, text} = row;
    const refuse = (problem: string, remedy = LAYOUT): InputError => inputError(row, problem, remedy);
    const numberAt = (column: number): number => {
      const value = parseNumber(fields[column] ?? "");
      if (value >= 0 && fields.length <= width) return value;
      if (column !== energy && column !== angle?.column && !fields[column]) throw lacksYield(row);
      throw refuse(`${quote(text)} is not an energy and a yield`);
    };
    const energyEv = withoutRoundingNoise(numberAt(energy) * evPerUnit);
    // "1,500" after 900 is no 1.5 eV.
    const ownAngle = angle && fields[angle.column];
    const lastEv = lastEvByAngle.get(ownAngle) ?? 0;
    if (MAY_MARK_THOUSANDS.test(fields[energy].replace(".", ",")) && energyEv < lastEv / 20) {
      throw refuse(`the mark in ${quote(fields[energy])} may be for thousands`, "Write it with no mark");
    }
    lastEvByAngle.set(ownAngle, energyEv);
    // "sigma" is the total yield to some, and the error to others.
    if (part && numberAt(part.total) < parseNumber(fields[part.column] ?? "") / 2) {
      const problem = `column ${part.total + 1} is titled as the total yield, but is far below column ${part.column + 1}`;
      throw refuse(problem, 'If it is an error, put "error" into its title');
    }
    // Where spaces separate, a missing value would shift the others.
    const mayHaveGaps = series.length > 1 && detectSeparator(text) !== " ";
    return series
      .filter(({columns}) => !mayHaveGaps || fields[columns[0]])
      .map((one) => {
        const value = sum(one.columns, numberAt);
        const angleDeg = angle ? numberAt(angle.column) * angle.degreesPerUnit : one.angleDeg;
        if (value > LARGEST_YIELD) throw refuse(`a yield of ${value} is higher than that of any surface`);
        if (angleDeg > 90.1)
          throw refuse(`the angle ${formatNumber(angleDeg)}° is above 90°`, "Give angles from the normal");
        return {energyEv, angleDeg, value, row};
      });
  });
}

function curveOf(angleDeg: number, points: Point[], file: string): YieldCurve {
  const energies = new Set(points.map(({energyEv}) => energyEv)).size;
  if (energies < 2) throw tooShort(file);
  // Points taken from a picture come in any order, but a second sweep of the energies is another curve.
  const restart = points.find(
    ({energyEv}, i) => i > 1 && energyEv === points[0].energyEv && energyEv !== points[i - 1].energyEv,
  );
  if (restart) throw inputError(restart.row, "a second curve begins here", "Give each curve a file of its own");
  if (points.length >= 2 * energies)
    throw inputError(file, "each energy has several yields", "Give each curve a file of its own, or their mean");
  const sorted = points.toSorted((a, b) => a.energyEv - b.energyEv);
  return {angleDeg, energiesEv: sorted.map(({energyEv}) => energyEv), yields: sorted.map(({value}) => value)};
}
