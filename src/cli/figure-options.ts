import {InputError, quote} from "../formats/input-error.js";
import {readRange, wholeNumberIn} from "../formats/settings.js";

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
