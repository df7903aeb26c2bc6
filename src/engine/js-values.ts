/**
 * Values between JavaScript and XQuery, as docs/api.md lists them. The engine and the database
 * represent nodes differently, so each passes in its own conversion.
 */
import { tick } from '../errors/watchdog.js';
import { XyliteError } from '../errors/xylite-error.js';
import { describeIllegalCharacter } from '../formats/common/xml-characters.js';
import { XArray } from '../xdm/array.js';
import { TypedInteger, type Atomic } from '../xdm/atomic/atomic.js';
import { Binary } from '../xdm/atomic/binary.js';
import { DateTime } from '../xdm/atomic/date-time.js';
import { integerOf, isNumeric, toDouble, XsDouble } from '../xdm/atomic/numeric.js';
import { xs } from '../xdm/atomic/types.js';
import { isAtomic } from '../xdm/atomize.js';
import { FunctionItem } from '../xdm/function-item.js';
import { MapBuilder, XMap } from '../xdm/map.js';
import { XNode } from '../xdm/node.js';
import { appendItems, isMany, itemAt, lengthOf, sequenceOf } from '../xdm/sequence.js';
import { checkLength } from '../xdm/size-limits.js';
import type { Item, Sequence } from '../xdm/sequence.js';

export type JsValue<Node> =
  | string
  | number
  | bigint
  | boolean
  | null
  | Uint8Array
  | Node
  | JsValue<Node>[]
  | { [key: string]: JsValue<Node> };

/** The value of an object that the caller knows, such as a node; `undefined` for any other. */
export type ObjectReader = (object: object) => { readonly value: Sequence } | undefined;

/** One JavaScript value for each item. */
export function toJs<Node>(sequence: Sequence, writeNode: (node: XNode) => Node): JsValue<Node>[] {
  const length = lengthOf(sequence);
  checkLength(length);
  const values = [];
  for (let index = 0; index < length; index++) {
    values.push(itemToJs(itemAt(sequence, index), writeNode));
  }
  return values;
}

function itemToJs<Node>(item: Item, writeNode: (node: XNode) => Node): JsValue<Node> {
  tick();
  if (typeof item !== 'object') return item;
  if (item instanceof XNode) return writeNode(item);
  if (item instanceof XMap) return mapToJs(item, writeNode);
  if (item instanceof XArray) return item.members().map((member) => memberToJs(member, writeNode));
  if (item instanceof FunctionItem) {
    throw unconvertible(
      'A function has no JavaScript value. Call it in the query, or serialize it.',
    );
  }
  return atomicToJs(item);
}

function atomicToJs(value: Atomic): string | number | bigint | Uint8Array {
  if (value instanceof TypedInteger) return value.value;
  if (isNumeric(value)) return toDouble(value);
  // A copy, since the caller may change it, and a view would carry its whole buffer along.
  return value instanceof Binary ? new Uint8Array(value.bytes) : String(value);
}

function memberToJs<Node>(member: Sequence, writeNode: (node: XNode) => Node): JsValue<Node> {
  if (member === undefined) return null;
  return isMany(member) ? toJs(member, writeNode) : itemToJs(member, writeNode);
}

function mapToJs<Node>(map: XMap, writeNode: (node: XNode) => Node): JsValue<Node> {
  const entries = new Map<string, JsValue<Node>>();
  map.forEach((value, key) => {
    const name = String(key);
    if (entries.has(name)) {
      throw unconvertible(`Two keys of a map would both be "${name}" in a JavaScript object.`);
    }
    entries.set(name, memberToJs(value, writeNode));
  });
  // Unlike assignment, this makes `__proto__` an ordinary key.
  return Object.fromEntries(entries);
}

/**
 * The value of a variable: the outermost array is a sequence, and arrays inside it are arrays.
 * `role` names it in errors: `$limit`.
 */
export function fromJs(value: unknown, readObject: ObjectReader, role = 'The value'): Sequence {
  const reader = new ValueReader(readObject, role);
  if (!Array.isArray(value)) return reader.read(value);
  const items: Item[] = [];
  for (const member of value) appendItems(items, reader.read(member));
  return sequenceOf(items);
}

class ValueReader {
  /** The objects being read, to notice one that contains itself. */
  readonly #open = new Set<object>();

  constructor(
    private readonly readObject: ObjectReader,
    private readonly role: string,
  ) {}

  read(value: unknown): Sequence {
    tick();
    switch (typeof value) {
      case 'undefined':
      case 'boolean':
        return value;
      case 'string':
        return this.#string(value);
      case 'number':
        // Adding zero turns -0, which no integer is, into 0.
        return Number.isSafeInteger(value) ? value + 0 : new XsDouble(value);
      case 'bigint':
        return integerOf(value);
      case 'object':
        return value === null ? undefined : this.#object(value);
      default:
        throw unconvertible(`${this.role} holds a ${typeof value}, which XQuery cannot take.`);
    }
  }

  #string(text: string): string {
    const character = describeIllegalCharacter(text);
    if (character === undefined) return text;
    throw new XyliteError('FOCH0001', `${this.role} holds ${character}, which XML does not allow.`);
  }

  #object(object: object): Sequence {
    const known = this.readObject(object);
    if (known) return known.value;
    // The tag, unlike `instanceof`, also knows objects from another frame.
    const tag = Object.prototype.toString.call(object).slice('[object '.length, -1);
    if (tag === 'Date') return this.#date(object as Date);
    if (tag === 'Uint8Array')
      return new Binary(xs.base64Binary, new Uint8Array(object as Uint8Array));
    if (tag === 'ArrayBuffer') return this.#object(new Uint8Array(object as ArrayBuffer));
    if (tag === 'URL') return (object as URL).href;
    if (this.#open.has(object)) throw unconvertible(`${this.role} contains itself.`);
    this.#open.add(object);
    const container = this.#container(object, tag);
    this.#open.delete(object);
    return container;
  }

  #container(object: object, tag: string): XMap | XArray {
    if (tag === 'Object') return this.#map(Object.entries(object));
    if (tag === 'Map') return this.#map(object as Map<unknown, unknown>);
    if (tag === 'Array' || tag === 'Set') {
      return new XArray(Array.from(object as Iterable<unknown>, (member) => this.read(member)));
    }
    throw unconvertible(`${this.role} holds a ${tag}, which XQuery cannot take.`);
  }

  #map(entries: Iterable<[unknown, unknown]>): XMap {
    const builder = new MapBuilder();
    for (const [name, value] of entries) {
      const key = this.read(name);
      if (!isAtomic(key)) throw unconvertible(`${this.role} has a key that is no atomic value.`);
      builder.set(key, this.read(value));
    }
    return builder.build();
  }

  #date(date: Date): DateTime {
    const time = date.getTime();
    if (Number.isNaN(time))
      throw new XyliteError('FORG0001', `${this.role} holds an invalid Date.`);
    return DateTime.fromEpoch(time, 0);
  }
}

function unconvertible(message: string): XyliteError {
  return new XyliteError('XPTY0004', message);
}
