import { XyliteError } from '../../errors/xylite-error.js';
import type { Module, SequenceType } from './ast.js';
import { parseExpression } from './expressions.js';
import { parseString } from './literals.js';
import { checkProlog } from './prolog-rules.js';
import { parsePrefixBinding, parseProlog } from './prolog.js';
import { Scanner } from './scanner.js';
import { parseType } from './types.js';

export interface ParseOptions {
  /** Goes into every position, for a library module. */
  readonly uri?: string;
  /** Rejects BaseX's syntax. */
  readonly strict?: boolean;
}

const VERSIONS = ['1.0', '3.0', '3.1'];

export function parseModule(text: string, options: ParseOptions = {}): Module {
  const scanner = new Scanner(text, options.uri, options.strict ?? false);
  const opening = scanner.documentation()[0] as string | undefined;
  parseVersion(scanner);
  const documentation = opening ?? scanner.documentation()[0];
  const position = scanner.position();
  let module: Module;
  if (scanner.accept('module', 'namespace')) {
    const binding = parsePrefixBinding(scanner);
    scanner.expect(';');
    const declarations = parseProlog(scanner);
    module = { kind: 'library-module', position, documentation, ...binding, declarations };
    expectEnd(scanner, 'a declaration, as a library module has no body');
  } else {
    const declarations = parseProlog(scanner);
    const body = parseExpression(scanner);
    module = { kind: 'main-module', position, documentation, declarations, body };
    expectEnd(scanner, "an operator, ',' or the end of the query");
  }
  checkProlog(module);
  return module;
}

/** Parses a type alone, such as `map(xs:string, item()*)?`. */
export function parseSequenceType(text: string): SequenceType {
  const scanner = new Scanner(text, undefined, false);
  const type = parseType(scanner);
  expectEnd(scanner, 'the end of the type');
  return type;
}

function expectEnd(scanner: Scanner, expectation: string): void {
  if (scanner.character() !== '') throw scanner.expected(expectation);
}

function parseVersion(scanner: Scanner): void {
  if (!scanner.seesAll('xquery', 'version') && !scanner.seesAll('xquery', 'encoding')) return;
  const position = scanner.position();
  scanner.expect('xquery');
  const version = scanner.accept('version') ? parseString(scanner) : undefined;
  const encoding = scanner.accept('encoding') ? parseString(scanner) : undefined;
  scanner.expect(';');
  if (version !== undefined && !VERSIONS.includes(version)) {
    const message = `XQuery version '${version}' is not supported. Use ${VERSIONS.join(', ')} or none.`;
    throw new XyliteError('XQST0031', message, position);
  }
  if (encoding !== undefined && !/^[A-Za-z][\w.-]*$/.test(encoding)) {
    throw new XyliteError('XQST0087', `'${encoding}' is not the name of an encoding.`, position);
  }
}
