import {Command} from "commander";
import {expect, test} from "vitest";
import {withAnalysisOptions} from "../../src/cli/options.js";
import {withFieldNames} from "../../src/publish/single-file/field-names.js";

test("every flag of the analysis that suits a browser has a field", () => {
  const flags = withAnalysisOptions(new Command()).options.map(({long}) => long);
  expect(flags.filter((flag) => withFieldNames(flag) === flag)).toEqual(["--no-predict", "--threads"]);
});

test.each([
  ["Give them with --mesh.", "Give them with the setting “Meshes”."],
  ["--first leaves out particles.", "The setting “Only ids up to” leaves out particles."],
  ["It fits better with --mesh-unit in.", "It fits better with “Unit of the mesh” set to in."],
  ["Give --region in mm.", "Give the setting “Region to assess” in mm."],
  ["Name it with --dielectric window. If", "Name it with “Parts that are not metal” set to window. If"],
  [
    "Use --e-acc 1MV/m..30MV/m, or --power.",
    "Use “Field of each run” set to 1MV/m..30MV/m, or the setting “Mean power of each run”.",
  ],
  ["MV/m, as --scan says of E", "MV/m, as the setting “Scanned parameter” says of E"],
  ["part--mesh.stl, --mesh.stl and --constructor", "part--mesh.stl, --mesh.stl and --constructor"],
])("%s", (advice, inForm) => expect(withFieldNames(advice)).toBe(inForm));
