// The options of each public component. This needs no page, so that a build can check a notebook's options too.
import {COUNTS} from "../query/bins.js";
import {WALL_MEASURES} from "../query/wall-tiles.js";
import {MEASURES} from "./charts/sweep-axes.js";
import {COLOR_BY} from "./scene/paths.js";
import {VIEW_DIRECTIONS} from "./scene/views.js";
import {choice, flag, list, number, opened, range, text} from "./widgets/option-checks.js";

const keyOf = (table: object): ReturnType<typeof choice> => choice(Object.keys(table));
const VIEW = {title: text, height: number};
const OF_PARTICLES = {...VIEW, where: text};
const BINNED = {x: text, bins: number, range, log: flag, count: keyOf(COUNTS), ...OF_PARTICLES};
const STAGE = {meshOpacity: number, view: keyOf(VIEW_DIRECTIONS), stretch: number};
const SCENE = {...STAGE, site: number, wholeRun: flag, ...OF_PARTICLES};
const PATHS = {
  limit: number,
  color: keyOf(COLOR_BY),
  lineWidth: number,
  pointSize: number,
  emissionColor: text,
  collisionColor: text,
  ...SCENE,
};
const THRESHOLD = {sweep: opened, surface: text, color: text, range, log: flag, ...VIEW};
const SWEEP = {x: text, y: keyOf(MEASURES), color: text, facet: text, range, log: flag, ...VIEW};

export const OPTIONS = {
  report: {},
  answer: {},
  reviewSummary: {title: text},
  workingPoint: {},
  checkList: {title: text},
  counts: {},
  dataQuality: {},
  siteTable: {title: text},
  siteCurves: VIEW,
  thresholdPlot: THRESHOLD,
  rzView: {closeUp: flag, ...OF_PARTICLES},
  filters: {},
  selectionBar: {},
  histogram: BINNED,
  compareHistograms: BINNED,
  density: {y: text, logY: flag, ...BINNED},
  population: {log: flag, ...OF_PARTICLES},
  yieldCurve: {range, ...OF_PARTICLES},
  yieldTrial: {
    peak: number,
    peakEv: number,
    crossoverEv: number,
    ...VIEW,
  },
  trajectories: PATHS,
  wallMap: {color: keyOf(WALL_MEASURES), cellMm: number, ...SCENE},
  coverageMap: {...STAGE, ...VIEW},
  particleTable: {columns: list, title: text, where: text},
  particleDetail: {},
  sqlConsole: {},
  sweepPlot: SWEEP,
  runCurves: VIEW,
  runTable: {},
  susceptibilityMap: {x: text, y: text, ...VIEW},
};
