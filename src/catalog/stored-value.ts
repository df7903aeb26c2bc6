/** Any value but a function as JSON in UTF-8, for value resources. It is part of the stored format. */
import { tick } from '../errors/watchdog.js';
import { XyliteError } from '../errors/xylite-error.js';
import { copyTree } from '../table/copy-tree.js';
import { decodeTable, encodeTable } from '../table/snapshot.js';
import { XArray } from '../xdm/array.js';
import { atomicTypeOf, QName, type Atomic } from '../xdm/atomic/atomic.js';
import { encodeBase64, type Binary } from '../xdm/atomic/binary.js';
import { cast } from '../xdm/atomic/cast.js';
import { atomicTypes, xs } from '../xdm/atomic/types.js';
import { FunctionItem } from '../xdm/function-item.js';
import { MapBuilder, XMap } from '../xdm/map.js';
import { XNode } from '../xdm/node.js';
import { sequenceOf, toArray, type Item, type Sequence } from '../xdm/sequence.js';

/** Strings, booleans and safe integers stand for themselves. */
type StoredItem =
  | string
  | boolean
  | number
  | { readonly type: string; readonly text: string }
  | { readonly qName: readonly [uri: string, local: string, prefix: string] }
  /** The chunks of a table's snapshot, in base 64. */
  | { readonly node: readonly string[] }
  | { readonly array: readonly StoredItem[][] }
  | { readonly map: readonly (readonly [StoredItem, StoredItem[]])[] };

/** @param code The error for a function in the value. */
export function encodeValue(value: Sequence, code = 'basex:store'): Uint8Array {
  return new TextEncoder().encode(JSON.stringify(encodeItems(value, code)));
}

export function decodeValue(bytes: Uint8Array): Sequence {
  return decodeItems(JSON.parse(new TextDecoder().decode(bytes)) as StoredItem[]);
}

/** The value with nodes of its own, which no later update changes. It may hold no function. */
export function detachedValue(value: Sequence, code: string): Sequence {
  const isPlain = (item: Item): boolean => !(item instanceof XNode || item instanceof FunctionItem);
  return toArray(value).every(isPlain) ? value : decodeItems(encodeItems(value, code));
}

function encodeItems(value: Sequence, code: string): StoredItem[] {
  return toArray(value).map((item) => encodeItem(item, code));
}

function encodeItem(item: Item, code: string): StoredItem {
  tick();
  if (typeof item !== 'object' && typeof item !== 'bigint') return item;
  if (item instanceof QName) return { qName: [item.uri, item.local, item.prefix] };
  if (item instanceof XNode) {
    const chunks = encodeTable(copyTree(item.table, item.pre));
    return { node: chunks.map((chunk) => encodeBase64(new Uint8Array(chunk))) };
  }
  if (item instanceof XArray)
    return { array: item.members().map((each) => encodeItems(each, code)) };
  if (item instanceof XMap) {
    return {
      map: item.keys().map((key) => [encodeItem(key, code), encodeItems(item.get(key), code)]),
    };
  }
  if (item instanceof FunctionItem) throw new XyliteError(code, 'A function cannot be stored.');
  return { type: atomicTypeOf(item).name, text: String(item) };
}

function decodeItems(items: readonly StoredItem[]): Sequence {
  return sequenceOf(items.map(decodeItem));
}

function decodeItem(item: StoredItem): Item {
  tick();
  if (typeof item !== 'object') return item;
  if ('qName' in item) return new QName(...item.qName);
  if ('array' in item) return new XArray(item.array.map(decodeItems));
  if ('node' in item) {
    const chunks = item.node.map((text) => (cast(text, xs.base64Binary) as Binary).bytes.slice());
    return new XNode(decodeTable(chunks.map(({ buffer }) => buffer)), 0);
  }
  if ('type' in item) return cast(item.text, atomicTypes.get(item.type) ?? xs.string);
  const map = new MapBuilder();
  for (const [key, value] of item.map) map.set(decodeItem(key) as Atomic, decodeItems(value));
  return map.build();
}
