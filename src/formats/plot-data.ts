import {cstRun} from "./cst-run.js";
import {addPoint, timeUnitNs, type Curve, type Run} from "./curve.js";
import {fieldsOf, isComment} from "./fields.js";
import {inputError} from "./input-error.js";
import {NumberRows} from "./number-rows.js";
import {evaluateAssignments} from "./parameters.js";
import {lines, openText, type Line} from "./text.js";

const CURVE_START = /^"?#\s*parameters\s*=\s*\{(.*)\}/i;

export function isPlotData(head: string): boolean {
  return /#\s*parameters\s*=\s*\{/i.test(head);
}

interface Block {
  opening: Line;
  assignments: string[];
  titles?: string[];
  firstRow?: Line;
}

/** CST's "Export plot data (ASCII)" of Particle vs. Time: one run per curve, numbered from 1. */
export function parsePlotData(bytes: Uint8Array, file: string): Run[] {
  const text = openText(bytes, file);
  const blocks: Block[] = [];
  for (const line of lines(text, file)) {
    const opening = CURVE_START.exec(line.text);
    const block = blocks.at(-1);
    if (opening) blocks.push({opening: line, assignments: opening[1].split(";")});
    else if (block && !isComment(line.text)) block.firstRow ??= line;
    else if (block && /\p{L}/u.test(line.text)) block.titles ??= fieldsOf(line.text.replace(/^("?)#\s*/, "$1"));
  }
  if (blocks.length === 0) throw inputError(file, 'no curve begins with "#Parameters"', "Export the plot data again");
  return blocks.map((block, index) => {
    const curve = readCurve(text.subarray(0, blocks[index + 1]?.opening.start), file, block);
    return cstRun(String(index + 1), curve, evaluateAssignments(block.assignments));
  });
}

function readCurve(text: Uint8Array, file: string, {opening, titles = [], firstRow}: Block): Curve {
  const time = titles.findIndex((title) => timeUnitNs(title) !== undefined);
  const unitNs = timeUnitNs(titles[time] ?? "");
  if (unitNs === undefined || titles.length < 2) {
    const problem = 'the curve has no axis title with a unit of time, such as "Time / ns"';
    throw inputError({file, line: opening.line + 1}, problem, 'Export the plot "Particle vs. Time"');
  }
  const named = titles.findIndex((title, column) => column !== time && /particle|electron|population/i.test(title));
  const population = named >= 0 ? named : Number(time === 0);
  const curve: Curve = {timeNs: [], population: []};
  if (!firstRow) return curve;
  const rows = new NumberRows(text, file, firstRow, {names: titles, needed: [time, population]});
  while (rows.next()) addPoint(curve, rows, rows.values[time] * unitNs, rows.values[population]);
  return curve;
}
