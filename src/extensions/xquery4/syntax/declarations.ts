/** `declare type`, `declare record`, `declare context value` and the new default namespaces. */
import {
  ANY_SEQUENCE,
  collapseWhitespace,
  isNCName,
  one,
  optional,
  parseAnnotations,
  parseItemType,
  parseName,
  parseString,
  parseTypeDeclaration,
  parseValue,
  xs,
  type Ast,
  type CheckedModule,
  type Scanner,
  type SourcePosition,
} from '../../../interface/index.js';
import { checkDeclaredTypes } from '../types/named-types.js';
import { RecordType } from '../types/refinements.js';
import { castTo } from './cast.js';
import { seesAfterAnnotations } from './primaries.js';
import { applied, hidden, sugar, typeSugar, writtenType } from './sugar.js';
import { checkFields, parseFields } from './types.js';

export function parseAddedDeclaration(
  scanner: Scanner,
  position: SourcePosition,
): Ast.Declaration | undefined {
  const namespace = parseDefaultNamespace(scanner, position);
  if (namespace) return namespace;
  if (scanner.accept('context', 'value')) {
    const valueType = parseTypeDeclaration(scanner) ?? writtenType(ANY_SEQUENCE, position);
    return { kind: 'context-item-declaration', position, valueType, ...parseValue(scanner) };
  }
  if (!seesAfterAnnotations(scanner, () => scanner.sees('type') || scanner.sees('record')))
    return undefined;
  const annotations = parseAnnotations(scanner);
  const keyword = scanner.expectOneOf('type', 'record');
  const name = parseName(scanner);
  const common = { kind: 'type-declaration', position, annotations, name } as const;
  if (keyword === 'type') {
    scanner.expect('as');
    return { ...common, type: parseItemType(scanner) };
  }
  scanner.expect('(');
  const fields = parseFields(scanner, true);
  const type = typeSugar(
    position,
    (resolver) =>
      new RecordType(() => checkFields(fields, resolver), String(resolver.resolveElement(name)))
        .item,
  );
  return { ...common, type, initials: fields.map(({ initial }) => initial) };
}

/** A declaration of a default namespace, if it has `fixed` or `##any`. */
function parseDefaultNamespace(
  scanner: Scanner,
  position: SourcePosition,
): Ast.Setting | undefined {
  const start = scanner.offset;
  const isFixed = scanner.accept('fixed');
  const kind = scanner.accept('default') && scanner.acceptOneOf('element', 'function');
  if (kind && scanner.accept('namespace')) {
    const uri = collapseWhitespace(parseString(scanner));
    const isAny = kind === 'element' && uri === '##any';
    if (isFixed || isAny)
      return {
        kind: `default-${kind}-namespace`,
        position,
        value: isAny ? '' : uri,
        isFixed,
        isAny,
      };
  }
  scanner.offset = start;
  return undefined;
}

/** Checks a module's types, and gives a function for each record and each atomic type. */
export function constructorsOf(module: CheckedModule): Ast.FunctionDeclaration[] {
  return checkDeclaredTypes(module).flatMap(({ ast, name: { uri, local }, type }) => {
    const { position, annotations, initials } = ast;
    const common = {
      kind: 'function-declaration',
      position,
      annotations,
      name: { ...ast.name, uri, local },
    } as const;
    const parameter = (text: string): Ast.Variable & Ast.VariableReference =>
      isNCName(text)
        ? { kind: 'variable', position, name: { position, prefix: '', local: text } }
        : hidden(text, position);
    if (type.kind === 'atomic' && (type.refinement || type.type !== xs.anyAtomicType)) {
      const value = { ...parameter('value'), initial: { kind: 'context-item', position } as const };
      return {
        ...common,
        parameters: [value],
        body: castTo('cast', value, writtenType(optional(type), position)),
      };
    }
    const record = type.refinement;
    if (!(record instanceof RecordType) || !record.fields) return [];
    const parameters = record.fields.map((field, index) => ({
      ...parameter(field.name),
      type: writtenType(field.type, position),
      initial: initials?.[index],
    }));
    const body = sugar(position, (scope) => {
      const values = parameters.map((each) => scope.check(each));
      return applied({ name: local, type: one(type) }, values, position, (...all) =>
        record.of(...all),
      );
    });
    return { ...common, parameters, resultType: writtenType(one(type), position), body };
  });
}
