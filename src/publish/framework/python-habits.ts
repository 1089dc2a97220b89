/** Hints for cells that are written with the habits of Python. */
import {PUBLIC_NAMES} from "./libraries.js";
import type {Finding, Script} from "./script.js";
import {type SyntaxNode, walk} from "./syntax.js";

const PRINT = "To show a value, write display(…) in place of print(…).";

const TEXT_OR_COMMENT = /(["'])(?:\\.|(?!\1)[^\\\n])*\1|`(?:\\.|[^\\`])*`|\/\/.*|\/\*[^]*?\*\//g;
const OPERATORS: Record<string, string> = {and: "&&", or: "||", not: "!"};

/** They are sought in a cell whose strings and comments are filled with blanks. The first that matches is given. */
const FOR_SYNTAX_ERRORS: [pattern: RegExp, hint: (match: (string | undefined)[]) => string][] = [
  [/(?:^|\s)#/dm, () => "A comment starts with // in JavaScript, and not with #."],
  [
    /\blambda\b *([\w, ]*):/d,
    ([, names = ""]) => `JavaScript has no lambda. Write an arrow function, as in (${names.trim()}) => …`,
  ],
  [/\bf["']/d, () => "JavaScript has no f-strings. Write the text in backticks, as in `at ${power} W`."],
  [
    /^\s*for +([^(\s].*?) +in +(.+): *$|^\s*for +(\w+) +in +([^:\n]+):/dm,
    ([, ...parts]) => {
      const [name = "", items] = parts.filter(Boolean);
      return `Write a loop as: for (const ${name.includes(",") ? `[${name}]` : name} of ${items}) {…}`;
    },
  ],
  [/\S +for +(\w+) +in +\S/d, ([, name]) => `JavaScript has no comprehensions. Write items.map((${name}) => …).`],
  [
    /^\s*(if|while) +[^(\s].*: *$/dm,
    ([, word]) => `Write the condition in brackets and the block in braces: ${word} (…) {…}`,
  ],
  [/(?<![.\w])(and|or|not) +[\w(["'-]/d, ([, word = ""]) => `Write ${OPERATORS[word]} in place of ${word}.`],
  [
    /[(,]\s*(\w+)\s*=(?![=>])\s*("[^"\n]*"|'[^'\n]*'|[\w.]+)?/d,
    ([, name, value = "…"]) =>
      `JavaScript has no keyword arguments. Put the options in braces, as in {${name}: ${value}}.`,
  ],
  [/^\s*print\b/dm, () => PRINT],
  [
    /^\s*(?:import \w+(?: as \w+)?\s*$|from \w+ import|def \w+\()/dm,
    () => "Cells are JavaScript. To use Python, write a data loader: see the manual's page on Python.",
  ],
  [/^\s*(\w+)\s*=(?![=>])/dm, ([, name]) => `A new variable needs const, as in: const ${name} = …`],
];

export function hintForSyntaxError(source: string): string | undefined {
  const code = source.replace(TEXT_OR_COMMENT, (text, mark: string = " ") => mark + " ".repeat(text.length - 2) + mark);
  for (const [pattern, hint] of FOR_SYNTAX_ERRORS) {
    const spans = pattern.exec(code)?.indices;
    if (spans) return hint(spans.map((span) => span && source.slice(...span)));
  }
  return undefined;
}

const PYTHON_CONSTANTS = new Map([
  ["True", "true"],
  ["False", "false"],
  ["None", "null"],
]);

/** What is wrong with a cell that is valid JavaScript, but cannot do what its author meant. */
export function pythonMistakeIn(script: Script, declared: Set<string>): Finding | undefined {
  let node: SyntaxNode | undefined = script.code.references.find(
    ({name}) => PYTHON_CONSTANTS.has(name) && !declared.has(name),
  );
  if (node?.name) return {script, node, message: `Write ${PYTHON_CONSTANTS.get(node.name)} in place of ${node.name}.`};
  walk(script.code.body, ({type, callee, arguments: given}) => {
    if (type === "CallExpression" && callee?.name === "print" && given?.length !== 0) node ??= callee;
  });
  return node && !declared.has("print")
    ? {script, node, message: `In a browser, print sends the page to the printer. ${PRINT}`}
    : undefined;
}

/** For a cell of statements that makes a chart and drops it. Only a cell that is one expression shows its value. */
export function hintForHiddenChart({type, body = []}: SyntaxNode): string | undefined {
  const dropped = (type === "Program" ? body : []).flatMap(({type: kind, expression}) => {
    const callee = kind === "ExpressionStatement" ? (expression?.argument ?? expression)?.callee : undefined;
    if (callee?.name && callee.name !== "openStudy" && PUBLIC_NAMES.includes(callee.name)) return callee.name;
    const isOfLibrary = callee?.property?.name === "plot" || callee?.object?.name === "Inputs";
    return isOfLibrary ? `${callee.object?.name ?? "…"}.${callee.property?.name}` : [];
  });
  if (dropped.length === 0) return undefined;
  const remedy = `display(${dropped[0]}(…))`;
  return body.length === 1
    ? `This cell makes a chart but does not show it, because it ends in a semicolon. Remove the semicolon, or write ${remedy}.`
    : `This cell makes a chart but does not show it, because the cell has several statements. Write ${remedy}.`;
}
