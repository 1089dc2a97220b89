// The controls whose values are entries of the address.
import * as Inputs from "@observablehq/inputs";
import {quote} from "../../formats/input-error.js";
import {MAY_MARK_THOUSANDS} from "../../formats/text/fields.js";
import {formatCount} from "../../formats/text/format.js";
import {address, type Changes} from "../../query/selection/address.js";
import {NONE} from "../../query/selection/working-point.js";
import {axisLabel, NUMERIC_PARTICLE_COLUMNS} from "../../results/tables.js";
import type {Choices} from "./choices.js";
import {numberBox, typedNumber} from "./controls.js";
import {html} from "./html.js";

/** While its entry is not accepted, `value` is the usual one, and the view's result is hidden. */
export type Field<T> = HTMLElement & {readonly value: T};

interface FieldOptions<T> {
  label: string;
  /** The value without an entry. */
  usual: T | (() => T);
  /** Other entries to change with this one. It is asked before the change. */
  also?: (text: string) => Changes;
}

/** Begins the entry of a number box whose text is no number. */
const UNREADABLE = "?";
let menus = 0;

function now<T>(given: T | (() => T)): T {
  return given instanceof Function ? given() : given;
}

function field<T>(element: HTMLElement, get: () => T): Field<T> {
  return Object.defineProperty(element, "value", {get}) as Field<T>;
}

/** Each choice as the address has it, with its label if that differs. */
type Offered<T> = readonly (T | readonly [T, string])[];

interface MenuOptions<T> extends FieldOptions<T> {
  offered: Offered<T> | (() => Offered<T>);
  /** For an entry that several menus share: this one's part of it, and the entry with a new part. */
  part?: {of(entry: string): string | undefined; into(text: string): string};
}

/** What menus and radio buttons have in common. */
interface OneOf<T> {
  labels: () => Map<T, string>;
  /** What the address says, which need not be offered. */
  entry: () => T;
  value: () => T;
  choose: (text: string) => void;
  problem: () => string;
}

function oneOf<T extends string>(choices: Choices, key: string, options: MenuOptions<T>): OneOf<T> {
  const {label, usual, also, part} = options;
  const labels = (): Map<T, string> =>
    new Map(now(options.offered).map((item) => (typeof item === "string" ? [item, item] : item)));
  const entry = (): T => {
    const text = choices.get(key);
    return ((text && part ? part.of(text) : text) ?? now(usual)) as T;
  };
  return {
    labels,
    entry,
    value: (): T => (labels().has(entry()) ? entry() : now(usual)),
    choose: (text: string): void =>
      choices.set({...also?.(text), [key]: part ? part.into(text) : text === now(usual) ? "" : text}),
    problem: (): string =>
      labels().has(entry())
        ? ""
        : `The address has ${quote(entry())} for “${label}”, which is not offered. Choose again.`,
  };
}

export function menu<T extends string>(choices: Choices, key: string, options: MenuOptions<T>): Field<T> {
  const {labels, entry, value, choose, problem} = oneOf(choices, key, options);
  const select = html<HTMLSelectElement>`<select id=${`mp-menu-${++menus}`}></select>`;
  select.addEventListener("input", () => choose(select.value));
  let listed: string | undefined;
  choices.bind(() => {
    const items = [...labels()];
    if (listed !== (listed = items.join()))
      select.replaceChildren(...items.map(([own, text]) => new Option(text, own)));
    [select.value, select.ariaInvalid] = [entry(), String(problem() !== "")];
    return problem();
  });
  return field(html`<span class="mp-menu"><label for=${select.id}>${options.label}</label>${select}</span>`, value);
}

export function radios<T extends string>(choices: Choices, key: string, options: MenuOptions<T>): Field<T> {
  const {labels, entry, value, choose, problem} = oneOf(choices, key, options);
  const form = Inputs.radio([...labels().keys()], {label: options.label, format: (own) => String(labels().get(own))});
  form.addEventListener("input", () => choose(form.value));
  choices.bind(() => {
    form.value = entry();
    return problem();
  });
  return field(html`<span class="mp-group">${form}</span>`, value);
}

export function toggle(choices: Choices, key: string, {label, usual}: FieldOptions<boolean>): Field<boolean> {
  const textOf = (isOn: boolean): string => (isOn ? "on" : "off");
  const {value, choose, problem} = oneOf(choices, key, {
    label,
    offered: ["on", "off"],
    usual: () => textOf(now(usual)),
  });
  const form = Inputs.toggle({label});
  form.addEventListener("input", () => choose(textOf(form.value)));
  choices.bind(() => {
    form.value = value() === "on";
    return problem();
  });
  return field(html`<span class="mp-group">${form}</span>`, () => value() === "on");
}

export function columnMenu(choices: Choices, key: string, options: FieldOptions<string>): Field<string> {
  const offered = NUMERIC_PARTICLE_COLUMNS.map((column) => [column.name, axisLabel(column)] as const);
  return menu(choices, key, {...options, offered});
}

interface NumberOptions<T> extends FieldOptions<T> {
  /** Both ends are allowed. */
  limits?: readonly [least: number, most: number];
  isPositive?: boolean;
  isWhole?: boolean;
  /** What an empty box means. Without it, a number is required. */
  placeholder?: string;
  /** A further demand on the number, to follow the box's label, if it is not met. */
  check?: (value: number) => string | undefined;
  /** Adds a slider, over `limits` unless it has its own range. Without a step it gives three digits. */
  slider?: {range?: readonly number[]; step?: number; label?: string};
  /** For an entry that is more than the number. */
  text?: {toBox(entry: string): string; toEntry(typed: string): string};
}

function demandOf(text: string, options: NumberOptions<unknown>): string | undefined {
  const {limits, isPositive, isWhole, placeholder, check} = options;
  if (text === "" && placeholder !== undefined) return undefined;
  if (MAY_MARK_THOUSANDS.test(text.slice(UNREADABLE.length)) && text.startsWith(UNREADABLE))
    return "must have a point or no mark, since that comma may mark decimals or thousands";
  const value = text.trim() === "" ? NaN : Number(text);
  const isInside = (!limits || (value >= limits[0] && value <= limits[1])) && (!isPositive || value > 0);
  if (isInside && (isWhole ? Number.isInteger(value) : Number.isFinite(value))) return check?.(value);
  const ends = limits?.map((end) => (Number.isInteger(end) ? formatCount(end) : end));
  return `must be a ${isWhole ? "whole " : ""}number${ends ? ` from ${ends.join(" to ")}` : isPositive ? " above 0" : ""}`;
}

export function numberField<T extends number | undefined>(
  choices: Choices,
  key: string,
  options: NumberOptions<T>,
): Field<T extends number ? number : number | undefined> {
  const {label, usual, also, limits, placeholder = "", slider, text: codec} = options;
  const element = numberBox(label, placeholder);
  const box = element.querySelector("input") as HTMLInputElement;
  const shownText = (): string => {
    const entry = choices.get(key);
    if (entry === undefined) return String(now(usual) ?? "");
    return entry === NONE ? "" : entry.startsWith(UNREADABLE) ? entry : (codec?.toBox(entry) ?? entry);
  };
  const demand = (): string | undefined => (choices.get(key) ? demandOf(shownText(), options) : undefined);
  const value = (): number | undefined => (demand() ? now(usual) : shownText() ? Number(shownText()) : undefined);
  const enter = (text: string): void => {
    const emptied = now(usual) === undefined ? "" : NONE;
    const entry = text === "" ? emptied : text.startsWith(UNREADABLE) ? text : (codec?.toEntry(text) ?? text);
    choices.edit(key, {...also?.(text), [key]: entry});
  };

  let inBox: string | undefined;
  box.addEventListener("input", () => {
    const [typed, number] = [box.value.trim(), typedNumber(box.value)];
    enter((inBox = typed && (Number.isNaN(number) ? UNREADABLE + typed : String(number))));
  });
  const [low, high] = slider?.range ?? limits ?? [];
  const track =
    slider &&
    html<HTMLInputElement>`<input
      type="range"
      aria-label=${slider.label ?? `Slider: ${label}`}
      min=${low}
      max=${high}
      step=${slider.step ?? "any"}
    />`;
  track?.addEventListener("input", () =>
    enter(slider?.step ? track.value : String(Number(track.valueAsNumber.toPrecision(3)))),
  );
  const group = html`<span class="mp-group">${element}${track}</span>`;
  group.addEventListener("change", () => address.commit());

  choices.bind(() => {
    const [text, unmet] = [shownText(), demand()];
    // What is being typed is left alone, and with it the caret.
    if (text !== inBox) box.value = (inBox = text).startsWith(UNREADABLE) ? text.slice(1) : text;
    box.ariaInvalid = String(unmet !== undefined);
    if (track) track.value = String(Number(text) || low);
    return unmet && `“${label}” ${unmet}.`;
  });
  return field(group, value as () => never);
}
