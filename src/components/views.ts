// The components without the checks of their arguments, which index.ts adds.
export {answer, counts} from "./answer.js";
export {checkList} from "./check-list.js";
export {compareHistograms, density, histogram} from "./histogram.js";
export {dataQuality} from "./data-quality.js";
export {filters} from "./filters.js";
export {particleDetail} from "./particle-detail.js";
export {particleTable} from "./particle-table.js";
export {population, yieldCurve} from "./population.js";
export {runCurves, susceptibilityMap, sweepPlot} from "./sweep.js";
export {report} from "./report.js";
export {runTable} from "./run-table.js";
export {selectionBar} from "./selection-bar.js";
export {rzView, siteCurves, siteTable} from "./sites.js";
export {sqlConsole} from "./sql-console.js";
export {thresholdPlot} from "./threshold.js";
export {trajectories} from "./trajectories.js";
export {wallMap} from "./wall-map.js";
export {yieldTrial} from "./yield-trial.js";
