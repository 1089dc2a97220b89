import {expect, test} from "vitest";
import {parseYieldTable} from "../../src/formats/yield-curve.js";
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
  ["MeV", "Energy (MeV),SEY\n1.25e-5,0.5\n3e-4,2.25\n"],
  ["a beam's voltage", "Voltage (kV),SEY\n0.0125,0.5\n0.3,2.25\n"],
  ["long titles", "Energy of incident particles (eV),Electrons emitted per incident electron\n12.5,0.5\n300,2.25\n"],
  ["a temperature, which is no angle", "Energy,SEY at 25 °C\n12.5,0.5\n300,2.25\n"],
  ["a total that names its parts", "Energy,Total yield (secondary + backscattered)\n12.5,0.5\n300,2.25\n"],
  ["the gun's energy too", "Gun energy,Landing energy,SEY\n30.5,12.5,0.5\n318,300,2.25\n"],
  ...["Total current", "Total dose", "Background", "sigma_SEY", "Azimuth angle", "Energy spread (eV)"].map((title) => [
    `a column "${title}"`,
    `${title},Energy,SEY\n4,12.5,0.5\n4,300,2.25\n`,
  ]),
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
  ["a column for normal incidence", "Energy,normal,45°\n12.5,0.5,0.75\n300,2.25,2.5\n"],
  [
    "short titles between spaces",
    "E (eV) theta (deg) BSE yield SE yield\n12.5 0 0.25 0.25\n12.5 45 0.25 0.5\n300 0 0.25 2\n300 45 0.5 2\n",
  ],
])("a yield table with %s", (_, text) => expect(parse("yieldCurve", text)).toEqual([NORMAL, OBLIQUE]));

test.each([
  ["a.csv", "Energie (eV);TEEY;Notes\n12.5;0.5;Angle\n300;2.25;40°\n", "40°"],
  ["a.csv", "# Angle of incidence: 60\n12.5 0.5\n300 2.25\n", "Angle of incidence: 60"],
  ["a.csv", "Einfallswinkel;22,5 Grad\nE (eV);SEY\n12,5;0,5\n300;2,25\n", "22,5"],
  ["a.csv", "12.5 0.5\n300 2.25\n# Tilted by 30 degrees\n", "30"],
  ["a.csv", "Notes;E (eV);SEY\nat 40°;12.5;0.5\nclean;300;2.25\n", "40°"],
  ["Cu_45deg.csv", "12.5 0.5\n300 2.25\n", "45deg"],
  ["a.csv", "# Baked at 80 °C, 0° incidence, up to 50 eV\n12.5 0.5\n300 2.25\n", undefined],
  ["a.csv", "# Detector at 40°\nEnergy,0 [deg]\n12.5,0.5\n300,2.25\n", undefined],
])("an angle beside the table is quoted, and not used: %s %j", (name, text, quoted) => {
  const warnings = [];
  expect(parseYieldTable(Buffer.from(text), name, (warning) => warnings.push(warning))).toEqual([NORMAL]);
  expect(warnings).toEqual(quoted ? [expect.stringMatching(`mentions "[^"]*${quoted}.*normal incidence`)] : []);
});

test("a first row with the numbers of rows and columns is no point", () =>
  expect(parse("yieldCurve", "3 2\n10 0.5\n50 1.2\n300 2\n")[0].energiesEv).toEqual([10, 50, 300]));

test.each([
  ["10 0.4\n20 0.5 0.6\n", /line 2.*not an energy and a yield/],
  ["NaN 0.4\n20 0.5\n30 0.6\n", /line 1.*not an energy and a yield/],
  ["0.4 10\n2.2 300\n", /line 2.*higher than that of any surface/],
  ["900;1.4\n1,500;1.2\n", /line 2.*thousands/],
  ["10 0.4\n20 0.5\n10 0.3\n20 0.4\n", /line 3.*second curve/],
  ["10 0.4\n", /two points/],
  ["3\n10 0.4\n20 0.5\n", /line 1.*announces 3 points, but 2/],
  ["energy_eV,yield\n10,\n20,0.5\n30,0.6\n", /line 2.*SEY is empty/],
  ["5\t\n10\t\n20\t0.5\n30\t0.6\n", /line 1.*SEY is empty/],
  ["Energy;SEY\n2,5;\n20;0,5\n30;0,6\n", /line 2.*SEY is empty/],
  ["10,0.4\n20,\n30,0.6\n", /line 2.*SEY is empty/],
  ["10 0.4 0.1\n20 0.5 0.1\n", /3 columns, and no titles/],
  ["Energy,SEY Cu,SEY Ag\n10,0.4,0.5\n20,0.5,0.6\n", /both hold a yield/],
  ["Energy (eV),Counts\n10,4\n20,5\n", /not a yield curve/],
  ["Time / ns,Particles\n10,4\n20,5\n", /not a yield curve/],
  ["1 0.6\n2 1\n5 0.4\n10 0.1\n20 0.02\n50 0.01\n", /emission spectrum/],
  ["0.05 1.2\n0.3 2.2\n2 1.1\n20 0.6\n", /seem to be in keV/],
  ["Energy (eV),SEY\n0.05,1.2\n0.3,2.2\n2,1.1\n", /seem to be in keV/],
  ["0.5 1.4\n1 1.1\n30 0.3\n200 0.26\n", /seem to be in keV/],
  ["Energy,SEY\nabout 10,0.4\n20,0.5\n30,0.6\n", /line 2.*not an energy and a yield/],
  ["Energy;Angle;SEY\n900;0;1.4\n900;45;1.6\n1,500;0;1.2\n", /line 4.*thousands/],
  ["Energy,Angle,SEY\n20,0,1\n300,0,2\n20,0.785,1\n300,0.785,2\n", /not seem to be in degrees/],
  ["Energy,Grazing angle,SEY\n20,90,1\n300,90,2\n", /scale of "Grazing angle"/],
  ["log10 Energy,SEY\n1,1\n2.5,2\n", /scale of "log10 Energy"/],
  ["Energy,SEY,sigma\n20,1,0.3\n300,2,0.3\n", /line 2.*titled as the total yield/],
  ["Energy,SEY,SEY 45°\n20,1,1.1\n300,2,2.2\n", /both hold a yield/],
  ["Energy,0°,Energy,45°\n20,1,25,1.1\n300,2,310,2.2\n", /both hold an energy/],
  ["Energy,Sample,SEY\n20,A,0.9\n20,B,0.7\n300,A,2\n300,B,1.5\n", /several yields/],
  ["Angle (deg),SEY\n20,2\n60,2.5\n", /not a yield curve/],
  ["Dose (mC/mm2),SEY\n20,2\n60,1.5\n", /not a yield curve/],
])("%j is refused", (text, message) => expect(() => parse("yieldCurve", text)).toThrow(message));
