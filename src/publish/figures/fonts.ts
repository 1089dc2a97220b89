import {readFileSync} from "node:fs";
import {dependencyPath} from "../../hosts/node/package-files.js";

export const FONT_FAMILY = "DejaVu Sans";

/** Figures carry a font of their own, so that they are the same on every machine. It has Greek and superscripts. */
export function readFonts(): [regular: Buffer, bold: Buffer] {
  const read = (name: string): Buffer => readFileSync(dependencyPath(`dejavu-fonts-ttf/ttf/${name}.ttf`));
  return [read("DejaVuSans"), read("DejaVuSans-Bold")];
}
