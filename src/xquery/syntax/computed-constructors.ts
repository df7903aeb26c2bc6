import type * as Ast from './ast.js';
import { parseEnclosed } from './expressions.js';
import { characterAfterName, nameToString, parseName } from './names.js';
import type { Scanner } from './scanner.js';

const UNNAMED = new Map<string, Ast.UnnamedConstructor['kind']>([
  ['document', 'computed-document'],
  ['text', 'computed-text'],
  ['comment', 'computed-comment'],
]);

const NAMED = new Map<string, Ast.NamedConstructor['kind']>([
  ['element', 'computed-element'],
  ['attribute', 'computed-attribute'],
  ['processing-instruction', 'computed-instruction'],
  ['namespace', 'computed-namespace'],
]);

export function seesComputedConstructor(scanner: Scanner): boolean {
  const keyword = scanner.word();
  if (UNNAMED.has(keyword)) return scanner.seesAll(keyword, '{');
  if (!NAMED.has(keyword)) return false;
  return scanner.lookAhead(() => {
    scanner.expect(keyword);
    return scanner.sees('{') || characterAfterName(scanner) === '{';
  });
}

export function parseComputedConstructor(scanner: Scanner): Ast.NodeConstructor {
  const position = scanner.position();
  const keyword = scanner.word();
  scanner.expect(keyword);
  const unnamed = UNNAMED.get(keyword);
  if (unnamed) return { kind: unnamed, position, content: parseEnclosed(scanner) };
  const kind = NAMED.get(keyword) as Ast.NamedConstructor['kind'];
  if (scanner.sees('{')) {
    if (kind !== 'computed-namespace' && scanner.seesAll('{', '}')) {
      throw scanner.error(`The braces after '${keyword}' need an expression for the name.`);
    }
    const computedName = parseEnclosed(scanner);
    return { kind, position, computedName, content: parseEnclosed(scanner) };
  }
  const name = parseName(scanner);
  const needsNcName = kind === 'computed-instruction' || kind === 'computed-namespace';
  if (needsNcName && nameToString(name) !== name.local) {
    throw scanner.error(`The name after '${keyword}' cannot have a namespace.`, name.position);
  }
  return { kind, position, name, content: parseEnclosed(scanner) };
}
