/** The summary of a study for a design review, on one A4 page, as SVG. A long one is set in smaller type until it fits. */

import {cumsum, max, range, sum, transpose} from "d3-array";
import {CHECK_TITLES, hasFailed} from "../../physics/checks/check.js";
import {StudyData} from "../../query/study-data.js";
import {settingsOf} from "../../results/series.js";
import type {Summary} from "../../results/summary.js";
import {PRODUCT} from "../../results/version.js";
import type {Answer, TextTable} from "../../results/words/answer-type.js";
import {answerOf} from "../../results/words/answer.js";
import {needsAttention, tallyChecks, warningsBeside} from "../../results/words/check-words.js";
import {drawChart, standaloneSvg} from "../charts/chart.js";
import {escapeXml} from "../charts/legend.js";
import {VERDICT_COLORS} from "../charts/palette.js";
import {populationChart} from "../charts/population.js";
import {sweepChart} from "../charts/sweep.js";
import {describePicture, studyPicture} from "../scene/study-picture.js";
import {Flow, type TextStyle} from "./flow.js";

/** In pixels, at 96 to the inch. */
export const A4 = {width: 210 * (96 / 25.4), height: 297 * (96 / 25.4)};
const [LEFT, WIDTH, TOP] = [52, 690, 44];
const PICTURE_HEIGHT = 330;
/** Under a picture of the wall, the chart of the population gets only the room that is left. */
const SECOND_HEIGHT = {least: 150, most: 240};
/** Of the body's type, in bold: a whole line, and the room between two columns. */
const [CHARACTERS_ACROSS, GAP] = [98, 3];
const COLORS = {grey: "#555a62", pass: "#17753f", fail: "#b3261e"};
const OUTCOME_COLORS = {met: COLORS.pass, "not-met": COLORS.fail, unconfirmed: "#8a5d00"};
const STYLES = {
  title: {size: 19, isBold: true},
  headline: {size: 14, isBold: true},
  heading: {size: 11.5, isBold: true},
  body: {size: 10.5},
  strong: {size: 10.5, isBold: true},
  label: {size: 9.5, color: COLORS.grey},
  small: {size: 8, color: COLORS.grey},
} satisfies Record<string, TextStyle>;
/** Lists are cut to this length at the smallest type, and the sheet then says what it left out. */
const MOST_ITEMS = [Infinity, 8, 3];

/** Each call draws it for the study's working point at that moment. */
export interface Sheet {
  svg: () => string;
  page: () => string;
}

interface Content {
  title: string;
  summary: Summary;
  answer: Answer;
  pictures: {svg: string; height: number; caption?: string}[];
}

/** `window` is the page's, or one that stands for it. */
export async function summarySheet(
  study: StudyData,
  {document, XMLSerializer}: {document: Document; XMLSerializer: typeof globalThis.XMLSerializer},
): Promise<Sheet> {
  const wall = await studyPicture(study, {width: WIDTH, height: PICTURE_HEIGHT});
  // The fit gets no label: it is that of the whole run, and the rate above it is that of the worst site.
  const population = study.summary.kind === "monitor" ? await populationChart(study, {}) : undefined;
  const chartOf = (height: number): Content["pictures"][number] => {
    const chart = population ?? sweepChart([study], {isPrint: true, color: settingsOf(study.summary.assessment).at(0)});
    const drawn = drawChart({...chart, isPrint: true}, WIDTH, height, document, true);
    drawn.setAttribute("font-size", "10");
    return {svg: standaloneSvg(drawn, new XMLSerializer()), height};
  };

  function svg(): string {
    const {title, summary, overview} = study;
    const first = wall
      ? {svg: wall, height: PICTURE_HEIGHT, caption: describePicture(study.monitor)}
      : chartOf(PICTURE_HEIGHT);
    const content = {title, summary, answer: answerOf(summary, overview), pictures: [first]};
    let flow = fitted(content);
    const roomPx = Math.min(SECOND_HEIGHT.most, A4.height - TOP - flow.top - 12);
    if (wall && roomPx >= SECOND_HEIGHT.least)
      flow = fitted({...content, pictures: [first, chartOf(Math.floor(roomPx))]});
    const [width, height] = [A4.width.toFixed(1), A4.height.toFixed(1)];
    return (
      `<svg xmlns="http://www.w3.org/2000/svg" width="${width}" height="${height}" viewBox="0 0 ${width} ${height}" color="#1b1e23" ` +
      `font-family="'DejaVu Sans', Verdana, Arial, sans-serif"><title>${escapeXml(`Summary of ${title}`)}</title>` +
      `<path d="M0,0h${width}v${height}H0z" fill="#fff"/>${flow.markup}</svg>`
    );
  }
  return {svg, page: () => sheetHtml(study.title, svg())};
}

function fitted(content: Content): Flow {
  let flow = new Flow(TOP, 1);
  for (const {most, zoom} of MOST_ITEMS.flatMap((most) => range(1.05, 0.69, -0.05).map((zoom) => ({most, zoom})))) {
    layOut((flow = new Flow(TOP, zoom)), content, most);
    if (flow.top <= A4.height - TOP) break;
  }
  return flow;
}

function layOut(flow: Flow, {title, summary, answer, pictures}: Content, mostItems: number): void {
  const {verdict, headline, facts, bands, findings, remedies, details} = answer;
  const paragraph = (text: string, style: TextStyle = STYLES.body, after = 4): void =>
    flow.row([{text, left: LEFT, width: WIDTH, style}], after);
  const section = (heading: string): void => {
    flow.top += 6;
    paragraph(heading, STYLES.heading, 1);
    flow.rule(LEFT, WIDTH, 5);
  };
  const columns = (texts: string[], shares: number[], style: (column: number) => TextStyle, after = 3): void =>
    flow.row(
      texts.map((text, i) => ({
        text,
        left: LEFT + WIDTH * shares[i],
        width: WIDTH * ((shares[i + 1] ?? 1) - shares[i]) - 8,
        style: style(i),
      })),
      after,
    );
  const shortened = <T>(list: T[], write: (item: T, index: number) => void): void => {
    list.slice(0, mostItems).forEach(write);
    if (list.length > mostItems) paragraph(`The report has ${list.length - mostItems} more.`, STYLES.label);
  };
  const listed = (heading: string, items: string[]): void => {
    if (items.length > 0) section(heading);
    shortened(items, (item) => paragraph(item));
  };

  paragraph("Multipactor analysis: summary", STYLES.label, 0);
  paragraph(title, STYLES.title, 10);
  const barTop = flow.top;
  flow.row([{text: headline, left: LEFT + 14, width: WIDTH - 14, style: STYLES.headline}], 3);
  flow.markup += `<path d="M${LEFT + 2},${barTop.toFixed(1)}V${flow.top.toFixed(1)}" stroke="${VERDICT_COLORS[verdict]}" stroke-width="4"/>`;
  flow.top += 10;
  for (const row of rowsOf(facts)) {
    const [labels, values] = transpose<string>(row);
    const shares = sharesOf({columns: labels, rows: [values]});
    columns(labels, shares, () => STYLES.label, 0);
    columns(values, shares, () => STYLES.strong, 7);
  }
  if (bands) {
    const shares = sharesOf(bands);
    flow.top += 4;
    columns(bands.columns, shares, () => STYLES.label, 2);
    shortened(bands.rows, (cells, row) => {
      const outcome = bands.outcomes?.[row];
      const last = outcome ? {...STYLES.strong, color: OUTCOME_COLORS[outcome]} : STYLES.body;
      if (cells[0] !== "") flow.rule(LEFT, WIDTH, 2);
      columns(cells, shares, (column) =>
        column === 0 ? STYLES.strong : column < cells.length - 1 ? STYLES.body : last,
      );
    });
    flow.rule(LEFT, WIDTH);
  }
  for (const {svg, height, caption} of pictures) {
    flow.picture(svg, LEFT);
    flow.top += height + 4;
    if (caption) paragraph(caption, STYLES.label);
  }

  const {checks} = summary;
  listed("Findings", findings);
  listed("What to do", remedies);
  listed("Warnings", warningsBeside(checks, summary.warnings));
  section(`Checks: ${tallyChecks(checks)}`);
  for (const check of checks.filter(needsAttention)) {
    const styles = [STYLES.body, {...STYLES.strong, color: hasFailed(check) ? COLORS.fail : COLORS.pass}, STYLES.body];
    columns([CHECK_TITLES[check.check], check.status, check.detail], [0, 0.2, 0.29], (column) => styles[column]);
  }

  flow.top += 6;
  paragraph("Details and inputs", {...STYLES.small, isBold: true}, 1);
  if (details.length > 0) paragraph(details.join(" "), STYLES.small);
  const {input, format, mesh, run, tryYield} = summary.inputs;
  const named = {
    Export: `${input} (${format}${summary.simulated ? ", simulated" : ""})`,
    Mesh: mesh?.slice(0, 400),
    "Run folder": run,
    "Tried surfaces": tryYield?.join(", "),
  };
  const inputs = Object.entries(named).flatMap(([label, text]) => (text ? `${label}: ${text}.` : []));
  paragraph(inputs.join(" "), STYLES.small);
  paragraph(
    `${PRODUCT.name} ${PRODUCT.version}. Results of format ${summary.formatVersion}, with the fingerprint ${summary.fingerprint}.`,
    STYLES.small,
    0,
  );
}

/** As many facts in each row as fit on one line. */
function rowsOf(facts: Answer["facts"]): Answer["facts"][] {
  const fits = (row: Answer["facts"]): boolean =>
    sum(row, ([label, value]) => GAP + Math.max(label.length, value.length)) <= CHARACTERS_ACROSS;
  return facts.reduce<Answer["facts"][]>((rows, fact) => {
    const longer = [...(rows.at(-1) ?? []), fact];
    return rows.length > 0 && fits(longer) ? rows.with(-1, longer) : [...rows, [fact]];
  }, []);
}

/** Where each column starts, as a share of the width. If the texts do not fit, the longest columns wrap first. */
function sharesOf({columns, rows}: TextTable): number[] {
  const wanted = columns.map((heading, i) => {
    const texts = [...heading.split(" "), ...rows.map((cells) => cells[i])]; // A heading may wrap.
    return GAP + (max(texts, ({length}) => length) ?? 0);
  });
  let widest = Math.max(...wanted);
  while (sum(wanted, (width) => Math.min(width, widest)) > CHARACTERS_ACROSS) widest--;
  const widths = wanted.map((width) => Math.min(width, widest));
  return [0, ...cumsum(widths.slice(0, -1), (width) => width / sum(widths))];
}

/** A page that prints as the sheet alone. */
function sheetHtml(title: string, svg: string): string {
  const style =
    "@page {size: A4; margin: 0} body {margin: 0} body > svg {display: block; margin: auto; width: 210mm; height: 296mm}";
  return `<!doctype html>\n<html lang="en">\n<meta charset="utf-8">\n<title>${escapeXml(title)}</title>\n<link rel="icon" href="data:,">\n<style>${style}</style>\n${svg}\n`;
}
