/** The names that a query's steps look for, and where its text has them. */
import { parseModule, tick, type Ast } from '../../interface/index.js';

export interface WrittenName {
  readonly name: Ast.Name;
  readonly isAttribute: boolean;
}

/** Leaves out what stands in a constructor that has a default namespace of its own. */
export function writtenNames(query: string): WrittenName[] {
  const found: WrittenName[] = [];
  const waiting: unknown[] = [parseModule(query)];
  while (waiting.length > 0) {
    tick();
    const part = waiting.pop();
    if (typeof part !== 'object' || part === null) continue;
    const expr = part as Ast.Expr;
    if (expr.kind === 'direct-element' && expr.namespaces.some(({ prefix }) => !prefix)) continue;
    const name = expr.kind === 'step' ? nameIn(expr.test) : undefined;
    if (name) found.push({ name, isAttribute: (expr as Ast.Step).axis === 'attribute' });
    for (const child of Object.values(part)) waiting.push(child);
  }
  return found.sort(
    ({ name: { position: left } }, { name: { position: right } }) =>
      left.line - right.line || left.column - right.column,
  );
}

function nameIn(test: Ast.NodeTest): Ast.Name | undefined {
  return test.kind === 'name-test' && test.name.uri === undefined ? test.name : undefined;
}

export function lexicalOf({ prefix, local }: Ast.Name): string {
  return prefix === '' ? local : `${prefix}:${local}`;
}

/** The query with other text in the place of some names, which are in the order of the text. */
export function withNames(query: string, changes: ReadonlyMap<Ast.Name, string>): string {
  const lines = query.replace(/^\ufeff/, '').split(/\r\n?|\n/);
  for (const [name, text] of [...changes].reverse()) {
    const { line, column } = name.position;
    const characters = [...lines[line - 1]];
    characters.splice(column - 1, [...lexicalOf(name)].length, text);
    lines[line - 1] = characters.join('');
  }
  return lines.join('\n');
}
