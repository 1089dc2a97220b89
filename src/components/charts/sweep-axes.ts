import {extent} from "d3-array";
import {InputError, quote, suggest} from "../../formats/input-error.js";
import {formatNumber} from "../../formats/text/format.js";
import type {Cell} from "../../query/csv.js";
import type {StudyData} from "../../query/study-data.js";
import {
  chooseAxis,
  displayOf,
  distinctLevels,
  labelsOf,
  levelOf,
  parameterAxis,
  variedParameters,
} from "../../results/scan.js";
import type {ScanAxis} from "../../results/summary.js";
import {axisLabel, type Naming} from "../../results/tables.js";
import {formatLevel} from "../../results/words/levels.js";
import {bandSpans, type Span} from "./bands.js";
import {columnFor} from "./chart.js";
import {type WorkingPoint, workingPointAt} from "./working-point.js";

export const MEASURES = {
  alpha: {column: "alpha_per_ns", label: "Growth rate α", unit: "1/ns", neutral: 0},
  gain: {column: "gain_per_period", label: "Gain per RF period", neutral: 1},
  "final-population": {column: "final_population", label: "Final population", neutral: undefined},
} as const;

export type Measure = keyof typeof MEASURES;

export interface Quantity extends Naming {
  /** Of a text parameter: the text of the values 1, 2, and so on. */
  labels?: string[];
  /** Each run's value in that unit, in the order of the study's runs. */
  valuesOf(study: StudyData): (number | null)[];
}

const BUILT_IN = new Map<string, ScanAxis>([
  ["field", {kind: "field"}],
  ["power", {kind: "power"}],
  ["run", {kind: "run"}],
]);

function nameOf(axis: ScanAxis): string {
  return axis.kind === "parameter" ? axis.name : axis.kind;
}

/** What the studies scan, if it is the same. */
function commonAxis(studies: StudyData[]): ScanAxis | undefined {
  const [first, ...others] = studies.map(({summary}) => (summary.kind === "sweep" ? summary.axis : undefined));
  return others.every((axis) => axis && first && nameOf(axis) === nameOf(first) && axis.kind !== "run")
    ? first
    : undefined;
}

/** The working points in the unit of the chart, if that is against the scanned quantity. */
export function workingPointsOf(studies: StudyData[], name = quantityNames(studies)[0]): WorkingPoint[] {
  const axis = commonAxis(studies);
  if (!axis || nameOf(axis) !== name || (axis.kind !== "field" && axis.kind !== "power")) return [];
  const quantity = axis.kind;
  const points = studies.flatMap(({summary}) => {
    if (summary.kind !== "sweep" || !summary.margin) return [];
    const {operating: value, requiredDb} = summary.margin;
    const written = formatLevel({quantity, value});
    return workingPointAt(value / displayOf(axis).perUnit, quantity, written, requiredDb);
  });
  return [...new Map(points.map((point) => [point.label, point])).values()];
}

/** The bands of a sweep in the unit of the chart, if that is against the scanned quantity. */
export function bandsOf(study: StudyData, name = quantityNames([study])[0]): Span[] {
  const {summary, overview} = study;
  if (summary.kind !== "sweep") return [];
  const {axis, bands} = summary;
  if (nameOf(axis).toLowerCase() !== name.toLowerCase() || axis.kind === "run" || labelsOf(axis)) return [];
  const [first = 0, last = 0] = extent(overview.runs, (run, i) => levelOf(run, axis, i));
  const place = (level: number): number => level / displayOf(axis).perUnit;
  const stripes = bands
    .filter(({lower, upper}) => lower.inside.level === upper.inside.level)
    .map(({lower}) => place(lower.inside.level))
    .map((x) => ({x1: x, x2: x, isCertain: true, isOneLevel: true}));
  return [...bandSpans(bands, [first, last], place), ...stripes];
}

/** What the runs can be drawn against. The scanned quantity comes first. */
export function quantityNames(studies: StudyData[]): string[] {
  const runs = studies.flatMap(({overview}) => overview.runs);
  const main = commonAxis(studies) ?? chooseAxis(runs);
  const physical = (["field", "power"] as const).filter((kind) => distinctLevels(runs, {kind}) > 0);
  const repeatsPhysical = (name: string): boolean =>
    physical.some((kind) =>
      runs.every((run, i) => levelOf(run, {kind}, i) === levelOf(run, {kind: "parameter", name}, i)),
    );
  const parameters = variedParameters(runs).filter((name) => !repeatsPhysical(name));
  return [...new Set([nameOf(main), ...physical, ...parameters])];
}

/** `field`, `power`, `run` or a parameter's name; the scanned quantity when absent. */
export function quantityOf(studies: StudyData[], name = quantityNames(studies)[0]): Quantity {
  const runs = studies.flatMap(({overview}) => overview.runs);
  const parameters = new Set(runs.flatMap((run) => Object.keys(run.parameters)));
  const parameter = [...parameters].find((known) => known.toLowerCase() === name.toLowerCase());
  const axis = BUILT_IN.get(name) ?? (parameter === undefined ? undefined : parameterAxis(runs, parameter));
  if (!axis)
    throw new InputError(`The runs have no quantity ${quote(name)}. ${suggest(name, quantityNames(studies))}.`);
  const common = commonAxis(studies);
  const {perUnit, ...naming} = displayOf(common && nameOf(common) === nameOf(axis) ? common : axis);
  return {
    ...naming,
    labels: labelsOf(axis),
    valuesOf: ({overview}) =>
      overview.runs.map((run, i) => levelOf(run, axis, i)).map((level) => (level === null ? null : level / perUnit)),
  };
}

/** The quantities that vary in their own right, rather than following the scanned one. */
export function secondQuantityNames(studies: StudyData[]): string[] {
  const [main, ...others] = quantityNames(studies);
  const valuesOf = (name: string): (number | null)[] =>
    studies.flatMap((study) => quantityOf(studies, name).valuesOf(study));
  const levels = valuesOf(main);
  const pairs = (name: string): number => new Set(valuesOf(name).map((value, i) => `${levels[i]} ${value}`)).size;
  return others.filter((name) => pairs(name) > new Set(levels).size).sort((a, b) => pairs(b) - pairs(a));
}

/** Values that span decades without zero read best on a logarithmic axis. */
export function wantsLog(values: number[]): boolean {
  const sorted = [...new Set(values)].sort((a, b) => a - b);
  const [low, middle, high] = [sorted[0], sorted[sorted.length >> 1], sorted[sorted.length - 1]];
  return low > 0 && high > 20 * low && middle < high / 4;
}

export function formatValue({labels}: Quantity, value: number | null, digits = 4): string {
  return value === null ? "unknown" : (labels?.[value - 1] ?? formatNumber(value, digits));
}

/** The text that a value stands for, or else the number. */
export function cellOf({labels}: Quantity, value: number | null): string | number | null {
  return value === null ? null : (labels?.[value - 1] ?? value);
}

/** A value as a column of a chart's `data`. */
export function valueColumn(quantity: Quantity, value: number | null): Record<string, Cell> {
  return {[columnFor(axisLabel(quantity))]: cellOf(quantity, value)};
}

/** What an axis of texts needs in place of numbers. */
export function textTicks({labels}: Quantity): {ticks?: number[]; tickFormat?: (value: number) => string} {
  return labels ? {ticks: labels.map((_, i) => i + 1), tickFormat: (value) => labels[value - 1]} : {};
}
