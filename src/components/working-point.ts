import {withoutRoundingNoise} from "../formats/runs/parameters.js";
import type {Study} from "../query/selection/study.js";
import {readEntry, WORKING_POINT_KEYS} from "../query/selection/working-point.js";
import {displayOf} from "../results/scan.js";
import {hasPredictedVerdict, levelAt, ownLevelOf, scaleOf} from "../results/thresholds.js";
import {unitFor} from "../results/words/levels.js";
import {type Operating, SETTING_READERS} from "../settings/settings.js";
import {Choices} from "./widgets/choices.js";
import {type Field, numberField} from "./widgets/fields.js";
import {html} from "./widgets/html.js";
import {mount, nothing} from "./widgets/mount.js";
import {addStyle} from "./widgets/style.js";
import css from "./working-point.css";

addStyle(css);

/** What the control offers: a range of fields or powers, in a unit that keeps them short. */
interface Scale {
  unit: string;
  perUnit: number;
  /** In V/m or W. */
  range: number[];
  /** The level at which the margin is given, in V/m or W. */
  levelOf(operating: Operating | undefined): number | undefined;
}

function scaleFor({stored, overview}: Study): Scale | undefined {
  if (stored.kind === "sweep") {
    const {axis, scanned} = stored;
    if ((axis.kind !== "field" && axis.kind !== "power") || !(scanned[0] < scanned[1])) return undefined;
    const {unit = "", perUnit} = displayOf(axis);
    return {
      unit,
      perUnit,
      range: scanned,
      levelOf: (point) => (point?.quantity === axis.kind ? point.value : undefined),
    };
  }
  const own = ownLevelOf(overview, stored.settings.operating?.quantity);
  const scales = (overview.predictions ?? []).map((row) => row.field_scale);
  if (!own || !hasPredictedVerdict(overview)) return undefined;
  const range = [Math.min(1, ...scales), Math.max(1, ...scales)].map((scale) => levelAt(own, scale));
  const levelOf = (point: Operating | undefined): number =>
    point?.quantity === own.quantity ? point.value : levelAt(own, (point && scaleOf(overview, point)) ?? 1);
  return {...unitFor(own), range, levelOf};
}

function levelField(choices: Choices, {stored}: Study, scale: Scale): Field<number | undefined> {
  const {unit, perUnit} = scale;
  const inUnit = (point: Operating | undefined): number | undefined => {
    const level = scale.levelOf(point);
    return level && withoutRoundingNoise(level / perUnit);
  };
  const toBox = (entry: string): string => {
    const typed = entry.endsWith(unit) ? entry.slice(0, -unit.length) : "";
    if (Number.isFinite(Number(typed || NaN))) return typed;
    const point = readEntry(SETTING_READERS.operating, entry);
    return point ? String(inUnit(point) ?? "") : "?";
  };
  return numberField(choices, WORKING_POINT_KEYS[0], {
    label: `Working point (${unit})`,
    usual: inUnit(stored.settings.operating),
    isPositive: true,
    placeholder: String(inUnit(undefined) ?? "none"),
    slider: {range: scale.range.map((level) => level / perUnit), label: "Working point"},
    text: {toBox, toEntry: (typed) => typed + unit},
  });
}

/** The working point and the required margin, which the answer and the charts follow. It shows nothing without levels. */
export function workingPoint(study: Study): HTMLElement {
  const scale = scaleFor(study);
  if (!scale && !hasPredictedVerdict(study.overview)) return nothing();
  const choices = new Choices(study.selection.prefix);
  const level = scale && levelField(choices, study, scale);
  const required = numberField<number | undefined>(choices, WORKING_POINT_KEYS[1], {
    label: "Required margin (dB)",
    usual: study.stored.settings.requiredMargin,
    limits: [0, 100],
    placeholder: "none",
    text: {toBox: (entry) => entry.replace(/\s*db\s*$/i, ""), toEntry: String},
  });
  const controls = html`<div class="mp-controls">${level}${required}</div>`;
  return mount("mp-working-point", [controls, choices.notice], ({signal}) => choices.follow(signal));
}
