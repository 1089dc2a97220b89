import {range, sum} from "d3";
import {JSDOM} from "jsdom";
import {describe, expect, test} from "vitest";
import {axis} from "../../src/components/charts/axis.js";
import {drawChart} from "../../src/components/charts/chart.js";
import {histogramChart, overlayChart} from "../../src/components/charts/histogram.js";
import {runCurvesChart} from "../../src/components/charts/run-curves.js";
import {sweepChart} from "../../src/components/charts/sweep.js";
import {firstHistograms} from "../../src/results/overview.js";

const {document} = new JSDOM().window;
const inColumn = (chart, isHeightFixed = true) =>
  drawChart({...chart, isPrint: true}, 325, 313, document, isHeightFixed);
const texts = (svg, selector) => Array.from(svg.querySelectorAll(selector), (node) => node.textContent);

describe("a chart that is to scale", () => {
  const shape = (lengthMm, radiusMm) => ({
    isToScale: true,
    plot: {
      x: axis({label: "z", unit: "mm"}, false, [0, lengthMm]),
      y: axis({label: "r", unit: "mm"}, false, [0, radiusMm]),
    },
  });
  const pxPerMm = (svg, name) => Math.abs(svg.scale(name).apply(1) - svg.scale(name).apply(0));

  test.each([
    [50, 20, 1, ["z (mm)", "r (mm)"]],
    [500, 20, 10, ["z (mm)", "r (mm), ×10"]],
    [0.3, 20, 1 / 30, ["z (mm), ×30", "r (mm)"]],
  ])("of %d by %d mm ends at that radius, and names any stretch", (lengthMm, radiusMm, ratio, labels) => {
    const svg = inColumn(shape(lengthMm, radiusMm));
    expect(svg.scale("y").domain).toEqual([0, radiusMm]);
    expect(pxPerMm(svg, "y") / pxPerMm(svg, "x")).toBeCloseTo(ratio, 3);
    expect(texts(svg, '[aria-label$="axis label"]')).toEqual(labels);
  });

  test("is less tall if it is flat, unless its height is fixed", () => {
    const heights = [true, false].map((isFixed) => Number(inColumn(shape(50, 20), isFixed).getAttribute("height")));
    expect(heights).toEqual([313, expect.toSatisfy((px) => px < 170)]);
  });
});

describe("a sweep", () => {
  /** Runs 1 to 6 decay for 800 ns, and run 1 dies out without a rate. Runs 7 to 12 grow for 30 ns. */
  function sweepOf({isScanned = true, margin} = {}) {
    const numbers = range(1, 13).sort();
    const rateOf = (number) => (number > 6 ? number / 10 : -0.01);
    const runs = numbers.map((number) => ({
      run: String(number),
      parameters: {},
      power_w: isScanned ? 100 * number : null,
      e_acc_v_per_m: null,
      verdict: number > 6 ? "grows" : "decays",
      alpha_per_ns: number === 1 ? null : rateOf(number),
      alpha_error_per_ns: 0.001,
      final_population: number === 1 ? 0 : 5,
      fit_start_ns: 0,
      fit_end_ns: 30,
      fit_start_population: 1e4,
    }));
    const curves = numbers.map((number) => {
      const timeNs = range(0, number > 6 ? 31 : 801, 10);
      return {timeNs, population: timeNs.map((ns) => 1e4 * Math.exp(rateOf(number) * ns))};
    });
    const summary = {kind: "sweep", axis: {kind: isScanned ? "power" : "run"}, bands: [], settings: {}, margin};
    return {title: "Sweep", summary, overview: {runs, curves}};
  }

  test("gives half of the time axis to the runs that grow, and counts those that go on", () => {
    const {plot, note} = runCurvesChart(sweepOf(), {});
    expect([plot.x.domain, note]).toEqual([
      [0, 60],
      expect.stringContaining("6 runs go on beyond the axis, up to 800 ns"),
    ]);
    const whole = runCurvesChart(sweepOf(), {range: [0, 800]});
    expect([whole.plot.x.domain, whole.note.includes("beyond")]).toEqual([[0, 800], false]);
  });

  test.each([
    [true, ["Run 9, 900 W", "Run 10, 1,000 W", "Run 11, 1,100 W"]],
    [false, ["Run 9", "Run 10", "Run 11"]],
  ])("names selected runs in order, each in its own colour, on axes that fit them", (isScanned, labels) => {
    const {legend, plot} = runCurvesChart(sweepOf({isScanned}), {selected: new Set(["10", "11", "9"])});
    expect(legend.map(({label}) => label)).toEqual([...labels, "Growth fit"]);
    expect(new Set(legend.map(({color}) => color)).size).toBe(4);
    expect([plot.x.domain, plot.y.domain[1] / (1e4 * Math.exp(1.1 * 30))]).toEqual([[0, 30], expect.closeTo(1.3)]);
  });

  test("spreads its colours over the levels of many selected runs", () =>
    expect(runCurvesChart(sweepOf(), {selected: new Set(range(3, 11).map(String))}).legend.domain).toEqual([
      300, 1000,
    ]));

  test.each(["alpha", "final-population"])("marks a run that died out below all values of %s", (y) => {
    const chart = sweepChart([sweepOf()], {y});
    const svg = inColumn(chart);
    expect(texts(svg, '[aria-description="Died out"] title')).toEqual(["Run 1 died out at 100: decays"]);
    const [x, depthPx] = svg
      .querySelector('[aria-description="Died out"] path')
      .getAttribute("transform")
      .match(/[\d.]+/g);
    expect([Number(x), depthPx - svg.scale("y").range[0]]).toEqual([svg.scale("x").apply(100), 16]);
    expect([chart.note.includes("not shown"), chart.legend.at(-1).label]).toEqual([false, "died out"]);
  });

  test("draws the required margin on both sides of the working point", () => {
    const svg = inColumn(sweepChart([sweepOf({margin: {operating: 1000, requiredDb: 3}})], {}));
    const lines = svg.querySelectorAll('[aria-description="Required margin"] line');
    const watts = Array.from(lines, (line) => Math.round(svg.scale("x").invert(line.getAttribute("x1"))));
    expect([watts, texts(svg, "text")]).toEqual([[501, 1995], expect.arrayContaining(["Working point, 1 kW ± 3 dB"])]);
  });
});

describe("a histogram", () => {
  const x = "emission_energy_ev";
  function studyOf(energiesEv) {
    const [energyEv, none] = [Float32Array.from(energiesEv), new Float32Array(0)];
    const histograms = firstHistograms({emissions: {energyEv}, collisions: {energyEv: none, angleDeg: none}});
    return {title: "Run", monitor: {counts: {particles: energyEv.length}}, overview: {histograms}};
  }
  const slow = range(1000).map((i) => 0.09 * i);

  test("ends before one fast electron, which it counts in the figure, the note and the table", async () => {
    const chart = await histogramChart(studyOf([...slow, 1999]), {x});
    expect([chart.plot.x.domain, chart.note]).toEqual([[0, 100], "1,000 shown · 1 beyond the axis"]);
    expect(texts(inColumn(chart), "text")).toContain("1 beyond the axis");
    expect([chart.data.length, sum(chart.data, ({particles}) => particles), chart.data.at(-1)]).toEqual([
      10,
      1001,
      {from_emission_energy_ev: 100, to_emission_energy_ev: 2000, particles: 1},
    ]);
  });

  test("keeps a tail of 1 %", async () => {
    const chart = await histogramChart(studyOf([...slow, ...Array(10).fill(1999)]), {x});
    expect([chart.plot.x.domain, chart.note]).toEqual([[0, 2000], "1,010 shown"]);
  });

  test("of several studies counts them too", async () => {
    const chart = await overlayChart([studyOf([...slow, 1999]), studyOf([...slow, 1500, 1999])], {x});
    expect([chart.note, sum(chart.data, (row) => row.share_percent)]).toEqual([
      "3 beyond the axis",
      expect.closeTo(200),
    ]);
  });
});
