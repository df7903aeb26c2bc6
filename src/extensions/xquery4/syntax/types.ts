/** Choices, enumerations, records, and kind tests with several names. */
import {
  ANY_NODE,
  ANY_SEQUENCE,
  checkItemType,
  checkNodeTest,
  checkSequenceType,
  DOCUMENT,
  parseItemType,
  parseName,
  parseNameTest,
  parseNcName,
  parseSingle,
  parseString,
  parseType,
  parseTypeDeclaration,
  XyliteError,
  type Ast,
  type ItemType,
  type NameResolver,
  type NodeTest,
  type Scanner,
} from '../../../interface/index.js';
import { mapWithFields } from '../types/map-with-fields.js';
import {
  choice,
  enumeration,
  jsonNode,
  KeyedMap,
  RecordType,
  type Field,
} from '../types/refinements.js';
import { allowsEarlierDrafts } from './earlier-drafts.js';
import { typeSugar } from './sugar.js';

const NAME_UNION = '(?:element|attribute)\\s*\\([^(),]*(?:\\||\\*:|[:}]\\*)';
/** A pattern for the start of the kind tests that 3.1 lacks. */
export const ADDED_KIND_TEST = `${NAME_UNION}|[gj]node\\s*\\(|document-node\\s*\\(\\s*(?:${NAME_UNION}|(?!\\s|[()]|(?:schema-)?element\\s*\\())`;
const KIND_TEST = new RegExp(ADDED_KIND_TEST, 'y');

export function parseAddedItemType(scanner: Scanner): Ast.ItemType | undefined {
  const position = scanner.position();
  if (scanner.accept('(')) {
    const alternatives = scanner.list(parseItemType, '|');
    scanner.expect(')');
    if (alternatives.length === 1) return alternatives[0];
    scanner.usesAdditions = true;
    return typeSugar(position, (resolver) =>
      choice(alternatives.map((each) => checkItemType(each, resolver))),
    );
  }
  if (scanner.word() === 'map') return parseKeyedMap(scanner);
  const resolve = parseKeywordType(scanner);
  if (resolve) scanner.usesAdditions = true;
  return resolve && typeSugar(position, resolve);
}

function parseKeywordType(scanner: Scanner): ((resolver: NameResolver) => ItemType) | undefined {
  if (scanner.accept('enum', '(')) {
    const type = enumeration(scanner.list(parseString));
    scanner.expect(')');
    return () => type;
  }
  if (scanner.accept('record', '(')) {
    if (scanner.accept('*', ')')) return () => new RecordType().item;
    const written = parseFields(scanner, false);
    const isExtensible = written.at(-1) === OTHER_FIELDS;
    return (resolver) => {
      const fields = checkFields(written, resolver);
      if (isExtensible || fields.some(({ isOptional }) => isOptional))
        return mapWithFields(fields, isExtensible);
      return new RecordType(() => fields).item;
    };
  }
  if (scanner.accept('gnode', '(', ')')) return () => choice([ANY_NODE, jsonNode(ANY_SEQUENCE)]);
  if (scanner.accept('jnode', '(')) {
    const value = scanner.accept('*') && scanner.accept(',') ? parseType(scanner) : undefined;
    scanner.expect(')');
    return (resolver) => jsonNode(value ? checkSequenceType(value, resolver) : ANY_SEQUENCE);
  }
  const tests = parseAddedKindTest(scanner);
  return tests && ((resolver) => choice(tests(resolver).map((test) => ({ kind: 'node', test }))));
}

/** A map type whose keys may be of a type that 3.1 lacks. */
function parseKeyedMap(scanner: Scanner): Ast.ItemType | undefined {
  const position = scanner.position();
  if (
    scanner.seesAll('map', '(', '*') ||
    scanner.seesAll('map', '(', 'xs') ||
    !scanner.accept('map', '(')
  )
    return undefined;
  const writtenKey = parseItemType(scanner);
  if (writtenKey.kind !== 'atomic-test' && writtenKey.kind !== 'addition') {
    throw scanner.error('The keys of a map must be of an atomic type.', writtenKey.position);
  }
  scanner.expect(',');
  const writtenValue = parseType(scanner);
  scanner.expect(')');
  return typeSugar(position, (resolver) => {
    const key = checkItemType(writtenKey, resolver);
    const value = checkSequenceType(writtenValue, resolver);
    if (key.kind !== 'atomic') {
      throw new XyliteError('XPST0051', 'The keys of a map must be of an atomic type.', position);
    }
    return {
      kind: 'map',
      key: key.type,
      value,
      refinement: key.refinement && new KeyedMap(key, value),
    };
  });
}

export interface WrittenField {
  readonly name: string;
  readonly type?: Ast.SequenceType;
  readonly initial?: Ast.Expr;
  readonly isOptional?: boolean;
}

/** Stands for the `*` that ends an extensible record. */
const OTHER_FIELDS: WrittenField = { name: '*' };

/** Reads up to and with the closing parenthesis. */
export function parseFields(scanner: Scanner, isDeclaration: boolean): WrittenField[] {
  const seen = new Set<string>();
  return scanner.listUntil(')', () => {
    const position = scanner.position();
    const isLenient = !isDeclaration && allowsEarlierDrafts(scanner);
    if (isLenient && scanner.seesAll('*', ')') && scanner.accept('*')) return OTHER_FIELDS;
    const name = scanner.word() === '' ? parseString(scanner) : parseNcName(scanner);
    if (seen.has(name))
      throw new XyliteError('XPST0021', `The record has two fields '${name}'.`, position);
    seen.add(name);
    const isOptional = isLenient && scanner.accept('?');
    if (scanner.sees('?'))
      throw scanner.error("A field cannot be left out. Let its type end in '?' instead.");
    const type = parseTypeDeclaration(scanner);
    return {
      name,
      type,
      isOptional,
      initial: isDeclaration && scanner.accept(':=') ? parseSingle(scanner) : undefined,
    };
  });
}

export function checkFields(fields: readonly WrittenField[], resolver: NameResolver): Field[] {
  return fields
    .filter((field) => field !== OTHER_FIELDS)
    .map(({ name, type, isOptional }) => ({
      name,
      isOptional,
      type: type ? checkSequenceType(type, resolver) : ANY_SEQUENCE,
    }));
}

/** `element(a | b)`, `attribute(*:a)` or `document-node(a)`, as one plain test for each name. */
export function parseAddedKindTest(
  scanner: Scanner,
): ((resolver: NameResolver) => NodeTest[]) | undefined {
  scanner.skip();
  if (scanner.rawMatch(KIND_TEST) === '') return undefined;
  const position = scanner.position();
  const isDocument = scanner.accept('document-node', '(');
  const keyword = scanner.word();
  const isWrapped =
    (keyword === 'element' || (keyword === 'attribute' && !isDocument)) &&
    scanner.accept(keyword, '(');
  if (!isDocument && !isWrapped) return undefined;
  const nameTests = scanner.list(parseNameTest, '|');
  const typeName = isWrapped && scanner.accept(',') ? parseName(scanner) : undefined;
  if (typeName && keyword === 'element') scanner.accept('?');
  if (isWrapped) scanner.expect(')');
  if (isDocument) scanner.expect(')');
  const axis = isWrapped && keyword === 'attribute' ? 'attribute' : 'child';
  return (resolver) => {
    const { annotation } = checkNodeTest(
      { kind: 'element-test', position, typeName },
      axis,
      resolver,
    );
    return nameTests.map((each) => {
      const test = { ...checkNodeTest(each, axis, resolver), annotation };
      return isDocument ? { nodeKind: DOCUMENT, documentElement: test } : test;
    });
  };
}
