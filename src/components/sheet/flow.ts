/** Lays out text from the top of an SVG page down. SVG has no line breaks, and a figure has no browser to measure with. */

import {QUANTITY} from "../../results/words/units-in-text.js";
import {escapeXml} from "../charts/legend.js";
import {worded} from "../widgets/wording.js";

export interface TextStyle {
  size: number;
  isBold?: boolean;
  color?: string;
}

/** The mean width of a character, in sizes. These are DejaVu Sans's, the widest font that a sheet is drawn in. */
const CHARACTER = {regular: 0.555, bold: 0.64};
const LINE_HEIGHT = 1.38;

function wrap(text: string, characters: number): string[] {
  // A number stays with its unit, and a name that is too long for a line is cut.
  const joined = worded(text).replace(QUANTITY, (quantity) => quantity.replaceAll(" ", "\u00a0"));
  const words = joined.split(" ").flatMap((word) => word.match(new RegExp(`.{1,${characters}}`, "gu")) ?? []);
  return words.reduce<string[]>((lines, word) => {
    const longer = `${lines.at(-1)} ${word}`;
    return lines.length > 0 && longer.length <= characters ? lines.with(-1, longer) : [...lines, word];
  }, []);
}

export class Flow {
  markup = "";

  /** Every size of text is multiplied by `zoom`. */
  constructor(
    public top: number,
    private readonly zoom: number,
  ) {}

  /** Writes wrapped text below `top`, and returns its height. It does not move `top`. */
  place(text: string, left: number, width: number, {size, isBold, color}: TextStyle, below = 0): number {
    const px = size * this.zoom;
    const lines = wrap(text, Math.max(4, Math.floor(width / (px * CHARACTER[isBold ? "bold" : "regular"]))));
    const style = `font-size="${px.toFixed(1)}"${isBold ? ' font-weight="bold"' : ""} fill="${color ?? "currentColor"}"`;
    lines.forEach((line, i) => {
      this.markup += `<text x="${left.toFixed(1)}" y="${(this.top + below + px * (1 + i * LINE_HEIGHT)).toFixed(1)}" ${style}>${escapeXml(line)} </text>`;
    });
    return lines.length * px * LINE_HEIGHT;
  }

  /** Cells side by side. `top` moves below the tallest. */
  row(cells: {text: string; left: number; width: number; style: TextStyle}[], after = 4): void {
    this.top +=
      Math.max(...cells.map(({text, left, width, style}) => this.place(text, left, width, style))) + after * this.zoom;
  }

  rule(left: number, width: number, after = 6): void {
    this.markup += `<path d="M${left},${this.top.toFixed(1)}h${width}" stroke="#c9ccd1" stroke-width="0.75"/>`;
    this.top += after * this.zoom;
  }

  /** An SVG of its own, with its upper left corner at `left` and `top`. */
  picture(svg: string, left: number): void {
    this.markup += `<g transform="translate(${left},${this.top.toFixed(1)})">${svg}</g>`;
  }
}
