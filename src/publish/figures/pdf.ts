import {buffer} from "node:stream/consumers";
import PDFDocument from "pdfkit";
import drawSvg from "svg-to-pdfkit";
import type {Size} from "../../components/scene/framing.js";
import {SIGNATURE} from "../../hosts/node/signed-file.js";
import {readFonts} from "./fonts.js";

const POINTS_PER_PX = 72 / 96;

/** The PDF writer ignores `paint-order`, and would paint a halo over its text. So the text is drawn again on top. */
function withTextOverHalos(svg: string): string {
  return svg.replace(
    /<g [^>]*paint-order="stroke"[^>]*(?<!\/)>.*?<\/g>/gs,
    (group) => group + group.replace(/ stroke="[^"]*"/, ' stroke="none"'),
  );
}

/** One page of the figure's size: all vectors, with its text as text and its fonts embedded. */
export function toPdf(svg: string, {width, height}: Size, title: string): Promise<Uint8Array> {
  const size = [width * POINTS_PER_PX, height * POINTS_PER_PX];
  const pdf = new PDFDocument({size, margin: 0, info: {Title: title, Creator: SIGNATURE}});
  const [regular, bold] = readFonts();
  pdf.registerFont("regular", regular).registerFont("bold", bold);
  drawSvg(pdf, withTextOverHalos(svg), 0, 0, {
    width: size[0],
    height: size[1],
    fontCallback: (_family, isBold) => (isBold ? "bold" : "regular"),
    warningCallback() {},
  });
  pdf.end();
  return buffer(pdf);
}
