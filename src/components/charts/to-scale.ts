import type * as Plot from "@observablehq/plot";
import {formatNumber} from "../../formats/text/format.js";

/** A shape that would be thinner than this is stretched, and its axis says by how much. */
const THINNEST_PX = 60;
const STRETCHED_PX = 110;

/**
 * Makes a unit as long across as up. The horizontal domain is widened to fill the frame. The vertical one is kept, since a
 * radius that runs far past the wall would mislead, and `heightPx` is the height that it needs.
 */
export function toScale(
  plot: Plot.PlotOptions,
  widthPx: number,
  roomPx: number,
): {plot: Plot.PlotOptions; heightPx: number} {
  const [across, up] = [plot.x?.domain, plot.y?.domain] as number[][];
  const insetPx = plot.y?.insetTop ?? 0;
  const mostPx = [widthPx, Math.max(1, roomPx - insetPx)];
  const spans = [across, up].map(([low, high]) => high - low);
  const perPixel = Math.max(...spans.map((span, i) => span / mostPx[i]));
  const [stretchX, stretchY] = spans.map((span, i) => {
    const px = span / perPixel;
    const stretch = Number((Math.min(STRETCHED_PX, mostPx[i] / 1.5) / px).toPrecision(1));
    return px < THINNEST_PX ? Math.max(1, stretch) : 1;
  });
  const named = (scale: Plot.ScaleOptions | undefined, stretch: number): Plot.ScaleOptions =>
    stretch === 1 ? {...scale} : {...scale, label: `${scale?.label}, ×${formatNumber(stretch)}`};
  const domain = [-1, 1].map((side) => (across[0] + across[1] + (side * perPixel * widthPx) / stretchX) / 2);
  const heightPx = (stretchY * spans[1]) / perPixel;
  return {
    plot: {
      ...plot,
      x: {...named(plot.x, stretchX), domain},
      y: {tickSpacing: Math.min(45, heightPx / 2.5), ...named(plot.y, stretchY)},
    },
    heightPx: heightPx + insetPx,
  };
}
