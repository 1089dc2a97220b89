import {expect, test} from "vitest";
import {parse} from "./parsers.js";

const NORMAL = {angleDeg: 0, energiesEv: [12.5, 300], yields: [0.5, 2.25]};
const OBLIQUE = {angleDeg: 45, energiesEv: [12.5, 300], yields: [0.75, 2.5]};

test.each([
  ["spaces", "12.5 0.5\n300 2.25\n"],
  ["commas under a header", "# Energy (eV),SEY\r\n12.5,0.5\r\n300,2.25\r\n"],
  ["a decimal mark for each column", "12,5;0.5\n300;2.25\n"],
  ["keV, in any order", "Energy [keV]\tYield\n0.3\t2.25\n0.0125\t0.5"],
  ["keV in a name", "energy_keV yield\n0.0125 0.5\n0.3 2.25"],
  ["keV in a comment", "# Energies are in keV, for sample 3\n0.0125 0.5\n0.3 2.25"],
  ["a comment that only mentions keV", "# The gun reaches 2 keV\n12.5 0.5\n300 2.25"],
  ["a count of the points", "2\n12.5 0.5\n300 2.25\n"],
  ["a row that gives its one angle", "# Silver\n0,0\n12.5,0.5\n300,2.25\n"],
  ["the yield first", "SEY;E (eV)\n0,5;12,5\n2,25;300\n"],
  ["a material as the title", "Energy / eV,Copper\n12.5,0.5\n300,2.25\n"],
  ["errors and remarks", "Sample,Energy,Yield error,Yield,Remarks\nA,12.5,0.1,0.5,\nA,300,0.1,2.25,seen twice\n"],
  ["the total beside its parts", "E[eV] delta eta total\n12.5 0.25 0.25 0.5\n300 2 0.25 2.25\n"],
])("a yield curve with %s", (_, text) => expect(parse("yieldCurve", text)).toEqual([NORMAL]));

test.each([
  ["a row of angles", "# Measured at 20 C\n0\t0\t45\n12.5\t0.5\t0.75\n300\t2.25\t2.5\n"],
  ["angles as titles", "Energy [eV],45.0 [deg],0.0 [deg]\n12.5,0.75,0.5\n300,2.5,2.25\n"],
  ["angles as titles between spaces", "Energy [eV] 0.0 [deg] 45.0 [deg]\n12.5 0.5 0.75\n300 2.25 2.5\n"],
  ["bare angles as titles", "Energy (eV);0;45\n12,5;0,5;0,75\n300;2,25;2,5\n"],
  [
    "a long table",
    "Material: test 2\nPoints: 2 2\nEnergy (eV) Angle (deg) Backscattered yield Secondary yield\n12.5 0 0.25 0.25\n12.5 45 0.25 0.5\n300 0 0.25 2\n300 45 0.5 2\n",
  ],
  ["a long table in another order", "theta_deg,SEY,energy_eV\n45,0.75,12.5\n45,2.5,300\n0,0.5,12.5\n0,2.25,300\n"],
])("a yield table with %s", (_, text) => expect(parse("yieldCurve", text)).toEqual([NORMAL, OBLIQUE]));

test.each([
  ["10 0.4\n20 0.5 0.6\n", /line 2.*not an energy and a yield/],
  ["NaN 0.4\n20 0.5\n30 0.6\n", /line 1.*not an energy and a yield/],
  ["0.4 10\n2.2 300\n", /line 2.*higher than that of any surface/],
  ["900;1.4\n1,500;1.2\n", /line 2.*thousands/],
  ["10 0.4\n20 0.5\n10 0.3\n20 0.4\n", /line 3.*second curve/],
  ["10 0.4\n", /two points/],
  ["3\n10 0.4\n20 0.5\n", /line 1.*announces 3 points, but 2/],
  ["10 0.4 0.1\n20 0.5 0.1\n", /3 columns, and no titles/],
  ["Energy,SEY Cu,SEY Ag\n10,0.4,0.5\n20,0.5,0.6\n", /both hold a yield/],
  ["Energy (eV),Counts\n10,4\n20,5\n", /not a yield curve/],
  ["Time / ns,Particles\n10,4\n20,5\n", /not a yield curve/],
  ["1 0.6\n2 1\n5 0.4\n10 0.1\n20 0.02\n50 0.01\n", /emission spectrum/],
  ["0.05 1.2\n0.3 2.2\n2 1.1\n20 0.6\n", /seem to be in keV/],
  ["Energy (eV),SEY\n0.05,1.2\n0.3,2.2\n2,1.1\n", /seem to be in keV/],
])("%j is refused", (text, message) => expect(() => parse("yieldCurve", text)).toThrow(message));
