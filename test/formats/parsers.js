import {parseSnapshot} from "../../src/formats/monitor.js";
import {parseParameters} from "../../src/formats/parameters.js";
import {parsePlotData, parsePopulation} from "../../src/formats/plot-data.js";
import {parseProjectFile} from "../../src/formats/project-file.js";
import {parseSpark3d} from "../../src/formats/spark3d.js";
import {parseStl} from "../../src/formats/stl.js";
import {parseTrajectoryExport} from "../../src/formats/trajectory-export.js";
import {parseYieldCurve} from "../../src/formats/yield-curve.js";

export const PARSERS = {
  monitor: parseSnapshot,
  trajectories: parseTrajectoryExport,
  asciiStl: parseStl,
  binaryStl: parseStl,
  parameters: parseParameters,
  population: parsePopulation,
  plotData: parsePlotData,
  spark3dCsv: parseSpark3d,
  spark3dTxt: parseSpark3d,
  project: parseProjectFile,
  yieldCurve: parseYieldCurve,
};

export const parse = (format, content) => PARSERS[format](Buffer.from(content), "file");
