/** Reads XPath that stands in an XML document, and builds larger syntax trees around it. */
import {
  parseExpression,
  Scanner,
  tick,
  type Ast,
  type SourcePosition,
} from '../../interface/index.js';

const NOWHERE: SourcePosition = { line: 1, column: 1 };

/** The core has no namespace axis, so its nodes are made where they are asked for. */
const NAMESPACE_NODES = `self::* ! (
  for $prefix in in-scope-prefixes(.)[$isWanted]
  return namespace { $prefix } { namespace-uri-for-prefix($prefix, .) })`;

/** Every node of the result, and so every error in it, has `position`. */
export function parseXPath(text: string, position = NOWHERE): Ast.Expr {
  const scanner = new Scanner(text, undefined, true, position);
  const expr = parseExpression(scanner);
  if (scanner.character() !== '') throw scanner.expected('an operator or the end');
  return text.includes('namespace') ? mapSyntax(expr, withoutNamespaceAxis) : expr;
}

function withoutNamespaceAxis(expr: Ast.Expr): Ast.Expr {
  if (expr.kind !== 'step' || !expr.onNamespaceAxis) return expr;
  const { test, predicates, position } = expr;
  const isWanted =
    test.kind === 'name-test'
      ? fill('. = $prefix', { prefix: stringLiteral(test.name.local) })
      : fill('true()');
  return { kind: 'filter', position, base: fill(NAMESPACE_NODES, { isWanted }), predicates };
}

/** Copies a tree from the leaves up, with what `change` makes of each node. */
export function mapSyntax(expr: Ast.Expr, change: (expr: Ast.Expr) => Ast.Expr): Ast.Expr {
  const copy = (value: unknown): unknown => {
    if (typeof value !== 'object' || value === null) return value;
    if (Array.isArray(value)) return value.map(copy);
    tick();
    const node: Record<string, unknown> = { ...value };
    for (const key in node) {
      if (key !== 'position' && key !== 'name') node[key] = copy(node[key]);
    }
    return 'kind' in node ? change(node as unknown as Ast.Expr) : node;
  };
  return copy(expr) as Ast.Expr;
}

const templates = new Map<string, Ast.Expr>();

/** A constant text, with `parts` in the places of the variables that have their names. */
export function fill(template: string, parts: Readonly<Record<string, Ast.Expr>> = {}): Ast.Expr {
  if (!templates.has(template)) templates.set(template, parseXPath(template));
  const { position = NOWHERE } = Object.values(parts).at(0) ?? {};
  return mapSyntax(templates.get(template) as Ast.Expr, (expr) => {
    const isPart = expr.kind === 'variable' && Object.hasOwn(parts, expr.name.local);
    return isPart && !expr.name.uri ? parts[expr.name.local] : Object.assign(expr, { position });
  });
}

export function stringLiteral(text: string, position = NOWHERE): Ast.Expr {
  return { kind: 'literal', type: 'string', text, position };
}

export function sequence(operands: readonly Ast.Expr[]): Ast.Expr {
  return { kind: 'sequence', operands, position: NOWHERE };
}

export function mainModule(declarations: readonly Ast.Declaration[], body: Ast.Expr): Ast.Module {
  return { kind: 'main-module', declarations, body, position: NOWHERE };
}

/** The name of the function, if it is a call of one in the default namespace. */
export function calledName(expr: Ast.Expr): string | undefined {
  const isPlain = expr.kind === 'call' && expr.name.uri === undefined;
  return isPlain && ['', 'fn'].includes(expr.name.prefix) ? expr.name.local : undefined;
}
