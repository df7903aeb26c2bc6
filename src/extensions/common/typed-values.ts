import {
  atomicTypeOf,
  cast,
  childElements,
  copyTree,
  isAtomic,
  parseJsonValue,
  parseXmlDocument,
  parseXmlFragment,
  PREDECLARED_NAMESPACES,
  sequenceOf,
  toArray,
  XNode,
  xs,
  XyliteError,
  type AtomicType,
  type Item,
  type Sequence,
  type SequenceType,
} from '../../interface/index.js';

function atomicTypeNamed(name: string): AtomicType | undefined {
  return Object.values<AtomicType>(xs).find((type) => `xs:${type.name}` === name);
}

function parentless({ table, pre }: XNode): XNode {
  return new XNode(copyTree(table, pre), 0);
}

/** BaseX casts what comes from outside to the atomic type that is declared for it. */
export function fittedTo(value: Sequence, { item: expected }: SequenceType): Sequence {
  if (expected.kind !== 'atomic') return value;
  const fit = (item: Item): Item =>
    isAtomic(item) && !atomicTypeOf(item).derivesFrom(expected.type)
      ? cast(item, expected.type)
      : item;
  return sequenceOf(toArray(value).map(fit));
}

/** The value that a client gives as text and the name of a type. */
export function typedValue(text: string, typeName: string): Sequence {
  const name = typeName
    .trim()
    .replace(/[?*+]$/, '')
    .replace(/\(.*\)$/, '()');
  const atomicType = atomicTypeNamed(name);
  if (atomicType) return cast(text, atomicType, PREDECLARED_NAMESPACES);
  switch (name) {
    case 'item()':
      return text;
    case 'empty-sequence()':
      return undefined;
    case 'json':
      return parseJsonValue(text, { format: 'xquery' });
    case 'document-node()':
      return parseXmlDocument(text);
    case 'element()':
    case 'node()':
      return parentless(childElements(parseXmlDocument(text))[0]);
    case 'comment()':
    case 'processing-instruction()':
      return parseXmlFragment(text).children().map(parentless);
    case 'text()':
      return parseXmlFragment(text.replace(/[&<>\r]/g, (mark) => `&#${mark.charCodeAt(0)};`))
        .children()
        .map(parentless);
    case 'attribute()':
      return childElements(parseXmlDocument(`<a ${text}/>`))[0]
        .attributes()
        .map(parentless);
    default:
      throw new XyliteError('XPST0051', `A value cannot be given as '${typeName}'.`);
  }
}
