/**
 * The Framework data loader of a study. It turns an export into a zip of `summary.json` and the Parquet tables, and
 * Framework serves the files inside. One archive costs one process, where a loader for each table would cost dozens.
 *
 * The study is `--study`, of the project that `MULTIPACTOR_INPUT` names.
 */
import {parseArgs} from "node:util";
import {SILENT} from "../analysis/runtime/reporter.js";
import {openResults} from "../hosts/node/result-folder.js";
import {chooseStudy, projectOfEnvironment} from "../project/project.js";
import {loadStudy, zipStudy} from "./load-study.js";

const {values} = parseArgs({options: {study: {type: "string"}}, strict: false});
const project = await projectOfEnvironment();
const study = typeof values.study === "string" ? chooseStudy(project, values.study) : project.studies[0];
// A preview has the results already, and its export may have changed since.
const folder = (JSON.parse(process.env.MULTIPACTOR_STUDIES ?? "{}") as Partial<Record<string, string>>)[study.name];
const loaded = folder
  ? {...study, results: openResults(folder)}
  : await loadStudy(study, {reporter: SILENT, mayTuneV8: true});
process.stdout.write(await zipStudy(loaded));
