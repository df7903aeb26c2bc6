import type * as Ast from './ast.js';
import { parseSingle } from './expressions.js';
import { characterAfterName, parseName } from './names.js';
import { isOperator } from './operators.js';
import { parseArguments, parsePrimary } from './primaries.js';
import type { Scanner } from './scanner.js';
import { parseVariable } from './types.js';

/** The keywords that may stand between an expression and a parenthesis, besides operators. */
const AFTER_OPERAND: ReadonlySet<string> = new Set(
  'after before case else into modify return satisfies where with'.split(' '),
);

/** The expression of the Update Facility that `keyword` starts, if it starts one. */
export function parseUpdate(scanner: Scanner, keyword: string): Ast.Expr | undefined {
  switch (keyword) {
    case 'insert':
      return parseInsert(scanner);
    case 'delete':
      return parseDelete(scanner);
    case 'replace':
      return parseReplace(scanner);
    case 'rename':
      return parseRename(scanner);
    case 'copy':
      return scanner.seesAll('copy', '$') ? parseCopyModify(scanner) : undefined;
    case 'invoke':
    case 'updating':
    case 'non-deterministic':
    case 'nondeterministic':
      return seesMarkedCall(scanner) ? parseMarkedCall(scanner) : undefined;
    default:
      return undefined;
  }
}

function acceptNodes(scanner: Scanner, keyword: string): boolean {
  return scanner.accept(keyword, 'node') || scanner.accept(keyword, 'nodes');
}

function parseInsert(scanner: Scanner): Ast.Insert | undefined {
  const position = scanner.position();
  if (!acceptNodes(scanner, 'insert')) return undefined;
  const source = parseSingle(scanner);
  const keyword = scanner.expectOneOf('into', 'before', 'after', 'as');
  const place = keyword === 'as' ? scanner.expectOneOf('first', 'last') : keyword;
  if (keyword === 'as') scanner.expect('into');
  return { kind: 'insert', position, source, place, target: parseSingle(scanner) };
}

function parseDelete(scanner: Scanner): Ast.Delete | undefined {
  const position = scanner.position();
  if (!acceptNodes(scanner, 'delete')) return undefined;
  return { kind: 'delete', position, target: parseSingle(scanner) };
}

function parseReplace(scanner: Scanner): Ast.Replace | undefined {
  const position = scanner.position();
  const valueOnly = scanner.accept('replace', 'value');
  if (valueOnly) scanner.expect('of', 'node');
  else if (!scanner.accept('replace', 'node')) return undefined;
  const target = parseSingle(scanner);
  scanner.expect('with');
  const kind = valueOnly ? 'replace-value' : 'replace';
  return { kind, position, target, replacement: parseSingle(scanner) };
}

function parseRename(scanner: Scanner): Ast.Rename | undefined {
  const position = scanner.position();
  if (!scanner.accept('rename', 'node')) return undefined;
  const target = parseSingle(scanner);
  scanner.expect('as');
  return { kind: 'rename', position, target, newName: parseSingle(scanner) };
}

function parseCopyModify(scanner: Scanner): Ast.CopyModify {
  const position = scanner.position();
  scanner.expect('copy');
  const copies = scanner.list(() => {
    const variable = parseVariable(scanner);
    scanner.expect(':=');
    return { variable, source: parseSingle(scanner) };
  });
  scanner.expect('modify');
  const modify = parseSingle(scanner);
  scanner.expect('return');
  return { kind: 'copy-modify', position, copies, modify, result: parseSingle(scanner) };
}

/** BaseX has dropped the hyphen. */
function acceptNondeterministic(scanner: Scanner): boolean {
  return scanner.acceptOneOf('non-deterministic', 'nondeterministic') !== undefined;
}

function seesMarkedCall(scanner: Scanner): boolean {
  if (scanner.seesAll('invoke', 'updating')) return true;
  if (scanner.strict) return false;
  return scanner.lookAhead(() => {
    scanner.accept('invoke');
    const updating = scanner.accept('updating');
    const nondeterministic = acceptNondeterministic(scanner);
    if (!updating && !nondeterministic) return false;
    return (
      ['$', '(', '%'].includes(scanner.character()) ||
      scanner.seesAll('function', '(') ||
      characterAfterName(scanner) === '#' ||
      seesStaticCall(scanner)
    );
  });
}

/** In `updating return (1)` the first word is an element's name, and the second no function's. */
function seesStaticCall(scanner: Scanner): boolean {
  if (characterAfterName(scanner) !== '(') return false;
  const { prefix, uri, local } = parseName(scanner);
  return prefix !== '' || uri !== undefined || !(isOperator(local) || AFTER_OPERAND.has(local));
}

/** `invoke updating $f()`, and BaseX's `updating $f()` and `non-deterministic $f()`. */
function parseMarkedCall(scanner: Scanner): Ast.DynamicCall {
  const position = scanner.position();
  scanner.accept('invoke');
  const updating = scanner.accept('updating');
  const nondeterministic = !scanner.strict && acceptNondeterministic(scanner);
  const callee = parsePrimary(scanner);
  const args = parseArguments(scanner);
  const placeholder = args.find((argument) => argument.kind === 'placeholder');
  if (placeholder) throw scanner.error("This kind of call cannot have '?'.", placeholder.position);
  return { kind: 'dynamic-call', position, callee, args, updating, nondeterministic };
}
