import {extname} from "node:path";
import {studyInNode} from "../data/node-study.js";
import {inputError, InputError} from "../formats/input-error.js";
import {refuseForeignFile, saveSigned} from "../hosts/node/signed-file.js";
import {chooseStudy} from "../project/project.js";
import {type FigureOptions, type Format, FORMATS, renderFigure} from "../publish/figures/figure.js";
import {refuseIdleFlags} from "../publish/figures/figure-flags.js";
import {THRESHOLD_NAMES} from "../publish/figures/named-chart.js";
import type {CommonOptions} from "./options.js";
import {loadAndWarn, refuseOutputInInput, requireProject} from "./studies.js";
import {print, terminalReporter} from "./terminal.js";

type Options = CommonOptions &
  Partial<FigureOptions> & {
    figure: string;
    out: string;
    study?: string;
    size?: object;
    column?: typeof DEFAULT_SIZE;
    force?: boolean;
  };

const DEFAULT_SIZE = {width: 800, height: 500};
const PRINT_DPI = 600;
/** Stacked panels and their legend need this much more height, in pixels. */
const STACKED_PX = 160;

export async function run(input: string | undefined, options: Options): Promise<void> {
  const {figure, out} = options;
  const format = extname(out).slice(1).toLowerCase() as Format;
  if (!FORMATS.includes(format))
    throw inputError(out, "the file's type is not known", "End its name in .pdf, .svg, .png, .html or .csv");
  const reporter = terminalReporter();
  const project = await requireProject(input, options);
  const chosen = options.study?.split(",").map((name) => chooseStudy(project, name.trim())) ?? project.studies;
  if (options.study === undefined && chosen.length > 1) {
    throw new InputError(
      `The project has several studies. Choose with --study: ${chosen.map(({name}) => name).join(", ")}.`,
    );
  }
  refuseOutputInInput(out, chosen);
  if (!options.force) refuseForeignFile(out);

  const studies = [];
  for (const study of chosen) {
    const {results} = await loadAndWarn(study, options, reporter);
    studies.push(studyInNode(results, study.title + (results.summary.simulated ? " (simulated)" : ""), study.display));
  }
  refuseIdleFlags(studies, figure, format, options);
  const {width, height} = options.column ?? DEFAULT_SIZE;
  const {content, note} = await renderFigure(studies, figure, format, {
    width,
    height: height + (THRESHOLD_NAMES.includes(figure) ? STACKED_PX : 0),
    ...(options.column && {dpi: PRINT_DPI, isPrint: true}),
    isHeightGiven: (options.size ?? options.height) !== undefined,
    ...options.size,
    ...options,
  });
  await saveSigned(out, content);
  print(`Wrote ${out}. ${note}`.trim());
}
