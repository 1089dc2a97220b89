/** As much of Acorn's syntax tree as we read. */
export interface SyntaxNode {
  type: string;
  start: number;
  name?: string;
  kind?: string;
  operator?: string;
  computed?: boolean;
  /** Of a literal, a property, or a piece of a template. */
  value?: unknown;
  body?: SyntaxNode[];
  expression?: SyntaxNode;
  argument?: SyntaxNode;
  callee?: SyntaxNode;
  object?: SyntaxNode;
  property?: SyntaxNode;
  key?: SyntaxNode;
  id?: SyntaxNode;
  init?: SyntaxNode;
  tag?: SyntaxNode;
  quasi?: SyntaxNode;
  source?: SyntaxNode;
  local?: SyntaxNode;
  imported?: SyntaxNode;
  exported?: SyntaxNode;
  declaration?: SyntaxNode;
  arguments?: SyntaxNode[];
  elements?: (SyntaxNode | null)[];
  properties?: SyntaxNode[];
  quasis?: SyntaxNode[];
  specifiers?: SyntaxNode[];
  declarations?: SyntaxNode[];
}

/** Calls `see` for each node, with the nodes around it, innermost last. */
export function walk(
  node: unknown,
  see: (node: SyntaxNode, around: SyntaxNode[]) => void,
  around: SyntaxNode[] = [],
): void {
  if (Array.isArray(node)) return node.forEach((child) => walk(child, see, around));
  if (!(node instanceof Object && "type" in node)) return;
  see(node as SyntaxNode, around);
  around.push(node as SyntaxNode);
  walk(Object.values(node), see, around);
  around.pop();
}

/** The statements at the top of a script, without the word `export`. */
export function statementsOf({type, body = []}: SyntaxNode): SyntaxNode[] {
  return type === "Program" ? body.map((statement) => statement.declaration ?? statement) : [];
}

/** The texts of a string or a template, between its interpolations. */
export function textsOf(node: SyntaxNode | undefined): string[] | undefined {
  if (typeof node?.value === "string") return [node.value];
  return node?.quasis?.map(({value}) => (value as {cooked: string}).cooked);
}

/** The value of an expression that holds only literals. Undefined for any other. */
export function literalOf(node: SyntaxNode | null | undefined): unknown {
  if (node?.type === "Literal") return node.value;
  if (node?.quasis?.length === 1) return textsOf(node)?.[0];
  const items = node?.elements?.map(literalOf);
  return items?.includes(undefined) ? undefined : items;
}
