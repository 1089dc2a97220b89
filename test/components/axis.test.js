import {expect, test} from "vitest";
import {logTicks, wordingOf} from "../../src/components/charts/axis.js";
import {legendSvg} from "../../src/components/charts/legend.js";
import {QUANTITY} from "../../src/results/words/units-in-text.js";

test.each([
  [{label: "Energy", unit: "eV"}, false, [0, 1.8e6], 2e5, "Energy (keV)", "200"],
  [{label: "Energy", unit: "eV"}, false, [0, 3000], 2000, "Energy (eV)", "2,000"],
  [{label: "Field", unit: "V/m"}, false, [0, 3e7], 2e7, "Field (MV/m)", "20"],
  [{label: "Energy", unit: "eV"}, true, [0.01, 1e6], 0.01, "Energy (eV)", "10⁻²"],
  [{label: "Power", unit: "W"}, true, [800, 9e4], 5e4, "Power (kW)", "50"],
  [{label: "Power", unit: "W"}, true, [20, 2e4], 200, "Power (kW)", "0.2"],
  [{label: "Power", unit: "W"}, true, [1e-2, 1e6], 1e5, "Power (W)", "10⁵"],
  [{label: "x", unit: "mm"}, false, [0, 2e4], 1e4, "x (mm)", "10,000"],
  [{label: "Macro-particles"}, false, [0, 2e4], 1e4, "Macro-particles", "10k"],
])("%j, log %s, over %j", (naming, log, domain, value, ...expected) => {
  const wording = wordingOf(naming, log, domain);
  expect([wording.label, wording.tickFormat(value)]).toEqual(expected);
});

test.each([[[410, 480]], [[0.9, 12]], [[1e-3, 1e9]]])(
  "a logarithmic axis over %j has from two to nine ticks",
  (domain) => expect(logTicks(domain).length).toSatisfy((count) => count >= 2 && count <= 9),
);

test("a colour bar says whether it is logarithmic", () => {
  const says = (log) => legendSvg({label: "Impacts", domain: [1, 1000], log}, 0, 0, 300).markup.includes("log scale");
  expect([says(true), says(false)]).toEqual([true, false]);
});

test("quantities are found with their units, and no other words", () => {
  expect("At r = 103.2 mm, α = −0.14 ± 0.03 /ns in 10 RF periods; 2 more, 6 % and 12 MV/m".match(QUANTITY)).toEqual([
    "r = 103.2 mm",
    "α = −0.14 ± 0.03 /ns",
    "10 RF periods",
    "6 %",
    "12 MV/m",
  ]);
});
