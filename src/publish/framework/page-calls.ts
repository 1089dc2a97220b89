/**
 * Follows a page's constants and imports, without running it, to what it asks of our package and of the bundled
 * libraries. Whatever depends on a value that is known only in the browser is passed over.
 */
import {findDeclarations} from "@observablehq/framework/dist/javascript/declarations.js";
import {findReferences} from "@observablehq/framework/dist/javascript/references.js";
import {LIBRARY_FOLDER} from "./libraries.js";
import {didYouMean, knownNames} from "./page-names.js";
import {pathFrom, writtenName} from "./references.js";
import type {Finding, Script, Spot} from "./script.js";
import {literalOf, statementsOf, type SyntaxNode, textsOf, walk} from "./syntax.js";

/** A study by its name. Without one, the first. */
export interface StudyName {
  study: string | undefined;
}

/** What a page asks of a study. `isCertain` if nothing decides whether it does. */
export type Call = Spot & {isCertain: boolean} & (
    | ({kind: "open"} & StudyName)
    /** Between the `texts` stand values if it is a template tag, and else any SQL. */
    | ({kind: "sql"; texts: string[]; isTag: boolean} & StudyName)
    /** `given` is a first argument that is a literal. An option that is not one is undefined. */
    | {kind: "component"; name: string; studies?: StudyName[]; given: unknown; options: Map<string, unknown>}
  );

/** A module or a study, or with `member`, one of its members. */
type Value = ({module: string} | StudyName) & {member?: string};
type Scope = Map<string, () => Value | undefined>;

const OWN_PACKAGE = `/${LIBRARY_FOLDER}/notebook.js`;
const DECIDES = /^(?:IfStatement|ConditionalExpression|LogicalExpression|Switch|For|While)|Function/;

function memberOf(value: Value | undefined, member: string | undefined): Value | undefined {
  return value && value.member === undefined && member !== undefined ? {...value, member} : undefined;
}

const keyOf = ({key, property, computed}: SyntaxNode): string | undefined =>
  computed ? undefined : ((key ?? property)?.name ?? textsOf(key)?.[0]);

/** Gives the value of an expression of `script`, having added the script's own names to `scope`. */
function evaluator({path, code: {body}}: Script, scope: Scope): (node?: SyntaxNode | null) => Value | undefined {
  const moduleAt = (source?: SyntaxNode): Value | undefined => {
    const name = literalOf(source);
    return typeof name === "string" && /^[./]/.test(name) ? {module: pathFrom(path, name) ?? name} : undefined;
  };
  const bound = new Set<SyntaxNode | undefined>();
  const bind = (id: SyntaxNode | undefined, value: () => Value | undefined): void => {
    let isAsked = false; // A name may be defined by itself.
    bound.add(id);
    scope.set(id?.name ?? "", () => {
      if (isAsked) return undefined;
      isAsked = true;
      const result = value();
      isAsked = false;
      return result;
    });
  };
  for (const {kind, source, specifiers = [], declarations = []} of statementsOf(body)) {
    for (const {type, local, imported} of specifiers) {
      if (type === "ImportNamespaceSpecifier") bind(local, () => moduleAt(source));
      else if (type !== "ExportSpecifier") bind(local, () => memberOf(moduleAt(source), imported?.name ?? "default"));
    }
    for (const {id, init} of kind === "const" ? declarations : []) {
      bind(id, () => evaluate(init));
      for (const part of id?.properties ?? [])
        bind(part.value as SyntaxNode, () => memberOf(evaluate(init), keyOf(part)));
    }
  }
  const unshadowed = new Set<SyntaxNode>(findReferences(body, {filterDeclaration: (id) => !bound.has(id)}));

  function evaluate(node?: SyntaxNode | null): Value | undefined {
    if (node?.type === "Identifier") return unshadowed.has(node) ? scope.get(node.name ?? "")?.() : undefined;
    if (node?.type === "AwaitExpression") return evaluate(node.argument);
    if (node?.type === "ImportExpression") return moduleAt(node.source);
    if (node?.type === "MemberExpression") return memberOf(evaluate(node.object), keyOf(node));
    if (node?.type !== "CallExpression" || exportOf(evaluate(node.callee)) !== "openStudy") return undefined;
    const study = literalOf(node.arguments?.[0]);
    return typeof study === "string" ? {study} : node.arguments?.length === 0 ? {study: undefined} : undefined;
  }
  return evaluate;
}

function exportOf(value: Value | undefined): string | undefined {
  return value && "module" in value && value.module === OWN_PACKAGE ? value.member : undefined;
}

/** Undefined where they cannot be listed. */
function exportsOf(path: string, modules: Script[]): string[] | undefined {
  if (path.startsWith(`/${LIBRARY_FOLDER}/`)) {
    const {exports} = knownNames();
    return path === OWN_PACKAGE ? [...(exports.components ?? []), "sql"] : exports[path.split("/")[2].slice(0, -3)];
  }
  const {body, input = ""} = modules.find(({importer}) => importer?.name === path)?.code ?? {};
  if (!body?.body || body.body.some(({type}) => type === "ExportAllDeclaration")) return undefined;
  return body.body.flatMap(({type, declaration, specifiers = []}) => {
    if (type !== "ExportNamedDeclaration") return type === "ExportDefaultDeclaration" ? "default" : [];
    try {
      const names = declaration
        ? findDeclarations({body: [declaration]}, input)
        : specifiers.map(({exported}) => exported);
      return names.map((node) => node?.name ?? String(node?.value));
    } catch {
      return "*"; // It hides a global name, which Framework allows only in a module.
    }
  });
}

/** The calls that need a study to be checked, and each name that a module is asked for but does not export. */
export function callsOf(cells: Script[], modules: Script[]): {calls: Call[]; findings: Finding[]} {
  const [calls, findings]: [Call[], Finding[]] = [[], []];
  const ofPage: Scope = new Map();
  const scripts = [...cells, ...modules].map((script) => ({
    script,
    evaluate: evaluator(script, script.importer ? (new Map() as Scope) : ofPage),
  }));
  for (const {script, evaluate} of scripts) {
    const checkExport = (node: SyntaxNode | undefined, module: string | undefined, name: string): void => {
      const names = exportsOf(module ?? "", modules);
      if (!module || !names || names.includes(name) || names.includes("*")) return;
      const owner = module.startsWith(`/${LIBRARY_FOLDER}/`) ? "The library" : writtenName(module.slice(1));
      findings.push({script, node, word: name, message: `${owner} exports no ${name}.${didYouMean(name, names)}`});
    };
    walk(script.code.body, (node, around) => {
      const source = textsOf(node.source)?.[0] ?? "";
      for (const {type, imported, local} of /^[./]/.test(source) ? (node.specifiers ?? []) : []) {
        if (/^Import(?:Default)?Specifier/.test(type))
          checkExport(node, pathFrom(script.path, source), imported?.name ?? "default");
        else if (type === "ExportSpecifier" && local?.name)
          checkExport(node, pathFrom(script.path, source), local.name);
      }
      const callee = evaluate(node.callee ?? node.tag);
      // The page deals with a failure itself.
      if (!callee?.member || around.some((outer) => outer.type === "TryStatement" || outer.property?.name === "catch"))
        return;
      const spot = {script, node, isCertain: !around.some(({type}) => DECIDES.test(type))};
      const [first, second] = node.arguments ?? [];
      const name = exportOf(callee);
      if ("module" in callee && node.callee?.property) checkExport(node, callee.module, callee.member);
      if ("study" in callee || name === "sql") {
        const isTag = callee.member === "sql";
        const texts = isTag || callee.member === "query" ? textsOf(isTag ? node.quasi : first) : undefined;
        if (texts)
          calls.push({...spot, kind: "sql", study: "study" in callee ? callee.study : undefined, texts, isTag});
      } else if (name === "openStudy") {
        const opened = evaluate(node);
        if (opened && "study" in opened) calls.push({...spot, kind: "open", study: opened.study});
      } else if (name) {
        const values = (first?.elements ?? [first]).map(evaluate);
        const studies = values.flatMap((value) => (value && "study" in value && !value.member ? [value] : []));
        const options = (second?.properties ?? []).flatMap((entry) => {
          const key = keyOf(entry);
          return key === undefined ? [] : [[key, literalOf(entry.value as SyntaxNode)] as const];
        });
        calls.push({
          ...spot,
          kind: "component",
          name,
          studies: studies.length === values.length ? studies : undefined,
          given: literalOf(first),
          options: new Map(options),
        });
      }
    });
  }
  return {calls, findings};
}
