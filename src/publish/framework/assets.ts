// Framework parses every module that it can see, several times over, and reads and hashes every attachment. Our bundles
// and results already carry their hash, so it is shown addresses in a scheme of our own, which it leaves alone.
import {LIBRARY_FOLDER} from "./libraries.js";

export const ASSET_FOLDER = "_multipactor";
const SCHEME = '"multipactor_asset:';

/** How a staged website reaches its assets. */
export interface Addressing {
  /** Where they are, under the website's root. */
  folder: string;
  /** Adapts a module of lib/stubs. */
  stub(source: string): string;
  /** What a module needs before it can use `urlOf`. */
  preamble: string;
  /** An expression for an asset's URL. */
  urlOf(path: string): string;
}

/** For our own commands, which pass all that Framework writes through `resolveAssets`. */
export const PAST_FRAMEWORK: Addressing = {
  folder: ASSET_FOLDER,
  stub: (source) => source,
  preamble: "",
  urlOf: (path) => `new URL(${SCHEME}${path}", import.meta.url).href`,
};

/** For Framework's own command. */
export const THROUGH_FRAMEWORK: Addressing = {
  folder: LIBRARY_FOLDER,
  stub: (source) => source.replaceAll(SCHEME, '"./'),
  preamble: 'import {FileAttachment} from "observablehq:stdlib";',
  urlOf: (path) => `FileAttachment("/${LIBRARY_FOLDER}/${path}").href`,
};

/** Gives the assets their real addresses, in the page or module that is at `path` of the website. */
export function resolveAssets(text: string, path: string): string {
  const depth = path.replace(/^\//, "").split("/").length - 1;
  return withReaderAids(text).replaceAll(SCHEME, `"${"../".repeat(depth) || "./"}${ASSET_FOLDER}/`);
}

/** What Framework's own markup lacks for a screen reader. It also forbids zooming. */
const READER_AIDS = [
  ["<html>", '<html lang="en">'],
  [", maximum-scale=1", ""],
  ['<input id="observablehq-sidebar-toggle"', '$& aria-label="Show the menu"'],
  ['<label id="observablehq-sidebar-close"', '$& aria-hidden="true"'],
];

function withReaderAids(text: string): string {
  if (!text.startsWith("<!DOCTYPE html>")) return text;
  return READER_AIDS.reduce((page, [wanted, replacement]) => page.replace(wanted, replacement), text);
}
