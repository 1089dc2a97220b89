/** Finds what keeps a cell from starting: a download, or a file, a package or a module that is missing or broken. */
import {createRequire, isBuiltin} from "node:module";
import {join} from "node:path";
import {adviceForImport, LIBRARY_FOLDER, NETWORK_NAMES} from "./libraries.js";
import type {Contents} from "./links.js";
import {pathFrom, writtenName} from "./references.js";
import {type Finding, readModule, type Script} from "./script.js";

/** Of the methods of FileAttachment. */
const DOWNLOADS_A_PARSER = /^(?:arrow|arquero|parquet|sqlite|xlsx|zip)/;
const READ_PLAINLY = "Read it with .csv(), .json(), .text() or .arrayBuffer(), or take its .href.";

function offline(what: string, advice?: string): string {
  return `${what}, and this notebook works without a network. ${advice}`;
}

/** For a name that Framework would download, unless the page declares it. */
export function downloadedName(script: Script, declared: Set<string>): Finding | undefined {
  const node = script.code.references.find(({name}) => NETWORK_NAMES.has(name) && !declared.has(name));
  return node && {script, node, message: offline(`${node.name} would be downloaded`, NETWORK_NAMES.get(node.name))};
}

/** The user's modules that a cell imports, directly or not, or else the first thing that it or they lack. */
export function modulesOf(cell: Script, root: string, contents: Contents): Script[] | Finding {
  const scripts = new Map([["", cell]]);
  for (const script of scripts.values()) {
    for (const {name, method, node} of script.code.files) {
      const file = writtenName(name);
      if (DOWNLOADS_A_PARSER.test(method ?? ""))
        return {script, node, message: offline(`Reading ${file} so would download a parser`, READ_PLAINLY)};
      if (!contents.hasFile(pathFrom(script.path, name) ?? name)) return {script, node, message: missing(file)};
    }
    for (const {name, type, method} of script.code.imports) {
      const path = pathFrom(script.path, name) ?? name;
      const at = {script, word: type === "local" ? path : name};
      const message = type === "global" ? packageProblem(name, root) : undefined;
      if (message) return {...at, message};
      if (type === "global" || path.startsWith(`/${LIBRARY_FOLDER}/`) || scripts.has(path)) continue;
      if (!path.endsWith(".js")) {
        if (method !== "resolve")
          return {...at, message: `${writtenName(name)} is not a module. Read it with FileAttachment.`};
        if (contents.hasFile(path)) continue;
        return {...at, message: missing(writtenName(name))};
      }
      const module = readModule(root, path);
      if (!module) return {...at, message: missing(writtenName(name))};
      if ("error" in module)
        return {...at, message: `${writtenName(module.file.slice(1))}, line ${module.line}: ${module.error}`};
      scripts.set(path, {
        path: module.file,
        code: module.code,
        text: module.text,
        firstLine: 1,
        importer: {script, name: path},
      });
    }
  }
  return [...scripts.values()].slice(1);
}

function missing(file: string): string {
  return `The file ${file} does not exist. Put it in the folder of pages.`;
}

function packageProblem(specifier: string, root: string): string | undefined {
  const ofNode = `"${specifier}" is a part of Node, and a page runs in the browser. Use it in a data loader.`;
  if (isBuiltin(specifier)) return ofNode;
  if (/^(?!npm:|jsr:)\w+:/.test(specifier)) return undefined;
  try {
    createRequire(join(root, "index.js")).resolve(specifier);
    return undefined;
  } catch {
    return offline(`"${specifier}" would be downloaded`, adviceForImport(specifier));
  }
}
