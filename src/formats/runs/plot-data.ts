import {inputError, nameOf, quote} from "../input-error.js";
import {decode, lines, openText, type Line} from "../text/decode.js";
import {fieldsOf, isBrokenRow, isComment, isNumber, parseNumber} from "../text/fields.js";
import {NumberRows} from "../text/number-rows.js";
import {
  curveName,
  EXPORT_POPULATION,
  isCountPart,
  isLogarithmic,
  isOtherPart,
  isPopulation,
  isSurelyOtherQuantity,
  isTime,
  titlesOf,
} from "../text/titles.js";
import {withoutThousandsMarks} from "./counts.js";
import {addPoint, NS_PER_TIME_UNIT, timeUnitNs, type Curve, type Run, type TimeUnit} from "./curve.js";
import {assignmentsIn, evaluateAssignments} from "./parameters.js";

const PARAMETERS = /^"?#\s*parameters\s*=\s*\{(.*)\}/i;
const COUNTER = /^(?:#|i|no\.?|index|row|(?:time ?)?steps?|(?:rf )?(?:period|cycle)s?)?$/i;

/** One table of the file, with the lines above it. */
interface Block {
  opening: Line;
  assignments?: string[];
  titles?: {line: Line; names: string[]};
  firstRow?: Line;
}

export interface PlotOptions {
  /** The file's name says that it holds a population, so it needs no titles. */
  isNamedPopulation?: boolean;
  /** From the file's name, or its folder. */
  assignments?: string[];
  /** Of a curve without titles. CST writes those in the project's unit, which is ns in most. */
  timeUnit?: TimeUnit;
  warn?: (message: string) => void;
  /** Is told of each column that is not read, and may hold a run. */
  leaveOut?: (column: string) => void;
}

/** CST's Particle vs. Time in any layout of its export: one run per curve, numbered from 1. */
export function parsePlotData(bytes: Uint8Array, file: string, options: PlotOptions = {}): Run[] {
  const text = withoutThousandsMarks(openText(bytes, file), file);
  const blocks = findBlocks(text, file);
  const leftOut = new Set<string>();
  const curves = blocks.flatMap((block, index) => {
    if (isOtherPartOf(block, blocks)) return [];
    const own = text.subarray(0, blocks[index + 1]?.opening.start);
    const read = columnsOf(block, options).map((columns) => ({
      columns,
      curve: readCurve(own, block.firstRow, columns),
    }));
    const names = read[0].columns.hasTitles ? read[0].columns.names : [];
    const isComplex = names.some(isCountPart);
    for (const name of names)
      if (!isTime(name) && !isPopulation(name) && !(isComplex && isOtherPart(name))) leftOut.add(name);
    for (const column of doubtfulColumns(
      own,
      block,
      read.map(({columns}) => columns),
    ))
      options.leaveOut?.(column);
    return withoutOtherParts(read).map(({columns, curve}) => ({
      ...curve,
      parameters: evaluateAssignments([
        ...(options.assignments ?? []),
        ...assignmentsIn(columns.names[columns.population]),
        ...(block.assignments ?? []),
      ]),
    }));
  });
  if (curves.length === 0 && !options.isNamedPopulation)
    throw inputError(file, "the file holds no curve", EXPORT_POPULATION);
  if (leftOut.size > 0)
    options.warn?.(
      `${nameOf(file)}: these columns are no populations, and were not used: ${[...leftOut].slice(0, 8).map(quote).join(", ")}.`,
    );
  return curves.map((curve, index) => ({name: String(index + 1), file: nameOf(file), ...curve}));
}

/** The titles, or else the numbers, of the columns that are not read, and are not known to hold something else. */
function doubtfulColumns(text: Uint8Array, {firstRow}: Block, read: Columns[]): string[] {
  const [{names, hasTitles}] = read;
  if (!hasTitles) {
    if (!firstRow || names.length <= 2) return [];
    const rows = Array.from(lines(text.subarray(firstRow.start), firstRow.file), (line) =>
      fieldsOf(line.text).map(parseNumber),
    );
    // An imaginary part is all zeros, and a magnitude repeats the count.
    const isOwn = (column: number): boolean => rows.some((row) => row[column] > 0 && row[column] !== row[1]);
    return [...names.keys()].filter((column) => column > 1 && isOwn(column)).map((column) => String(column + 1));
  }
  const isOfReadRun = (name: string): boolean =>
    read.some(({population}) => assignmentsIn(names[population]).join() === assignmentsIn(name).join());
  const isKnown = (name: string): boolean =>
    isTime(name) ||
    COUNTER.test(name) ||
    isSurelyOtherQuantity(name) ||
    (isOfReadRun(name) && (isPopulation(name) || (isOtherPart(name) && names.some(isCountPart))));
  return names
    .filter((name, column) => !read.some(({population}) => population === column) && !isKnown(name))
    .map(quote);
}

/** An imaginary part or a phase may be a table of its own, beside the table with the count of the same run. */
function isOtherPartOf({titles, assignments}: Block, blocks: Block[]): boolean {
  const curves = titles?.names.filter((name) => !isTime(name)) ?? [];
  const isItsCount = (other: Block): boolean =>
    (!assignments || other.assignments?.join() === assignments.join()) &&
    (other.titles?.names ?? []).some((name) => isPopulation(name) && isCountPart(name));
  return curves.length > 0 && curves.every(isOtherPart) && blocks.some(isItsCount);
}

function findBlocks(text: Uint8Array, file: string): Block[] {
  const blocks: Block[] = [];
  for (const line of lines(text, file)) {
    let block = blocks.at(-1);
    const assignments = PARAMETERS.exec(line.text)?.[1].split(";");
    // A line that starts with a number is a row, though it may be a broken one.
    const startsWithNumber = /^"?[-+−]?[.,]?\d/.test(line.text) && isNumber(fieldsOf(line.text)[0]);
    const isRow = !isComment(line.text) && (startsWithNumber || isBrokenRow(fieldsOf(line.text)));
    const names = isRow || assignments ? [] : titlesOf(line.text);
    const isTitles =
      names.length > 1 &&
      (names.some(isTime) || (!block?.firstRow && /\p{L}/u.test(names[0]) && !block?.titles?.names.some(isTime)));
    if (assignments || ((isTitles || isRow) && !block) || (isTitles && block?.firstRow))
      blocks.push((block = {opening: line, assignments}));
    if (block && isTitles) block.titles = {line, names};
    if (block && isRow) block.firstRow ??= line;
    // Most files are one table, whose rows need not be looked at twice.
    if (isRow && block?.firstRow === line && !/[^-+\d\s.,;"e]|--/i.test(decode(text.subarray(line.start)))) break;
  }
  return blocks;
}

interface Columns {
  names: string[];
  time: number;
  population: number;
  unitNs: number;
  hasTitles: boolean;
}

/** A table may hold several curves side by side, each after its own time or after a common one. */
function columnsOf({opening, titles, firstRow}: Block, {isNamedPopulation, timeUnit = "ns"}: PlotOptions): Columns[] {
  const place = titles?.line ?? opening;
  const names = titles?.names ?? [];
  const scaled = names.find(isLogarithmic);
  if (scaled && !names.some((name) => isPopulation(name) && !isLogarithmic(name))) {
    const problem = `the curve ${quote(scaled)} is in dB or another logarithmic scale, and not a count`;
    throw inputError(place, problem, "Set the plot to its real part or its linear magnitude, and export it again");
  }
  if (!names.some(isTime)) {
    if (isNamedPopulation && !/[/([]/.test(names[0] ?? "")) {
      const extra = fieldsOf(firstRow?.text ?? "").slice(2);
      return [
        {
          names: ["the time", "the population", ...extra],
          time: 0,
          population: 1,
          unitNs: NS_PER_TIME_UNIT[timeUnit],
          hasTitles: false,
        },
      ];
    }
    const problem =
      names.length > 0
        ? `the curve is against ${quote(names[0])}, and not against a time with its unit`
        : 'the curve has no axis title with a unit of time, such as "Time / ns"';
    throw inputError(place, problem, EXPORT_POPULATION);
  }
  const curves = names.flatMap((name, population): Columns[] => {
    const before = names.findLastIndex((title, column) => column < population && isTime(title));
    const time = before < 0 ? names.findIndex(isTime) : before;
    const unitNs = timeUnitNs(names[time]) ?? 1;
    return isPopulation(name) && !isLogarithmic(name) ? [{names, time, population, unitNs, hasTitles: true}] : [];
  });
  if (curves.length > 0) return curves;
  const title = names.find((name) => !isTime(name)) ?? "";
  if (isPopulation(curveName(title)) && !isOtherPart(title)) {
    const problem = `the title ${quote(title)} names both particles and another quantity`;
    throw inputError(place, problem, 'If the curve counts all the particles, change its title to "Particles"');
  }
  const other = isOtherPart(title) ? title : curveName(title);
  throw inputError(place, `the curve is ${quote(other)}, not a number of particles`, EXPORT_POPULATION);
}

/** A magnitude repeats the real part before it. An imaginary part is all zeros, in whatever language it is titled. */
function withoutOtherParts<T extends {columns: Columns; curve: Curve}>(read: T[]): T[] {
  const titleOf = ({columns}: T): string => columns.names[columns.population];
  const stemOf = (one: T): string => titleOf(one).replace(/\s*[[(][^\d=[\]()]*[\])]$/, "");
  return read.filter((one, index) => {
    const before = read.slice(0, index).findLast((other) => stemOf(other) === stemOf(one));
    if (!before || titleOf(before) === titleOf(one)) return true;
    const {population} = one.curve;
    const isRepeat = isCountPart(titleOf(one)) && population.every((count, i) => count === before.curve.population[i]);
    return !isRepeat && population.some((count) => count > 0);
  });
}

function readCurve(text: Uint8Array, firstRow: Line | undefined, columns: Columns): Curve {
  const {names, time, population, unitNs, hasTitles} = columns;
  const curve: Curve = {timeNs: [], population: [], ...(!hasTitles && {lacksTimeUnit: true})};
  if (!firstRow) return curve;
  const rows = new NumberRows(text, firstRow, {names, needed: [time, population]});
  while (rows.next()) addPoint(curve, rows, rows.value(time) * unitNs, rows.value(population));
  return curve;
}

/** A run folder's `Particle vs. Time.txt`. Empty for a run that has not started. */
export function parsePopulation(bytes: Uint8Array, file: string, options: PlotOptions = {}): Curve {
  const runs = parsePlotData(bytes, file, {...options, isNamedPopulation: true});
  const problem = `a run has one population, but this file holds ${runs.length}`;
  if (runs.length > 1) throw inputError(file, problem, "Give the file itself as the input");
  const {timeNs = [], population = [], lacksTimeUnit} = runs.at(0) ?? {};
  return {timeNs, population, ...(lacksTimeUnit && {lacksTimeUnit})};
}
