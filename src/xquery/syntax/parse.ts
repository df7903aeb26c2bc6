import { XyliteError, type SourcePosition } from '../../errors/xylite-error.js';
import { extensionAdvice } from '../../registry/missing-extension.js';
import { addedSyntax } from './additions.js';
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
  /** For a module that declares none. */
  readonly version?: string;
}

const VERSIONS = ['1.0', '3.0', '3.1', '4.0'];

export function parseModule(text: string, options: ParseOptions = {}): Module {
  const scanner = new Scanner(text, options.uri, options.strict ?? false);
  const opening = scanner.documentation()[0] as string | undefined;
  const start = scanner.position();
  setVersion(scanner, parseVersion(scanner), options, start);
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
  if (!scanner.additions) return module;
  const version = scanner.version === '4.0' ? '4.0' : 'open';
  return { ...module, version, revised: version === '4.0' || scanner.usesAdditions };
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

function setVersion(
  scanner: Scanner,
  declared: string | undefined,
  { strict, version: given }: ParseOptions,
  position: SourcePosition,
): void {
  const version = declared ?? given;
  const refuse = (message: string): XyliteError => new XyliteError('XQST0031', message, position);
  if (version !== undefined && !VERSIONS.includes(version)) {
    throw refuse(
      `XQuery version '${version}' is not supported. Use ${VERSIONS.join(', ')} or none.`,
    );
  }
  if (version !== undefined) scanner.version = version === '4.0' ? version : '3.1';
  const isAllowed = !strict || given === '4.0';
  if (isAllowed && scanner.version !== '3.1') scanner.additions = addedSyntax.first();
  if (version !== '4.0' || scanner.additions) return;
  if (isAllowed) throw refuse(extensionAdvice('xquery4', 'XQuery 4.0'));
  throw refuse(
    "XQuery 4.0 is a draft, which strict mode rejects without the option version: '4.0'.",
  );
}

function parseVersion(scanner: Scanner): string | undefined {
  if (!scanner.seesAll('xquery', 'version') && !scanner.seesAll('xquery', 'encoding'))
    return undefined;
  const position = scanner.position();
  scanner.expect('xquery');
  const version = scanner.accept('version') ? parseString(scanner) : undefined;
  const encoding = scanner.accept('encoding') ? parseString(scanner) : undefined;
  scanner.expect(';');
  if (encoding !== undefined && !/^[A-Za-z][\w.-]*$/.test(encoding)) {
    throw new XyliteError('XQST0087', `'${encoding}' is not the name of an encoding.`, position);
  }
  return version;
}
