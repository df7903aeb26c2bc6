import type { SourcePosition } from '../../errors/xylite-error.js';
import { additionAdvice } from './additions.js';
import type * as Ast from './ast.js';
import { parseComputedConstructor, seesComputedConstructor } from './computed-constructors.js';
import { parseDirectConstructor } from './direct-constructors.js';
import { parseEnclosed, parseSingle } from './expressions.js';
import { parseDigits, parseLiteral, seesNumber, seesString } from './literals.js';
import { characterAfterName, parseFunctionName, parseName, parseNcName } from './names.js';
import type { Scanner } from './scanner.js';
import { parseAnnotations, parseTypeDeclaration, parseTypedVariable } from './types.js';

const BRACE_KEYWORDS: ReadonlySet<string> = new Set(['map', 'array', 'ordered', 'unordered']);
const STRING_CONSTRUCTOR_DELIMITER = /`\{|\]``/g;

/** Whether the name that is next starts a primary expression, rather than being a name test. */
export function seesNamedPrimary(scanner: Scanner): boolean {
  const next = characterAfterName(scanner);
  if (next === '(' || next === '#') return true;
  const word = scanner.word();
  const isFocusFunction = scanner.additions !== undefined && (word === 'fn' || word === 'function');
  return (
    (next === '{' && (isFocusFunction || BRACE_KEYWORDS.has(word))) ||
    seesComputedConstructor(scanner)
  );
}

export function parsePrimary(scanner: Scanner): Ast.Expr {
  const added = scanner.additions?.primary(scanner);
  if (added) return added;
  const position = scanner.position();
  switch (scanner.character()) {
    case '$':
      scanner.expect('$');
      return { kind: 'variable', position, name: parseName(scanner) };
    case '(':
      return parseEnclosed(scanner, '(', ')');
    case '<':
      return parseDirectConstructor(scanner);
    case '[':
      scanner.expect('[');
      return { kind: 'square-array', position, members: scanner.listUntil(']', parseSingle) };
    case '?':
      return parseLookup(scanner, { kind: 'context-item', position });
    case '%':
      return parseInlineFunction(scanner);
    case '`':
      return parseStringConstructor(scanner);
    case '{':
      throw scanner.error(
        `Expected an expression, but found '{'. A map starts with 'map {'.${additionAdvice(scanner)}`,
      );
  }
  if (scanner.word() !== '') return parseNamedPrimary(scanner);
  if (seesString(scanner) || seesNumber(scanner)) return parseLiteral(scanner);
  if (scanner.accept('.')) return { kind: 'context-item', position };
  if (scanner.sees('=')) {
    throw scanner.error("Expected an expression, but found '='. Equality is a single '='.");
  }
  throw scanner.expected('an expression');
}

function parseNamedPrimary(scanner: Scanner): Ast.Expr {
  const position = scanner.position();
  const keyword = scanner.word();
  if (keyword === 'function' && scanner.seesAll(keyword, '(')) return parseInlineFunction(scanner);
  if (seesComputedConstructor(scanner)) return parseComputedConstructor(scanner);
  if (BRACE_KEYWORDS.has(keyword) && scanner.seesAll(keyword, '{')) {
    scanner.expect(keyword);
    if (keyword === 'map') return { kind: 'map', position, entries: parseMapEntries(scanner) };
    const content = parseEnclosed(scanner);
    return keyword === 'array' ? { kind: 'curly-array', position, content } : content;
  }
  const name = parseFunctionName(scanner);
  if (scanner.accept('#')) {
    return { kind: 'function-reference', position, name, arity: Number(parseDigits(scanner)) };
  }
  return parseCall(scanner, name, []);
}

/** The arguments of a static call, after any that an arrow has put into `args`. */
export function parseCall(
  scanner: Scanner,
  name: Ast.Name,
  args: Ast.Argument[],
): Ast.FunctionCall {
  const call = { kind: 'call', position: name.position, name, args } as const;
  let keywords: Ast.Name[] | undefined;
  scanner.expect('(');
  scanner.listUntil(')', () => {
    const argument = parseArgument(scanner);
    // A keyword reads as a step until its `:=` shows.
    const test = argument.kind === 'step' && argument.predicates.length === 0 && argument.test;
    if (test && test.kind === 'name-test' && scanner.acceptAddition(':=')) {
      (keywords ??= []).push(test.name);
      return args.push(parseArgument(scanner));
    }
    if (keywords)
      throw scanner.error('After a keyword argument, all need a keyword.', argument.position);
    return args.push(argument);
  });
  return keywords ? { ...call, keywords } : call;
}

/** A dynamic call that no keyword marks as updating or non-deterministic. */
export function plainCall(
  position: SourcePosition,
  callee: Ast.Expr,
  args: readonly Ast.Argument[],
): Ast.DynamicCall {
  return { kind: 'dynamic-call', position, callee, args, updating: false, nondeterministic: false };
}

export function parseArguments(scanner: Scanner): Ast.Argument[] {
  scanner.expect('(');
  return scanner.listUntil(')', parseArgument);
}

function parseArgument(scanner: Scanner): Ast.Argument {
  if (!scanner.sees('?') || !(scanner.seesAll('?', ',') || scanner.seesAll('?', ')'))) {
    return parseSingle(scanner);
  }
  const position = scanner.position();
  scanner.expect('?');
  return { kind: 'placeholder', position };
}

export function parseLookup(scanner: Scanner, base: Ast.Expr): Ast.Lookup {
  const position = scanner.position();
  scanner.expect('?');
  return { kind: 'lookup', position, base, key: parseLookupKey(scanner) };
}

function parseLookupKey(scanner: Scanner): Ast.Expr | undefined {
  const position = scanner.position();
  if (scanner.accept('*')) return undefined;
  if (scanner.sees('(')) return parseEnclosed(scanner, '(', ')');
  const added = scanner.additions?.lookupKey(scanner);
  if (added) return added;
  if (seesNumber(scanner)) {
    return { kind: 'literal', position, type: 'integer', text: parseDigits(scanner) };
  }
  if (scanner.word() === '') throw scanner.expected("a name, an integer, '*' or '(' after '?'");
  return { kind: 'literal', position, type: 'string', text: parseNcName(scanner) };
}

function parseMapEntries(scanner: Scanner): Ast.MapConstructor['entries'] {
  scanner.expect('{');
  return scanner.listUntil('}', () => {
    const key = parseSingle(scanner);
    scanner.expect(':');
    return { key, value: parseSingle(scanner) };
  });
}

export function parseParameters(scanner: Scanner, parse = parseTypedVariable): Ast.Variable[] {
  scanner.expect('(');
  return scanner.listUntil(')', parse);
}

function parseInlineFunction(scanner: Scanner): Ast.InlineFunction {
  const position = scanner.position();
  const annotations = parseAnnotations(scanner);
  scanner.expect('function');
  const parameters = parseParameters(scanner);
  const resultType = parseTypeDeclaration(scanner);
  const body = parseEnclosed(scanner);
  return { kind: 'inline-function', position, annotations, parameters, resultType, body };
}

function parseStringConstructor(scanner: Scanner): Ast.StringConstructor {
  const position = scanner.position();
  scanner.expect('``[');
  const parts: (string | Ast.Expr)[] = [];
  for (;;) {
    STRING_CONSTRUCTOR_DELIMITER.lastIndex = scanner.offset;
    const delimiter = STRING_CONSTRUCTOR_DELIMITER.exec(scanner.text);
    if (!delimiter) throw scanner.error("This string is not closed with ']``'.", position);
    const text = scanner.text.slice(scanner.offset, delimiter.index);
    if (text !== '') parts.push(text);
    scanner.offset = delimiter.index;
    if (scanner.rawAccept(']``')) return { kind: 'string-constructor', position, parts };
    parts.push(parseEnclosed(scanner, '`{', '}`'));
  }
}
