import {readFileSync} from "node:fs";
import loadWabt from "wabt";

/** A JavaScript module whose default export is the compiled bytes of a .wat file. */
async function compile(path) {
  const module = (await loadWabt()).parseWat(path, readFileSync(path, "utf8"));
  module.validate();
  return `export default Uint8Array.of(${module.toBinary({}).buffer.join()});`;
}

export const watForEsbuild = {
  name: "wat",
  setup: (bundler) => bundler.onLoad({filter: /\.wat$/}, async ({path}) => ({contents: await compile(path)})),
};

export const watForVite = {name: "wat", load: (path) => (path.endsWith(".wat") ? compile(path) : undefined)};
