import {parseSnapshot} from "../../src/formats/particles/monitor.js";
import {parseParameters} from "../../src/formats/runs/parameters.js";
import {parsePlotData, parsePopulation} from "../../src/formats/runs/plot-data.js";
import {parseProjectFile} from "../../src/settings/project-file.js";
import {parseSpark3d} from "../../src/formats/runs/spark3d.js";
import {parseWarpx} from "../../src/formats/runs/warpx.js";
import {parseStl} from "../../src/formats/stl.js";
import {parseTrajectoryExport} from "../../src/formats/particles/trajectory-export.js";
import {parseYieldTable} from "../../src/formats/yield-curve.js";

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
  warpx: parseWarpx,
  yieldByAngle: parseYieldTable,
  yieldCurve: parseYieldTable,
};

export const parse = (format, content) => PARSERS[format](Buffer.from(content), "file");
