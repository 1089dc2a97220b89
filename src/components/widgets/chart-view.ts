import {Once} from "../../query/engine/once.js";
import {follow, type Follower} from "../../query/selection/follow.js";
import type {Study} from "../../query/selection/study.js";
import {explainSqlError} from "../../query/sql.js";
import {readRange} from "../../settings/settings.js";
import {chartCsv, drawChart, standaloneSvg, type Chart} from "../charts/chart.js";
import {Brush, type BrushOptions} from "./brush.js";
import {card} from "./card.js";
import type {Choices} from "./choices.js";
import {downloadButtons, toPng} from "./download.js";
import {html} from "./html.js";
import {mount} from "./mount.js";
import {prose} from "./prose.js";
import {worded} from "./wording.js";

const DEFAULT_HEIGHT = 240;
/** Of a chart on A4 or Letter: alone in its line, or in a row. A page does not tell its size before it is printed. */
const PAPER_PX = {alone: 650, inRow: 305};

/** What every chart takes. */
export interface ViewOptions {
  title?: string;
  /** In pixels. The width is that of the place where the chart is put. */
  height?: number;
}

interface ChartView<Query> extends ViewOptions, Omit<Follower<Query, Chart>, "show" | "fail"> {
  name: string;
  title: string;
  choices?: Choices;
  controls?: HTMLElement[];
  /** Stands between the controls and the chart. */
  lead?: HTMLElement;
  brush?: BrushOptions;
  /** The rows of the CSV, where the chart draws only some of them. */
  wholeData?: (drawn: NonNullable<Chart["data"]>) => Promise<Chart["data"]>;
}

/** A chart in a card that follows the selection, fits its width, and can be brushed and downloaded. */
export function chartView<Query>(study: Study, given: ViewOptions, view: ChartView<Query>): HTMLElement {
  const {name, choices, controls = [], lead, wholeData} = view;
  const [title, height] = [given.title ?? view.title, given.height ?? view.height ?? DEFAULT_HEIGHT];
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
    async CSV() {
      try {
        return chartCsv({plot: {}, data: wholeData ? await wholeData(chart?.data ?? []) : chart?.data});
      } catch (error) {
        return void note.replaceChildren(html`<span class="mp-error" role="alert">${explainSqlError(error)}</span>`);
      }
    },
  });
  const {nodes, note, fail} = card(title, downloads, controls, ...[choices?.notice ?? [], lead ?? [], frame].flat());

  function draw(atWidth = width): void {
    width = atWidth;
    if (!chart || width === 0) return;
    const svg = drawChart(chart, width, height, document);
    frame.replaceChildren(svg);
    if (chart.isToScale) frame.style.minHeight = "";
    brush?.update(svg);
    note.replaceChildren(...prose(chart.empty ? "" : (chart.note ?? "")));
  }

  function show(loaded: Chart): void {
    chart = {...loaded, empty: loaded.empty && worded(loaded.empty)};
    draw(width || frame.clientWidth);
  }

  return mount(`mp-card mp-chart mp-${name}`, nodes, (mounted) => {
    const {element, signal} = mounted;
    choices?.follow(signal);
    follow(study, mounted, {...view, show, fail});
    study.selection.watch(signal, () => brush?.update());
    const resizes = new ResizeObserver(() => {
      if (frame.clientWidth !== width && !matchMedia("print").matches) draw(frame.clientWidth);
    });
    resizes.observe(frame);
    signal.addEventListener("abort", () => resizes.disconnect());
    addEventListener("beforeprint", () => draw(PAPER_PX[element.closest(".mp-row") ? "inRow" : "alone"]), {signal});
    addEventListener("afterprint", () => draw(frame.clientWidth), {signal});
  });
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
      const validFor = JSON.stringify([key, grid, selection.where(undefined, [key])]);
      const cubes = study.preAggregation?.validFor === validFor ? study.preAggregation.cubes : new Once();
      study.preAggregation = {key, grid, validFor, cubes, isActive: true};
      if (study.isEngineReady) coordinator.prefetch();
    },
    onDrag: ({x, y}, dragging) => write([x, y], dragging),
    onClick: () => write([], false),
  };
}
