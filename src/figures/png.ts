import {readFileSync} from "node:fs";
import {initWasm, Resvg} from "@resvg/resvg-wasm";
import {dependencyPath} from "../data/package-files.js";

let ready: Promise<void> | undefined;

/** Draws with a font of its own, so that the picture is the same on every machine. */
export async function toPng(svg: string): Promise<Uint8Array> {
  await (ready ??= initWasm(readFileSync(dependencyPath("@resvg/resvg-wasm/index_bg.wasm"))));
  const fontBuffers = ["DejaVuSans", "DejaVuSans-Bold"].map((name) =>
    readFileSync(dependencyPath(`dejavu-fonts-ttf/ttf/${name}.ttf`)),
  );
  return new Resvg(svg, {font: {fontBuffers, defaultFontFamily: "DejaVu Sans"}}).render().asPng();
}
