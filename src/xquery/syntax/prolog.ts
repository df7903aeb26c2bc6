import { tick } from '../../errors/watchdog.js';
import type { SourcePosition } from '../../errors/xylite-error.js';
import type * as Ast from './ast.js';
import { parseEnclosed, parseSingle } from './expressions.js';
import { parseString, parseUri } from './literals.js';
import { parseMatchOptions } from './match-options.js';
import { parseFunctionName, parseName, parseNcName } from './names.js';
import { parseParameters } from './primaries.js';
import type { Scanner } from './scanner.js';
import { parseSetting } from './settings.js';
import {
  parseAnnotations,
  parseItemType,
  parseTypeDeclaration,
  parseTypedVariable,
} from './types.js';

/** These make up the prolog's second part, after which no setting or import may come. */
const DEFINITIONS: ReadonlySet<Ast.Declaration['kind']> = new Set([
  'context-item-declaration',
  'variable-declaration',
  'function-declaration',
  'type-declaration',
  'option',
] as const);

export function parseProlog(scanner: Scanner): Ast.Declaration[] {
  const declarations = [];
  let inSecondPart = false;
  for (;;) {
    tick();
    const declaration = parseDeclaration(scanner);
    if (!declaration) return declarations;
    if (DEFINITIONS.has(declaration.kind)) {
      inSecondPart = true;
    } else if (inSecondPart) {
      const message =
        'Imports, namespaces and settings must come before variables, functions and options.';
      throw scanner.error(message, declaration.position);
    }
    if (!scanner.accept(';')) throw scanner.expected("';' after the declaration");
    if (declaration.kind === 'default-function-namespace') scanner.hasFunctionNamespace = true;
    declarations.push(declaration);
  }
}

function parseDeclaration(scanner: Scanner): Ast.Declaration | undefined {
  const documentation = scanner.documentation().at(-1);
  const position = scanner.position();
  if (scanner.accept('import', 'module')) {
    return { kind: 'module-import', position, documentation, ...parseImport(scanner) };
  }
  if (scanner.accept('import', 'schema')) {
    scanner.accept('default', 'element', 'namespace');
    return { kind: 'schema-import', position, documentation, ...parseImport(scanner) };
  }
  const start = scanner.offset;
  if (!scanner.accept('declare')) return undefined;
  const declaration =
    scanner.additions?.declaration(scanner, position) ??
    parseDefinition(scanner, position, documentation) ??
    parseSetting(scanner, position);
  // Otherwise `declare` is the name of an element, and starts the query's body.
  if (!declaration) scanner.offset = start;
  return declaration;
}

/** `prefix = "uri"` */
export function parsePrefixBinding(scanner: Scanner): { prefix: string; namespace: string } {
  const prefix = parseNcName(scanner);
  scanner.expect('=');
  return { prefix, namespace: parseUri(scanner) };
}

function parseImport(scanner: Scanner): Pick<Ast.Import, 'prefix' | 'namespace' | 'locations'> {
  const target = scanner.accept('namespace')
    ? parsePrefixBinding(scanner)
    : { namespace: parseUri(scanner) };
  return { ...target, locations: scanner.accept('at') ? scanner.list(parseUri) : [] };
}

function parseDefinition(
  scanner: Scanner,
  position: SourcePosition,
  documentation: string | undefined,
): Ast.Declaration | undefined {
  if (scanner.accept('namespace')) {
    const { prefix, namespace } = parsePrefixBinding(scanner);
    return { kind: 'namespace', position, prefix, uri: namespace };
  }
  if (scanner.accept('option')) {
    return { kind: 'option', position, name: parseName(scanner), value: parseString(scanner) };
  }
  if (scanner.accept('ft-option')) {
    return { kind: 'ft-option', position, options: parseMatchOptions(scanner) };
  }
  if (scanner.accept('context', 'item')) {
    const type = scanner.accept('as') ? parseItemType(scanner) : undefined;
    return { kind: 'context-item-declaration', position, type, ...parseValue(scanner) };
  }
  if (!['%', 'updating', 'variable', 'function'].some((token) => scanner.sees(token))) {
    return undefined;
  }
  const common = { position, documentation, annotations: parseDeclarationAnnotations(scanner) };
  if (scanner.expectOneOf('variable', 'function') === 'variable') {
    const variable = parseTypedVariable(scanner);
    return { kind: 'variable-declaration', ...common, variable, ...parseValue(scanner) };
  }
  const name = parseFunctionName(scanner);
  const parameters = parseParameters(scanner, parseParameter);
  const resultType = parseTypeDeclaration(scanner);
  const body = scanner.accept('external') ? undefined : parseEnclosed(scanner);
  return { kind: 'function-declaration', ...common, name, parameters, resultType, body };
}

function parseParameter(scanner: Scanner): Ast.Variable {
  const parameter = parseTypedVariable(scanner);
  return scanner.acceptAddition(':=') ? { ...parameter, initial: parseSingle(scanner) } : parameter;
}

function parseDeclarationAnnotations(scanner: Scanner): Ast.Annotation[] {
  let annotations = parseAnnotations(scanner);
  while (scanner.sees('updating')) {
    const name = parseName(scanner);
    const keyword = { position: name.position, name, values: [] };
    annotations = [...annotations, keyword, ...parseAnnotations(scanner)];
  }
  return annotations;
}

export function parseValue(scanner: Scanner): { external: boolean; value?: Ast.Expr } {
  const external = scanner.expectOneOf(':=', 'external') === 'external';
  const hasValue = !external || scanner.accept(':=');
  return { external, value: hasValue ? parseSingle(scanner) : undefined };
}
