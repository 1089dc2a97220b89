import {binaryStl} from "../../src/examples/cst-writer.js";

export const NAMES = "posX posY posZ momX momY momZ mass charge macro-charge time particleID sourceID".split(" ");
export const ROWS = [
  "-0.0085 7.9e-05 0.0063 0.0016 -0.001 0.25 9.1e-31 -1.6e-19 -3.2e-19 1.17e-19 7 0",
  "0.0034 7.2e-05 -0.0139 0.0014 0.0007 -0.5 9.1e-31 -1.6e-19 -4.8e-19 1.17e-19 7 1",
].map((row) => row.split(" "));

export function monitorText({names = NAMES, rows = ROWS, separator = "   ", end = "\r\n"} = {}) {
  return ["% Résumé", `% ${names.join(separator)}`, "", ...rows.map((row) => row.join(separator)), ""].join(end);
}

export const TRIANGLE = [0, 0, 0, 1, 0, 0, 0, 2, 0.5];

export function asciiStl(corners = TRIANGLE) {
  const vertices = [0, 3, 6].map((at) => `vertex ${corners.slice(at, at + 3).join(" ")}`);
  return [
    "solid part",
    "facet normal 0 0 0",
    "outer loop",
    ...vertices,
    "endloop",
    "endfacet",
    "endsolid part",
    "",
  ].join("\n");
}

export const SAMPLES = {
  monitor: monitorText(),
  asciiStl: asciiStl(),
  binaryStl: Buffer.from(binaryStl(Float32Array.from(TRIANGLE))),
  parameters: "E_acc=1.0e+07\nf=1.3e9\nomega_0=2 * Pi * F\nname=côté\n",
  population: "+0.0E+00\t+1.0E+01\n+1.5E-03\t+1.2E+01\n+3.0E-03\t+1.4E+01\n",
  plotData:
    '#Parameters = {a=0.1; Mesh Pass=3}\n#"Time / ps"\t"Particles"\n#---\n0\t10\n500\t12.5\n#Parameters = {a=2*0.1; E_acc=2e6}\n#"Time / ps"\t"Particles"\n#---\n0\t10\n',
  spark3dCsv: "0 100 100\n1.5e-09 50 200\n3.0e-09 0 400\n",
  spark3dTxt: "#Sim num\tPower(W)\tTime(s)\tNum.elec.\n1\t10.5\t0\t100\n1\t10.5\t1.5e-09\t50\n2\t20.5\t0\t100\n",
  warpx: "#[0]step() [1]time(s) [2]total_macroparticles() [3]electrons_macroparticles()\n0 0 10 10\n5 1.5e-10 12 12\n",
  yieldByAngle: "# Côté\n0,0,45\n10,0.35,0.4\n150.5,2.2,2.5\n",
  yieldCurve: "# Énergie, yield\n10 0.35\n150.5 2.2\n2000 1.1\n",
  project:
    "title: Côté\ndefaults:\n  frequency: 11 GHz\nstudies:\n  a:\n    input: Export/3d\n    seedSources: [0, 2]\n",
};
