import {InputError, quote} from "../formats/input-error.js";
import {readRange, wholeNumberIn} from "../settings/settings.js";

export function readFigureRange(text: string): [number, number] {
  const range = readRange(text.includes("..") ? text : text.replace(/[,:]/, ".."));
  if (range && range[0] < range[1]) return range;
  throw new InputError(`${quote(text)} is not a range. Write it as 0..200, the lower end first.`);
}

export function readSize(text: string): {width: number; height: number} {
  const [width, height, ...rest] = text.split(/[x×]/i);
  if (!height || rest.length > 0) throw new InputError(`${quote(text)} is not a size. Write it as 800x500.`);
  return {width: wholeNumberIn(200, 8000)(width), height: wholeNumberIn(150, 8000)(height)};
}

const COLUMNS_MM = new Map([
  ["single", 86],
  ["double", 178],
]);
const PX_PER_MM = 96 / 25.4;

/** Type keeps its size of 12 px, which is 9 pt on paper. */
export function readColumn(text: string): {width: number; height: number} {
  const widthMm = COLUMNS_MM.get(text) ?? Number(/^([\d.]+) ?mm$/.exec(text)?.[1]);
  if (!(widthMm >= 60 && widthMm <= 400))
    throw new InputError(`${quote(text)} is not a column's width. Write single, double, or from 60mm to 400mm.`);
  const width = Math.round(widthMm * PX_PER_MM);
  return {width, height: Math.round(215 + 0.3 * width)};
}
