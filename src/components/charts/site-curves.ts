import * as Plot from "@observablehq/plot";
import type {Curve} from "../../formats/runs/curve.js";
import type {Site} from "../../physics/avalanche/sites.js";
import type {StudyData} from "../../query/study-data.js";
import {axis} from "./axis.js";
import type {Chart} from "./chart.js";
import {whyUnknown} from "./missing.js";
import {siteColor} from "./palette.js";
import {curvePoints, curveRows, type Point, populationAxis} from "./population.js";

/** The electrons in flight at each site, with its fit. `chosen` brings one forward. */
export function siteCurvesChart(study: StudyData, {chosen}: {chosen?: number} = {}): Chart {
  const {sites} = study.monitor;
  const {siteCurves = []} = study.overview;
  if (!sites?.length)
    return {plot: {}, empty: sites ? "No place sustains impacts." : whyUnknown(study.monitor, "site")};
  const pointsOf = (curve: Curve): Point[] =>
    curvePoints({...curve, population: curve.electrons ?? curve.population}, true);
  const styleOf = ({site}: Site): Plot.LineOptions => ({
    stroke: siteColor(site),
    strokeOpacity: chosen === undefined || chosen === site ? 1 : 0.2,
  });
  const counted = siteCurves[0].electrons ? "electrons" : "population";
  return {
    legend: sites.map(({site, verdict}) => ({label: `Site ${site}: ${verdict}`, color: siteColor(site)})),
    note: "Dashed lines are the fits, over their windows.",
    data: sites.flatMap((site, i) => [
      ...curveRows(pointsOf(siteCurves[i]), {site: site.site, curve: "Simulated"}, counted),
      ...curveRows(fitEnds(site), {site: site.site, curve: "Growth fit"}, counted),
    ]),
    plot: {
      ariaLabel: "Electrons at each site against time",
      x: axis("Time (ns)"),
      y: populationAxis(
        siteCurves.flatMap(pointsOf),
        true,
        siteCurves[0].electrons ? "Electrons in flight" : undefined,
      ),
      marks: sites.map((site, i) => [
        Plot.line(pointsOf(siteCurves[i]), styleOf(site)),
        Plot.line(fitEnds(site), {...styleOf(site), stroke: "currentColor", strokeDasharray: "5,4", clip: true}),
      ]),
    },
  };
}

function fitEnds({fit}: Site): Point[] {
  if (!fit) return [];
  const {startNs, endNs, alphaPerNs, startPopulation, startElectrons = startPopulation} = fit;
  return [startNs, endNs].map((timeNs) => [timeNs, startElectrons * Math.exp(alphaPerNs * (timeNs - startNs))]);
}
