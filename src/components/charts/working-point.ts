// The working point and its required margin on an axis of levels, for a prediction and for a sweep alike.
import * as Plot from "@observablehq/plot";
import {formatNumber} from "../../formats/text/format.js";
import {DB_PER_DECADE} from "../../physics/growth/margin.js";
import type {Operating} from "../../settings/settings.js";
import {escapeXml} from "./legend.js";
import {textWidthPx} from "./text-width.js";

/** From the top of the frame: the label's baseline, and the bar of the margin. */
const DEPTH_PX = {label: 13, bar: 21};

export interface WorkingPoint {
  /** In the unit of the axis. */
  level: number;
  label: string;
  /** The levels at the required margin below and above it. None if no margin is required. */
  ends: number[];
}

/** `quantity` is that of the axis, and `written` is the level with its unit. */
export function workingPointAt(
  level: number,
  quantity: Operating["quantity"],
  written: string,
  requiredDb?: number,
): WorkingPoint {
  if (!requiredDb) return {level, label: `Working point, ${written}`, ends: []};
  const ratio = 10 ** (requiredDb / DB_PER_DECADE[quantity]);
  const label = `Working point, ${written} ± ${formatNumber(requiredDb)} dB`;
  return {level, label, ends: [level / ratio, level * ratio]};
}

/** The room that the labels need at the top of the frame. */
export function headroomPx(points: WorkingPoint[]): number {
  return points.reduce((px, {ends}) => px + (ends.length > 0 ? DEPTH_PX.bar : DEPTH_PX.label) + 6, 0);
}

/** Vertical lines, from `insetTop` down. */
export function workingLines(points: WorkingPoint[], isShown: (level: number) => boolean, insetTop = 0): Plot.Markish {
  return [
    Plot.ruleX(points.flatMap(({ends}) => ends).filter(isShown), {
      strokeDasharray: "2,3",
      strokeOpacity: 0.7,
      insetTop,
      ariaDescription: "Required margin",
    }),
    Plot.ruleX(points.map(({level}) => level).filter(isShown), {
      strokeDasharray: "6,4",
      strokeWidth: 1.5,
      insetTop,
      ariaDescription: "Working point",
    }),
  ];
}

/** The lines with their labels, which start `topPx` below the frame's top. A bar spans the margin. */
export function workingMarks(points: WorkingPoint[], isShown: (level: number) => boolean, topPx = 0): Plot.Markish {
  const labels: Plot.RenderFunction = (_index, {x}, _values, frame, {document}) => {
    const group = document.createElementNS("http://www.w3.org/2000/svg", "g");
    const [left, right] = [frame.marginLeft, frame.width - frame.marginRight];
    const within = (px: number, inset = 0): number => Math.max(left + inset, Math.min(right - inset, px));
    points.forEach(({level, label, ends}, i) => {
      const top = frame.marginTop + topPx + headroomPx(points.slice(0, i));
      const middle = within(Number(x?.(level)), Math.min(textWidthPx(label) + 8, right - left) / 2);
      const [from, to] = ends.map((end) => within(Number(x?.(end))).toFixed(1));
      const y = top + DEPTH_PX.bar;
      const caps = [from, to].map((at, end) => (isShown(ends[end]) ? `M${at},${y - 3.5}v7` : ""));
      const bar = `<path aria-description="Span of the margin" d="M${from},${y}H${to}${caps.join("")}" stroke="currentColor" stroke-width="1.25"/>`;
      const text = `<text x="${middle.toFixed(1)}" y="${top + DEPTH_PX.label}" fill="currentColor">${escapeXml(label)}</text>`;
      group.insertAdjacentHTML("beforeend", text + (ends.length > 0 ? bar : ""));
    });
    return group;
  };
  return [
    points.map((point, i) =>
      workingLines([point], isShown, topPx + headroomPx(points.slice(0, i)) + DEPTH_PX.label + 4),
    ),
    labels,
  ];
}
