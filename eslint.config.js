import js from "@eslint/js";
import globals from "globals";
import typescript from "typescript-eslint";

/** Each folder of src/ may import only from those before it. docs/architecture.md says why. */
const LAYERS = `formats physics/motion physics/wall physics/avalanche results examples pipeline project query charts
  scene browser components data figures site cli`.split(/\s+/);
const RUNS_IN_NODE = ["examples", "pipeline", "project", "data", "figures", "site", "cli"];

/** Matches a relative import of a layer, from outside its parent folder or from within it. */
function importOf(layer) {
  return `^(\\.\\./)+${layer.replace(/^(\w+\/)/, "($1)?")}/`;
}

function layerRules(layer, index) {
  const isPortable = !RUNS_IN_NODE.includes(layer);
  const closed = LAYERS.filter((other, i) => i > index || (isPortable && RUNS_IN_NODE.includes(other)));
  const patterns = [
    ...closed.map((other) => ({regex: importOf(other), message: "Imports follow the data, one way."})),
    ...(isPortable ? [{regex: "^node:", message: "This layer also runs in the browser."}] : []),
  ];
  return {files: [`src/${layer}/**`], rules: {"no-restricted-imports": ["error", {patterns}]}};
}

export default typescript.config(
  {ignores: ["lib", "dist", "**/.observablehq"]},
  js.configs.recommended,
  {languageOptions: {globals: {...globals.node, ...globals.browser}}},
  {
    files: ["src/**/*.ts"],
    extends: [typescript.configs.recommendedTypeChecked],
    languageOptions: {parserOptions: {projectService: true}},
    rules: {"@typescript-eslint/explicit-function-return-type": ["error", {allowExpressions: true}]},
  },
  ...LAYERS.map(layerRules),
);
