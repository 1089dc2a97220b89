import {readFileSync} from "node:fs";
import {initWasm, Resvg} from "@resvg/resvg-wasm";
import type {Size} from "../../components/scene/framing.js";
import {InputError} from "../../formats/input-error.js";
import {formatCount} from "../../formats/text/format.js";
import {dependencyPath} from "../../hosts/node/package-files.js";
import {withPngChunk} from "../../hosts/node/png-chunk.js";
import {FONT_FAMILY, readFonts} from "./fonts.js";

const PX_PER_INCH = 96;
const METRES_PER_INCH = 0.0254;
const MOST_DOTS = 150e6;

/** resvg panics on a clipped group that lies far outside the picture. An invisible mark keeps each one inside. */
function withAnchoredClips(svg: string): string {
  return svg.replace(
    /<g [^>]*clip-path="[^>]*(?<!\/)>/g,
    '$&<path d="M0,0h9v9z" fill="#fff" fill-opacity="0" stroke="none"/>',
  );
}

let ready: Promise<void> | undefined;

export async function toPng(
  svg: string,
  {width, height, dpi = PX_PER_INCH}: Size & {dpi?: number},
): Promise<Uint8Array> {
  const [across, up] = [width, height].map((px) => Math.round((px * dpi) / PX_PER_INCH));
  if (across * up > MOST_DOTS) {
    const dots = `${formatCount(across)} × ${formatCount(up)} dots`;
    throw new InputError(
      `--dpi: the picture would have ${dots}, too many to draw. Lower --dpi or --size, or write a PDF.`,
    );
  }
  await (ready ??= initWasm(readFileSync(dependencyPath("@resvg/resvg-wasm/index_bg.wasm"))));
  const font = {fontBuffers: readFonts(), defaultFontFamily: FONT_FAMILY};
  const png = new Resvg(withAnchoredClips(svg), {font, background: "#fff", fitTo: {mode: "width", value: across}})
    .render()
    .asPng();
  const density = Buffer.alloc(9, 1); // Dots a metre across and up, then 1 for that unit.
  for (const at of [0, 4]) density.writeUInt32BE(Math.round(dpi / METRES_PER_INCH), at);
  return withPngChunk(png, "pHYs", density);
}
