import {JSDOM} from "jsdom";
import {chartCsv, drawChart, standaloneSvg} from "../../components/charts/chart.js";
import {wholePopulations, wholeRunCurves} from "../../components/charts/run-curve-rows.js";
import {mapCoverage} from "../../components/scene/coverage-map.js";
import {COLOR_BY, describePaths, type ColorBy} from "../../components/scene/paths.js";
import {mapWall} from "../../components/scene/wall-map.js";
import {A4, summarySheet} from "../../components/sheet/summary-sheet.js";
import {InputError} from "../../formats/input-error.js";
import {hasCoverage} from "../../query/coverage.js";
import {queryFlights} from "../../query/flights.js";
import {queryMesh, queryPaths} from "../../query/paths.js";
import {closeUpOf, describeCloseUp, siteMarksOf} from "../../query/site-focus.js";
import {allOf} from "../../query/sql.js";
import type {StudyData} from "../../query/study-data.js";
import {WALL_MEASURES, type WallMeasure} from "../../query/wall-tiles.js";
import {describeTestedWall} from "../../results/words/check-words.js";
import {oneOf} from "../../settings/settings.js";
import {htmlHead} from "../single-file/html-head.js";
import {withAxes} from "./chart-axes.js";
import {namedChart, SCENE_NAMES, SUMMARY_NAME, type ChartOptions} from "./named-chart.js";
import {MOST_SAMPLES_PLAYED, sceneHtml} from "./scene-html.js";
import {checkParticles, checkSite, filterRuns} from "./where.js";
import {type PathPictureStyle, pathsSvg, type PictureStyle, wallSvg} from "./scene-svg.js";

export const FORMATS = ["pdf", "svg", "png", "html", "csv"] as const;
export type Format = (typeof FORMATS)[number];

export interface FigureOptions extends ChartOptions, Pick<PictureStyle, "width" | "height" | "view" | "stretch"> {
  /** Otherwise a chart that is to scale takes only the height that it needs. */
  isHeightGiven?: boolean;
  dpi?: number;
  limit?: number;
  opacity?: number;
  lineWidth?: number;
  pointSize?: number;
  cell?: number;
  wholeRun?: boolean;
}

const SUMMARY_DPI = 200;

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
  if (options.site !== undefined) for (const study of studies) checkSite(study, options.site);
  const [{where: condition}, unfiltered] = [options, studies[0]];
  // Beside a sweep, a monitor gives only its prediction, so the condition is about the runs.
  if (condition !== undefined && studies.some(({summary}) => summary.kind === "sweep"))
    studies = await Promise.all(studies.map((study) => filterRuns(study, condition)));
  else if (condition !== undefined) for (const study of studies) await checkParticles(study, condition);
  const where = options.site === undefined ? options.where : allOf([options.where, `site = ${options.site}`]);
  const isScene = studies[0].summary.kind === "monitor" && SCENE_NAMES.includes(name);
  const draw = name === SUMMARY_NAME ? summaryFigure : isScene ? sceneFigure : chartFigure;
  const {svg, html, csv, note, height = options.height} = await draw(studies, name, {...options, where});
  options = name === SUMMARY_NAME ? {...options, ...A4, dpi: options.dpi ?? SUMMARY_DPI} : {...options, height};
  const writers = {
    html,
    svg,
    async csv() {
      if (name === "population" && unfiltered.summary.kind === "sweep") {
        const runs = new Set(studies[0].overview.runs.map(({run}) => run));
        return chartCsv({plot: {}, data: await wholeRunCurves(unfiltered, runs)});
      }
      if (csv) return csv();
      throw new InputError(`The figure ${name} is a picture, and has no table. Write it as PDF, SVG, PNG or HTML.`);
    },
    png: async () => (await import("./png.js")).toPng(svg(), options),
    pdf: async () => (await import("./pdf.js")).toPdf(svg(), options, `${studies[0].title}: ${name}`),
  };
  return {note, content: await writers[format]()};
}

interface Drawing {
  svg: () => string;
  html: () => string | Promise<string>;
  csv?: () => string | Promise<string>;
  height?: number;
  note: string;
}

async function chartFigure(studies: StudyData[], name: string, options: FigureOptions): Promise<Drawing> {
  const chart = await namedChart(studies, name, options);
  if (chart.empty) throw new InputError(`There is nothing to draw for ${name}. ${chart.empty}`);
  const {window} = new JSDOM();
  const {width, height, isPrint} = options;
  const isHeightFixed = !chart.isToScale || options.isHeightGiven;
  const drawn = drawChart({...withAxes(chart, options), isPrint}, width, height, window.document, isHeightFixed);
  const svg = standaloneSvg(drawn, new window.XMLSerializer());
  return {
    ...still(studies[0], svg, chart.note),
    async csv() {
      const data = name === "population" ? await wholePopulations(studies, chart.data ?? []) : chart.data;
      return chartCsv({...chart, data});
    },
    height: Number(drawn.getAttribute("height")),
  };
}

async function summaryFigure([study, ...others]: StudyData[]): Promise<Drawing> {
  if (others.length > 0) throw new InputError("A summary is of one study. Name one with --study.");
  const {svg, page} = await summarySheet(study, new JSDOM().window);
  return {svg, html: page, note: ""};
}

function still({title}: StudyData, svg: string, note = ""): Drawing {
  return {svg: () => svg, html: () => `${htmlHead(title)}\n${svg}\n`, note};
}

function sceneFigure([study, ...others]: StudyData[], name: string, options: FigureOptions): Promise<Drawing> {
  if (others.length > 0) throw new InputError("A 3D view shows one study at a time. Name one with --study.");
  const {width, height, view, stretch, site, isPrint} = options;
  const picture: PictureStyle = {width, height, view, stretch, site, isPrint, sites: siteMarksOf(study.monitor)};
  if (name === "coverage") return coverageFigure(study, picture);
  return (name === "trajectories" ? pathsFigure : wallFigure)(study, picture, options);
}

async function pathsFigure(study: StudyData, picture: PictureStyle, options: FigureOptions): Promise<Drawing> {
  const {display} = study;
  const style: PathPictureStyle = {
    ...display,
    ...picture,
    color: oneOf(options.color ?? "energy", Object.keys(COLOR_BY) as ColorBy[]),
    meshOpacity: options.opacity ?? display.meshOpacity,
    lineWidth: options.lineWidth ?? display.lineWidth,
    pointSize: options.pointSize ?? display.pointSize,
    frequencyGhz: study.summary.settings.frequency,
  };
  const wholeRun = options.wholeRun ?? picture.sites.length === 0;
  const [paths, mesh] = [await queryPaths(study, {...options, wholeRun}), await queryMesh(study)];
  return {
    svg: () => pathsSvg(paths, mesh, style),
    async html() {
      const flights = await queryFlights(study, closeUpOf(study.monitor, options.site, options.where), {
        mostSamples: MOST_SAMPLES_PLAYED,
      });
      return sceneHtml({title: study.title, style, paths}, mesh, flights);
    },
    note: describePaths(paths) + describeCloseUp(study.monitor, options.site),
  };
}

async function wallFigure(study: StudyData, picture: PictureStyle, options: FigureOptions): Promise<Drawing> {
  if (study.monitor.counts.triangles === 0) throw new InputError("The wall map needs the walls: add a mesh.");
  const map = await mapWall(study, options.where, {
    site: options.site,
    wholeRun: options.wholeRun,
    cellMm: options.cell,
    measure: oneOf(options.color ?? "density", Object.keys(WALL_MEASURES) as WallMeasure[]),
    countElectrons: options.count === "electrons",
  });
  if (map.points.length === 0) throw new InputError(`There is nothing to draw for wall-map. ${map.note}`);
  return still(study, wallSvg(map, picture), map.note);
}

async function coverageFigure(study: StudyData, picture: PictureStyle): Promise<Drawing> {
  if (!hasCoverage(study.summary))
    throw new InputError("These results do not say which wall was tested. Analyse the export again, with its mesh.");
  const svg = wallSvg(await mapCoverage(study), {...picture, sites: []});
  return still(study, svg, describeTestedWall(study.summary.checks));
}
