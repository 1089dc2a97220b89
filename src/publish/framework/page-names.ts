/** Finds the names of a page that the browser would fail on: unknown, declared twice, or defined by each other. */
import {readFileSync} from "node:fs";
import {closest, distance} from "fastest-levenshtein";
import {libPath} from "../../hosts/node/package-files.js";
import {IMPLICIT_IMPORTS} from "./libraries.js";
import type {Code, Finding, Script} from "./script.js";
import {lineOf} from "./script.js";
import {type SyntaxNode, walk} from "./syntax.js";

/** What Framework gives each cell, besides its libraries. */
const OF_FRAMEWORK =
  "dark display FileAttachment Generators invalidation Mutable now resize view visibility width".split(" ");
/** A library that also runs in Node tests for one of these, and names them in code that a browser never reaches. */
const OF_NODE = "Buffer define exports global module process require setImmediate".split(" ");

export interface CellScript extends Script {
  code: Code & {declarations: (SyntaxNode & {name: string})[] | null};
}

/** Written by `scripts/compile.js`: a browser's global names, and what each of our bundles exports. */
export function knownNames(): {globals: string[]; exports: Record<string, string[] | undefined>} {
  return (known ??= JSON.parse(readFileSync(libPath("known-names.json"), "utf8")) as ReturnType<typeof knownNames>);
}
let known: ReturnType<typeof knownNames> | undefined;

export function didYouMean(name: string, names: string[]): string {
  const nearest = names.length > 0 ? closest(name, names) : "";
  return nearest && distance(name, nearest) <= Math.min(2, name.length / 3) ? ` Did you mean ${nearest}?` : "";
}

/** `isDefinedElsewhere` excuses a name that the page may define outside the cells that could be parsed. */
export function mistakenNames(
  cells: CellScript[],
  modules: Script[],
  isDefinedElsewhere: (name: string) => boolean,
): Finding[] {
  const findings: Finding[] = [];
  const owners = new Map<string, CellScript>();
  for (const script of cells) {
    for (const node of script.code.declarations ?? []) {
      const first = owners.get(node.name) ?? script;
      owners.set(node.name, first);
      if (first === script) continue;
      const line = lineOf({script: first, node: first.code.declarations?.find(({name}) => name === node.name)});
      const message = `${node.name} is already declared in line ${line}. Only one cell may declare or import a name: rename it, or remove one.`;
      findings.push({script, node, message});
    }
  }

  const ofCells = [...owners.keys(), ...OF_FRAMEWORK, ...IMPLICIT_IMPORTS.keys()];
  const unknownIn = (script: Script, given: string[]): Code["references"] =>
    script.code.references.filter(
      ({name}, i, all) =>
        all.findIndex((other) => other.name === name) === i &&
        !given.includes(name) &&
        !knownNames().globals.includes(name) &&
        !isDefinedElsewhere(name),
    );
  for (const script of cells) {
    for (const node of unknownIn(script, ofCells))
      findings.push({script, node, message: `${node.name} is not defined.${didYouMean(node.name, ofCells)}`});
    const node = script.code.references.find(({name}) => dependsOn(owners.get(name), script, owners));
    if (node)
      findings.push({
        script,
        node,
        message: `The cell that declares ${node.name} needs this one, so neither can run. Join them.`,
      });
  }
  for (const script of modules) {
    const tested: string[] = [];
    walk(script.code.body, ({operator, argument}) => operator === "typeof" && tested.push(argument?.name ?? ""));
    const isPortable = tested.some((name) => OF_NODE.includes(name));
    for (const node of unknownIn(script, isPortable ? [...tested, ...OF_NODE] : tested)) {
      const advice = ofCells.includes(node.name) ? " A module must import it, or take it as an argument." : "";
      findings.push({script, node, message: `${node.name} is not defined.${advice}`});
    }
  }
  return findings;
}

function dependsOn(cell: CellScript | undefined, other: CellScript, owners: Map<string, CellScript>): boolean {
  const reached = new Set([cell]);
  for (const next of reached) for (const {name} of next?.code.references ?? []) reached.add(owners.get(name));
  return reached.has(other);
}
