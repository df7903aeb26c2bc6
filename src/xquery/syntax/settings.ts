import { XyliteError, type SourcePosition } from '../../errors/xylite-error.js';
import type * as Ast from './ast.js';
import { parseString, parseUri } from './literals.js';
import { parseName } from './names.js';
import type { Scanner } from './scanner.js';

interface SettingSyntax {
  readonly kind: Ast.Setting['kind'];
  readonly keywords: string;
  /** The keywords that may follow. Without them, a URI does. */
  readonly choices?: readonly string[];
}

const SETTINGS: readonly SettingSyntax[] = [
  { kind: 'boundary-space', keywords: 'boundary-space', choices: ['preserve', 'strip'] },
  { kind: 'construction', keywords: 'construction', choices: ['preserve', 'strip'] },
  { kind: 'ordering', keywords: 'ordering', choices: ['ordered', 'unordered'] },
  { kind: 'revalidation', keywords: 'revalidation', choices: ['strict', 'lax', 'skip'] },
  { kind: 'empty-order', keywords: 'default order empty', choices: ['greatest', 'least'] },
  { kind: 'base-uri', keywords: 'base-uri' },
  { kind: 'default-collation', keywords: 'default collation' },
  { kind: 'default-element-namespace', keywords: 'default element namespace' },
  { kind: 'default-function-namespace', keywords: 'default function namespace' },
];

const DECIMAL_FORMAT_PROPERTIES = [
  'decimal-separator',
  'grouping-separator',
  'infinity',
  'minus-sign',
  'NaN',
  'percent',
  'per-mille',
  'zero-digit',
  'digit',
  'pattern-separator',
  'exponent-separator',
];

/** The setting that follows `declare`, if one does. */
export function parseSetting(
  scanner: Scanner,
  position: SourcePosition,
): Ast.Declaration | undefined {
  for (const { kind, keywords, choices } of SETTINGS) {
    if (!scanner.accept(...keywords.split(' '))) continue;
    return { kind, position, value: choices ? scanner.expectOneOf(...choices) : parseUri(scanner) };
  }
  if (scanner.accept('copy-namespaces')) {
    const preserve = scanner.expectOneOf('preserve', 'no-preserve') === 'preserve';
    scanner.expect(',');
    const inherit = scanner.expectOneOf('inherit', 'no-inherit') === 'inherit';
    return { kind: 'copy-namespaces', position, preserve, inherit };
  }
  const isDefault = scanner.accept('default');
  if (scanner.accept('decimal-format')) {
    const name = isDefault ? undefined : parseName(scanner);
    return { kind: 'decimal-format', position, name, properties: parseProperties(scanner) };
  }
  if (!isDefault) return undefined;
  throw scanner.expected(
    "'element namespace', 'function namespace', 'collation', 'order empty' or 'decimal-format'",
  );
}

function parseProperties(scanner: Scanner): Map<string, string> {
  const properties = new Map<string, string>();
  while (scanner.word() !== '') {
    const position = scanner.position();
    const name = scanner.expectOneOf(...DECIMAL_FORMAT_PROPERTIES);
    if (properties.has(name)) {
      throw new XyliteError('XQST0114', `The property ${name} is set twice.`, position);
    }
    scanner.expect('=');
    properties.set(name, parseString(scanner));
  }
  return properties;
}
