/** What both ends of BaseX's client protocol know about items. */
import {
  atomicTypeOf,
  ATTRIBUTE,
  COMMENT,
  DOCUMENT,
  ELEMENT,
  FunctionItem,
  PROCESSING_INSTRUCTION,
  TEXT,
  XArray,
  XMap,
  XNode,
  type Item,
} from '../../interface/index.js';

const FIRST_ATOMIC_ID = 37;
const ATOMIC_TYPES = `untypedAtomic string normalizedString token language NMTOKEN Name NCName ID
  IDREF ENTITY float double decimal precisionDecimal integer nonPositiveInteger negativeInteger long
  int short byte nonNegativeInteger unsignedLong unsignedInt unsignedShort unsignedByte
  positiveInteger duration yearMonthDuration dayTimeDuration dateTime dateTimeStamp date time
  gYearMonth gYear gMonthDay gDay gMonth boolean binary base64Binary hexBinary anyURI QName
  NOTATION`.split(/\s+/);

const NODE_TYPES: readonly (readonly [id: number, kind: number, name: string])[] = [
  [9, TEXT, 'text()'],
  [10, PROCESSING_INSTRUCTION, 'processing-instruction()'],
  [11, ELEMENT, 'element()'],
  [12, DOCUMENT, 'document-node()'],
  [13, DOCUMENT, 'document-node()'],
  [14, ATTRIBUTE, 'attribute()'],
  [15, COMMENT, 'comment()'],
];

const IDS = { function: 7, documentWithElement: 13, namespace: 16, map: 30, array: 31 };

export function typeIdOf(item: Item): number {
  if (item instanceof XMap) return IDS.map;
  if (item instanceof XArray) return IDS.array;
  if (item instanceof FunctionItem) return IDS.function;
  if (!(item instanceof XNode))
    return FIRST_ATOMIC_ID + ATOMIC_TYPES.indexOf(atomicTypeOf(item).name);
  const children = item.kind === DOCUMENT ? item.children() : [];
  if (children.length === 1 && children[0].kind === ELEMENT) return IDS.documentWithElement;
  return NODE_TYPES.find(([, kind]) => kind === item.kind)?.[0] ?? IDS.namespace;
}

/** `undefined` for what cannot be sent back as a value. */
export function typeNameOf(id: number): string | undefined {
  if (id >= FIRST_ATOMIC_ID) return `xs:${ATOMIC_TYPES[id - FIRST_ATOMIC_ID]}`;
  return NODE_TYPES.find(([each]) => each === id)?.[2];
}

/** Whether, in the full form of a result, a URI stands before the value. */
export function hasUri(id: number): boolean {
  return ['document-node()', 'attribute()', 'xs:QName'].includes(typeNameOf(id) ?? '');
}
