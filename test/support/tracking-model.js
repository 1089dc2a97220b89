import {samplingOf} from "../../src/analysis/avalanche.js";
import {planOf} from "../../src/analysis/inputs/plan.js";
import {readMonitor} from "../../src/analysis/inputs/read-monitor.js";
import {reconstruct} from "../../src/analysis/reconstruct.js";
import {Pool} from "../../src/analysis/runtime/pool.js";
import {SILENT} from "../../src/analysis/runtime/reporter.js";
import {Runtime} from "../../src/analysis/runtime/runtime.js";
import {createTasks} from "../../src/analysis/runtime/tasks.js";
import {entryAt} from "../../src/hosts/node/disk-entry.js";
import {diskStorage} from "../../src/hosts/node/storage.js";
import {findSeeds} from "../../src/physics/motion/seeds.js";
import {buildModel} from "../../src/physics/prediction/model.js";
import {scratch} from "./cli.js";

/** An export's particles, followed to the wall on this thread. */
export async function reconstructExport(monitor, mesh, frequency) {
  const plan = planOf({path: monitor, settings: {mesh: [mesh], frequency}}, entryAt);
  const job = {...plan, reporter: SILENT, warn() {}};
  const tasks = createTasks(diskStorage(scratch(), false));
  const runtime = new Runtime(
    new Pool({tasks, workers: [], sharesMemory: true, yieldToEvents: async () => {}}),
    SILENT,
  );
  const {tracks, wall} = await readMonitor(plan.input, runtime, job);
  return reconstruct(tracks, findSeeds(tracks).isSeed, wall, runtime, job);
}

/** What the analysis measures in an export for its tracker. */
export async function measureModel(monitor, mesh, frequency) {
  const {reconstruction, family, axis} = await reconstructExport(monitor, mesh, frequency);
  return buildModel(reconstruction, family, [], axis, samplingOf(reconstruction).perPeriod);
}
