import type {Site} from "../../physics/avalanche/sites.js";
import type {StudyData} from "../../query/study-data.js";
import {distinctTitles} from "../../query/titles.js";
import type {Chart} from "./chart.js";
import type {Fit} from "./lines.js";
import {whyUnknown} from "./missing.js";
import {seriesColor, seriesDash, siteColor} from "./palette.js";
import {curvePoints, curveRows, linesChart} from "./population.js";
import type {PrintOption} from "./print.js";

/** The electrons in flight at each site, with its fit, for one study or several. `chosen` brings one site forward. */
export function siteCurvesChart(
  given: StudyData | StudyData[],
  {chosen, isPrint}: PrintOption & {chosen?: number} = {},
): Chart {
  const studies = [given].flat();
  const isAlone = studies.length === 1;
  const titles = distinctTitles(studies);
  const sites = studies.flatMap(({monitor, overview: {siteCurves = []}}, index) =>
    (monitor.sites ?? []).map((site, i) => ({title: titles[index], index, site, curve: siteCurves[i]})),
  );
  const {monitor} = studies[0];
  if (sites.length === 0)
    return {plot: {}, empty: monitor.sites ? "No place sustains impacts." : whyUnknown(monitor, "site")};
  const counted = sites.every(({curve}) => curve.electrons) ? "electrons" : "population";
  const lines = sites.map(({title, index, site, curve}, i) => ({
    label: `${isAlone ? "Site" : `${title}, site`} ${site.site}: ${site.verdict}`,
    names: {...(!isAlone && {study: title}), site: site.site},
    points: curvePoints({...curve, population: curve[counted] ?? []}, true),
    color: isAlone ? siteColor(site.site) : seriesColor(index),
    dash: isAlone && !isPrint ? undefined : seriesDash(i),
    fit: fitOf(site, counted === "electrons"),
    isFaint: chosen !== undefined && chosen !== site.site,
  }));
  const fits = lines.map(({fit}) => fit);
  const label = counted === "electrons" ? "Electrons in flight" : undefined;
  const without = titles.filter((_, i) => !studies[i].monitor.sites?.length).map((title) => ` ${title} has no site.`);
  return {
    ...linesChart(lines, fits, {isPrint, label, ariaLabel: "Electrons at each site against time"}),
    note: `Dashed lines are the fits, over their windows.${without.join("")}`,
    data: lines.flatMap(({points, fit, names}) => [
      ...curveRows(points, {...names, curve: "Simulated"}, counted),
      ...curveRows(fit.points, {...names, curve: "Growth fit"}, counted),
    ]),
  };
}

function fitOf({fit}: Site, inElectrons: boolean): Fit {
  if (!fit) return {points: [], alphaPerNs: null, errorPerNs: null};
  const {startNs, endNs, alphaPerNs, startPopulation, startElectrons = startPopulation} = fit;
  const start = inElectrons ? startElectrons : startPopulation;
  return {
    points: [startNs, endNs].map((timeNs) => [timeNs, start * Math.exp(alphaPerNs * (timeNs - startNs))]),
    alphaPerNs,
    errorPerNs: fit.alphaErrorPerNs,
  };
}
