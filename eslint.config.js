import js from "@eslint/js";
import globals from "globals";
import typescript from "typescript-eslint";

/** Each folder of src/ may import only from those before it. docs/architecture.md says why. */
const LAYERS = `formats physics/motion physics/field physics/wall physics/growth physics/avalanche physics/checks
  physics/prediction results examples analysis hosts/node
  hosts/browser project query selection charts scene components/widgets components/panels components standalone data
  figures site cli`.split(/\s+/);
const RUNS_IN_NODE = ["hosts/node", "project", "data", "figures", "site", "cli"];
/** These run on every thread of every host. */
const RUNS_ANYWHERE = LAYERS.slice(0, LAYERS.indexOf("analysis") + 1);
const HOST_GLOBALS = ["process", "Buffer", "setImmediate", "window", "self", "document", "navigator", "fetch"];

/** Matches a relative import of a layer, from outside its parent folder or from within it. */
function importOf(layer, from) {
  if (from.startsWith(`${layer}/`)) return "^\\.\\./[\\w-]+\\.js$";
  return `^(\\.\\./)+${layer.replace(/^(\w+\/)/, "($1)?")}/`;
}

function layerRules(layer, index) {
  const isPortable = !RUNS_IN_NODE.includes(layer);
  const closed = LAYERS.filter((other, i) => i > index || (isPortable && RUNS_IN_NODE.includes(other)));
  const patterns = [
    ...closed.map((other) => ({regex: importOf(other, layer), message: "Imports follow the data, one way."})),
    ...(isPortable ? [{regex: "^node:", message: "This layer also runs in the browser."}] : []),
  ];
  const globalsClosed = RUNS_ANYWHERE.includes(layer) ? HOST_GLOBALS : isPortable ? ["process", "Buffer"] : [];
  return {
    files: [layer === "components" ? "src/components/*" : `src/${layer}/**`],
    rules: {"no-restricted-imports": ["error", {patterns}], "no-restricted-globals": ["error", ...globalsClosed]},
  };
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
