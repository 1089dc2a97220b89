import {JSDOM} from "jsdom";
import {drawChart, standaloneSvg} from "../charts/chart.js";
import {escapeXml} from "../charts/legend.js";
import {InputError} from "../formats/input-error.js";
import {oneOf} from "../formats/settings.js";
import {queryMesh, queryPaths} from "../query/paths.js";
import {allOf, checkCondition, explainSqlError} from "../query/sql.js";
import type {StudyData} from "../query/study-data.js";
import {COLOR_BY, describePaths, type ColorBy} from "../scene/paths.js";
import {namedChart, type ChartOptions} from "./named-chart.js";
import {toPng} from "./png.js";
import {sceneHtml} from "./scene-html.js";
import {sceneSvg, type SceneStyle} from "./scene-svg.js";

export const FORMATS = ["svg", "png", "html"] as const;
export type Format = (typeof FORMATS)[number];

export interface FigureOptions extends ChartOptions, Pick<SceneStyle, "width" | "height" | "view" | "stretch"> {
  limit?: number;
  opacity?: number;
  lineWidth?: number;
  pointSize?: number;
}

interface Figure {
  content: string | Uint8Array;
  note: string;
}

export async function renderFigure(
  studies: StudyData[],
  name: string,
  format: Format,
  options: FigureOptions,
): Promise<Figure> {
  if (options.where !== undefined) for (const study of studies) await checkWhere(study, options.where);
  const {svg, html, note} =
    name === "trajectories" ? await sceneFigure(studies, options) : await chartFigure(studies, name, options);
  return {note, content: format === "html" ? html() : format === "svg" ? svg() : await toPng(svg())};
}

interface Drawing {
  svg: () => string;
  html: () => string;
  note: string;
}

async function checkWhere(study: StudyData, where: string): Promise<void> {
  const total = study.monitor.counts.particles;
  let count: number;
  try {
    [{count}] = await study.query<{count: number}>(
      `SELECT count(*) AS count FROM particles WHERE ${allOf([checkCondition(where)])}`,
    );
  } catch (error) {
    throw new InputError(`--where: ${explainSqlError(error)}`);
  }
  if (count === 0)
    throw new InputError(`--where selects none of the ${total} particles of ${study.title}. Widen the condition.`);
}

async function chartFigure(studies: StudyData[], name: string, options: FigureOptions): Promise<Drawing> {
  const chart = await namedChart(studies, name, options);
  if (chart.empty) throw new InputError(`There is nothing to draw for ${name}. ${chart.empty}`);
  const {window} = new JSDOM();
  const svg = standaloneSvg(
    drawChart(chart, options.width, options.height, window.document, true),
    new window.XMLSerializer(),
  );
  const html = `<!doctype html>\n<meta charset="utf-8">\n<title>${escapeXml(studies[0].title)}</title>\n<link rel="icon" href="data:,">\n${svg}\n`;
  return {svg: () => svg, html: () => html, note: chart.note ?? ""};
}

async function sceneFigure([study, ...others]: StudyData[], options: FigureOptions): Promise<Drawing> {
  if (others.length > 0) throw new InputError("Trajectories are drawn for one study at a time. Name one with --study.");
  const {where, limit, width, height, view, stretch} = options;
  const {display} = study;
  const style: SceneStyle = {
    ...display,
    ...{width, height, view, stretch},
    color: oneOf(options.color ?? "energy", Object.keys(COLOR_BY) as ColorBy[]),
    meshOpacity: options.opacity ?? display.meshOpacity,
    lineWidth: options.lineWidth ?? display.lineWidth,
    pointSize: options.pointSize ?? display.pointSize,
    frequencyGhz: study.summary.settings.frequency,
  };
  const [paths, mesh] = [await queryPaths(study, {where, limit, wholeRun: true}), await queryMesh(study)];
  return {
    svg: () => sceneSvg(paths, mesh, style),
    html: () => sceneHtml({title: study.title, style, paths}, mesh),
    note: describePaths(paths),
  };
}
