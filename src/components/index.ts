// The package's public surface in the browser. docs/notebooks.md documents each name, and each is kept for good.
import type {Study} from "../query/selection/study.js";
import {OPTIONS} from "./options.js";
import * as views from "./views.js";
import {checked} from "./widgets/checked.js";

export {openArchive as openStudy} from "../query/selection/study.js";
export type {Study} from "../query/selection/study.js";

export const report = checked("report", views.report, OPTIONS.report);
export const answer = checked("answer", (study: Study) => views.answer(study), OPTIONS.answer);
export const reviewSummary = checked("reviewSummary", views.reviewSummary, OPTIONS.reviewSummary);
export const workingPoint = checked("workingPoint", views.workingPoint, OPTIONS.workingPoint);
export const checkList = checked("checkList", views.checkList, OPTIONS.checkList);
export const counts = checked("counts", views.counts, OPTIONS.counts);
export const dataQuality = checked("dataQuality", views.dataQuality, OPTIONS.dataQuality);
export const siteTable = checked("siteTable", views.siteTable, OPTIONS.siteTable);
export const siteCurves = checked("siteCurves", views.siteCurves, OPTIONS.siteCurves, "either");
export const thresholdPlot = checked("thresholdPlot", views.thresholdPlot, OPTIONS.thresholdPlot, "either");
export const rzView = checked("rzView", views.rzView, OPTIONS.rzView);
export const filters = checked("filters", views.filters, OPTIONS.filters);
export const selectionBar = checked("selectionBar", views.selectionBar, OPTIONS.selectionBar);
export const histogram = checked("histogram", views.histogram, OPTIONS.histogram);
export const compareHistograms = checked(
  "compareHistograms",
  views.compareHistograms,
  OPTIONS.compareHistograms,
  "several",
);
export const density = checked("density", views.density, OPTIONS.density);
export const population = checked("population", views.population, OPTIONS.population, "either");
export const yieldCurve = checked("yieldCurve", views.yieldCurve, OPTIONS.yieldCurve);
export const yieldTrial = checked("yieldTrial", views.yieldTrial, OPTIONS.yieldTrial);
export const trajectories = checked("trajectories", views.trajectories, OPTIONS.trajectories);
export const wallMap = checked("wallMap", views.wallMap, OPTIONS.wallMap);
export const coverageMap = checked("coverageMap", views.coverageMap, OPTIONS.coverageMap);
export const particleTable = checked("particleTable", views.particleTable, OPTIONS.particleTable);
export const particleDetail = checked(
  "particleDetail",
  (study: Study) => views.particleDetail(study),
  OPTIONS.particleDetail,
);
export const sqlConsole = checked("sqlConsole", views.sqlConsole, OPTIONS.sqlConsole);
export const sweepPlot = checked("sweepPlot", views.sweepPlot, OPTIONS.sweepPlot, "either");
export const runCurves = checked("runCurves", views.runCurves, OPTIONS.runCurves);
export const runTable = checked("runTable", views.runTable, OPTIONS.runTable);
export const susceptibilityMap = checked("susceptibilityMap", views.susceptibilityMap, OPTIONS.susceptibilityMap);
