import { didYouMean } from '../../errors/suggest.js';
import { XyliteError } from '../../errors/xylite-error.js';
import {
  ATTRIBUTE,
  COMMENT,
  DOCUMENT,
  ELEMENT,
  NAMESPACE,
  PROCESSING_INSTRUCTION,
  TEXT,
} from '../../table/kinds.js';
import type { QName } from '../../xdm/atomic/atomic.js';
import { atomicTypes, xs, type AtomicType } from '../../xdm/atomic/types.js';
import { XS_NAMESPACE } from '../../xdm/namespace-uris.js';
import { ANY_ITEM, ANY_SEQUENCE, atomicItem, EMPTY_SEQUENCE } from '../../xdm/sequence-type.js';
import type { ItemType, NodeTest, SequenceType } from '../../xdm/sequence-type.js';
import type * as Ast from '../syntax/ast.js';
import { resolveAddition, rulesOf } from './added-rules.js';
import { checkAnnotations } from './annotations.js';
import type { NameResolver } from './names.js';

const LIST_TYPES = new Map([
  ['NMTOKENS', xs.NMTOKEN],
  ['IDREFS', xs.IDREF],
  ['ENTITIES', xs.ENTITY],
]);
const OTHER_SCHEMA_TYPES = ['anyType', 'anySimpleType', 'untyped', ...LIST_TYPES.keys()];
const ABSTRACT_TYPES = ['anyAtomicType', 'anySimpleType', 'NOTATION'];

export function checkSequenceType(
  { item, occurrence }: Ast.SequenceType,
  resolver: NameResolver,
): SequenceType {
  if (!item) return EMPTY_SEQUENCE;
  const type = {
    item: checkItemType(item, resolver),
    min: occurrence === '?' || occurrence === '*' ? 0 : 1,
    max: occurrence === '*' || occurrence === '+' ? Infinity : 1,
  };
  const { context } = resolver;
  const coerces = context?.revised === true || type.item.refinement !== undefined;
  return (coerces && rulesOf(context)?.coercing(type)) || type;
}

export function checkDeclaredType(
  type: Ast.SequenceType | undefined,
  resolver: NameResolver,
): SequenceType {
  return type ? checkSequenceType(type, resolver) : ANY_SEQUENCE;
}

export function checkItemType(type: Ast.ItemType, resolver: NameResolver): ItemType {
  switch (type.kind) {
    case 'any-item':
      return ANY_ITEM;
    case 'atomic-test':
      return typeNamed(type.name, resolver);
    case 'addition':
      return resolveAddition(type, resolver) as ItemType;
    case 'map-test':
      return {
        kind: 'map',
        key: type.entry ? atomicTypeNamed(type.entry.key, resolver) : xs.anyAtomicType,
        value: checkDeclaredType(type.entry?.value, resolver),
      };
    case 'array-test':
      return { kind: 'array', member: checkDeclaredType(type.member, resolver) };
    case 'function-test': {
      checkAnnotations(type.annotations, 'function test', resolver);
      if (!type.signature) return { kind: 'function' };
      const parameters = type.signature.parameters.map((each) => checkSequenceType(each, resolver));
      const result = checkSequenceType(type.signature.result, resolver);
      return { kind: 'function', signature: { parameters, result } };
    }
    default:
      return { kind: 'node', test: checkKindTest(type, resolver) };
  }
}

function typeNamed(name: Ast.Name, resolver: NameResolver): ItemType {
  const { context } = resolver;
  const resolved = resolver.resolveElement(name);
  const mayBeDeclared = context && resolved.uri !== XS_NAMESPACE;
  const declared = mayBeDeclared && rulesOf(context)?.namedType(resolved, context, name.position);
  return declared || atomicItem(atomicTypeNamed(name, resolver));
}

function atomicTypeNamed(name: Ast.Name, resolver: NameResolver): AtomicType {
  const resolved = resolver.resolveType(name);
  const type = resolved.uri === XS_NAMESPACE ? atomicTypes.get(resolved.local) : undefined;
  if (type) return type;
  throw new XyliteError('XPST0051', unknownType(resolved), name.position);
}

function unknownType(name: QName): string {
  const known = [...atomicTypes.values()].map(String);
  return `${name} is not an atomic type.${didYouMean(`xs:${name.local}`, known)}`;
}

export interface CastTarget {
  readonly type: AtomicType;
  readonly list: boolean;
}

/** The type that a constructor function of this name makes, if there is one. */
export function findCastTarget({ uri, local }: QName): CastTarget | undefined {
  if (uri !== XS_NAMESPACE || ABSTRACT_TYPES.includes(local)) return undefined;
  const type = atomicTypes.get(local) ?? LIST_TYPES.get(local);
  return type && { type, list: LIST_TYPES.has(local) };
}

export function checkCastTarget(name: Ast.Name, resolver: NameResolver): CastTarget {
  const resolved = resolver.resolveType(name);
  const target = findCastTarget(resolved);
  if (target) return target;
  if (resolved.uri === XS_NAMESPACE && ABSTRACT_TYPES.includes(resolved.local)) {
    throw new XyliteError(
      'XPST0080',
      `Nothing can be cast to the abstract type ${resolved}.`,
      name.position,
    );
  }
  throw new XyliteError('XQST0052', unknownType(resolved), name.position);
}

export function checkNodeTest(
  test: Ast.NodeTest,
  axis: Ast.Axis,
  resolver: NameResolver,
): NodeTest {
  if (test.kind !== 'name-test' && test.kind !== 'wildcard') return checkKindTest(test, resolver);
  if (axis === 'attribute') return { nodeKind: ATTRIBUTE, ...checkNameTest(test, '', resolver) };
  const name =
    test.kind === 'name-test' ? resolver.elementTest(test.name) : checkNameTest(test, '', resolver);
  return { nodeKind: ELEMENT, ...name };
}

export function checkNameTest(
  test: Ast.NameTest,
  defaultUri: string | undefined,
  resolver: NameResolver,
): { uri?: string; local?: string } {
  if (test.kind === 'name-test') {
    const { uri, local } = resolver.resolve(test.name, defaultUri);
    return { uri, local };
  }
  const uri = test.prefix === undefined ? test.uri : resolver.uriOf(test.prefix, test.position);
  return { uri, local: test.local };
}

function checkKindTest(test: Ast.KindTest, resolver: NameResolver): NodeTest {
  switch (test.kind) {
    case 'node-test':
      return {};
    case 'text-test':
      return { nodeKind: TEXT };
    case 'comment-test':
      return { nodeKind: COMMENT };
    case 'namespace-test':
      return { nodeKind: NAMESPACE };
    case 'instruction-test':
      return { nodeKind: PROCESSING_INSTRUCTION, local: test.target };
    case 'document-test':
      return {
        nodeKind: DOCUMENT,
        documentElement: test.element && checkKindTest(test.element, resolver),
      };
    case 'element-test':
    case 'attribute-test': {
      const isElement = test.kind === 'element-test';
      const name =
        test.name && (isElement ? resolver.elementTest(test.name) : resolver.resolve(test.name));
      const annotation = test.typeName && schemaTypeNamed(test.typeName, resolver);
      return {
        nodeKind: isElement ? ELEMENT : ATTRIBUTE,
        uri: name?.uri,
        local: name?.local,
        annotation,
      };
    }
    case 'schema-element-test':
    case 'schema-attribute-test': {
      const message = `No schema declares ${resolver.resolve(test.name)}: schemas are not supported.`;
      throw new XyliteError('XPST0008', message, test.position);
    }
  }
}

function schemaTypeNamed(name: Ast.Name, resolver: NameResolver): string {
  const { uri, local } = resolver.resolveType(name);
  if (uri === XS_NAMESPACE && (atomicTypes.has(local) || OTHER_SCHEMA_TYPES.includes(local)))
    return local;
  throw new XyliteError(
    'XPST0008',
    `The type ${local} is not known: schemas are not supported.`,
    name.position,
  );
}
