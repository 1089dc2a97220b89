import {PreAggregation} from "../../query/pre-aggregation.js";
import {follow} from "../../query/selection/follow.js";
import type {Study} from "../../query/selection/study.js";
import {readRange} from "../../settings/settings.js";
import {chartCsv, drawChart, standaloneSvg, type Chart} from "../charts/chart.js";
import {Brush, type BrushOptions} from "./brush.js";
import {card} from "./card.js";
import css from "./chart-view.css";
import {onInput} from "./controls.js";
import {downloadButtons, toPng} from "./download.js";
import {html} from "./html.js";
import {mount} from "./mount.js";
import {prose} from "./prose.js";
import {addStyle} from "./style.js";

addStyle(css);

const DEFAULT_HEIGHT = 240;
/** Of a chart on A4 or Letter: alone in its line, or in a row. A page does not tell its size before it is printed. */
const PAPER_PX = {alone: 650, inRow: 305};

/** What every chart takes. */
export interface ViewOptions {
  title?: string;
  /** In pixels. The width is that of the place where the chart is put. */
  height?: number;
}

interface ChartView<Query> extends ViewOptions {
  name: string;
  title: string;
  controls?: HTMLElement[];
  /** Stands between the controls and the chart. */
  lead?: HTMLElement;
  query(): Query;
  load(query: Query): Chart | Promise<Chart>;
  brush?: BrushOptions;
  isSlow?: boolean;
}

/** A chart in a card that follows the selection, fits its width, and can be brushed and downloaded. */
export function chartView<Query>(study: Study, view: ChartView<Query>): HTMLElement {
  const {name, title, controls = [], height = DEFAULT_HEIGHT} = view;
  const frame = html`<div class="mp-frame" style=${{minHeight: `${height}px`}}></div>`;
  const brush = view.brush && new Brush(frame, view.brush);
  let [chart, width]: [Chart | undefined, number] = [undefined, 0];

  const svgText = (): string =>
    standaloneSvg(
      drawChart(chart ?? {plot: {}}, Math.max(640, width), Math.max(360, height), document),
      new XMLSerializer(),
    );
  const downloads = downloadButtons(() => `${study.title} ${title}`, {
    SVG: svgText,
    PNG: () => toPng(svgText()),
    CSV: () => chartCsv(chart ?? {plot: {}}),
  });
  const {nodes, note, fail} = card(title, downloads, controls, ...(view.lead ? [view.lead] : []), frame);

  function draw(): void {
    if (!chart || width === 0) return;
    const svg = drawChart(chart, width, height, document);
    frame.replaceChildren(svg);
    brush?.update(svg);
    note.replaceChildren(...prose(chart.empty ? "" : (chart.note ?? "")));
  }

  const element = mount(`mp-card mp-chart mp-${name}`, nodes, () => {
    const show = (loaded: Chart): void => {
      chart = loaded;
      width ||= frame.clientWidth;
      draw();
    };
    const following = follow(study, element, {
      query: () => view.query(),
      load: (query) => view.load(query),
      isSlow: view.isSlow,
      show,
      fail,
    });
    onInput(controls, following.refresh);
    const unsubscribe = study.selection.subscribe(() => brush?.update());
    const resizes = new ResizeObserver(() => {
      if (frame.clientWidth === width || matchMedia("print").matches) return;
      width = frame.clientWidth;
      draw();
    });
    resizes.observe(frame);
    const printing = new AbortController();
    const drawAt = (wanted: () => number) => (): void => {
      width = wanted();
      draw();
    };
    addEventListener(
      "beforeprint",
      drawAt(() => PAPER_PX[element.closest(".mp-row") ? "inRow" : "alone"]),
      printing,
    );
    addEventListener(
      "afterprint",
      drawAt(() => frame.clientWidth),
      printing,
    );
    return () => {
      following.stop();
      unsubscribe();
      resizes.disconnect();
      printing.abort();
    };
  });
  return element;
}

/** A brush that owns the address's entries for the ranges of one or two axes. */
export function rangeBrush(study: Study, keys: () => [x: string, y?: string]): BrushOptions {
  const {selection, coordinator} = study;
  const read = (key?: string): ReturnType<typeof readRange> => readRange((key && selection.get(key)) ?? "");
  const write = (ranges: (number[] | undefined)[], dragging: boolean): void => {
    void selection.set(Object.fromEntries(keys().map((key, i) => [String(key), ranges[i]?.join("..")])), {dragging});
  };
  return {
    isBox: keys().length > 1,
    extent() {
      const [x, y] = keys().map(read);
      return x && {x, y};
    },
    onHover(grid) {
      const [key, up] = keys();
      if (study.preAggregation) study.preAggregation.isActive = false;
      if (!grid || up) return coordinator.cancelPrefetches();
      const preAggregation = new PreAggregation(key, grid, selection.where(undefined, [key]));
      study.preAggregation = Object.assign(
        preAggregation.equals(study.preAggregation) ? study.preAggregation : preAggregation,
        {isActive: true},
      );
      if (study.isEngineReady) coordinator.prefetch();
    },
    onDrag: ({x, y}, dragging) => write([x, y], dragging),
    onClick: () => write([], false),
  };
}
