import { serialize } from '../formats/serialize/serialize.js';
import { IntegerRange, itemAt, lengthOf, toArray, type Sequence } from '../xdm/sequence.js';
import { guarded } from '../xquery/context/guarded.js';
import { heldBy, hold } from './handles.js';
import { toJs, type JsValue } from './js-values.js';
import { stringEntries } from './options.js';
import { XmlNode } from './xml-node.js';
import { activeProvisions, providing } from '../registry/extension-point.js';

/** What `toJS` gives for one item. */
export type Value = JsValue<XmlNode>;

/** @internal */
export function toValues(sequence: Sequence): Value[] {
  return toJs(sequence, (node) => new XmlNode(node, 'fixed'));
}

/** One item of a result, with its exact XQuery type. All that it is good for is to be passed back. */
export class Item {
  declare private readonly opaque: never;

  /** @internal */
  constructor(item: Sequence) {
    hold(this, item);
  }
}

/** The value of a query. */
export class Result implements Iterable<Item> {
  /** Those that its query ran with. */
  readonly #provisions = activeProvisions();
  readonly #outputDeclarations: ReadonlyMap<string, string>;

  /** @internal */
  constructor(value: Sequence, outputDeclarations: ReadonlyMap<string, string>) {
    hold(this, value);
    this.#outputDeclarations = outputDeclarations;
  }

  /** How many items it has. */
  get length(): number {
    return lengthOf(heldBy(this));
  }

  *[Symbol.iterator](): Iterator<Item> {
    // The loop's body may run an update, so the items are held before the first is given out.
    const value = heldBy(this);
    if (value instanceof IntegerRange) {
      for (let index = 0; index < value.length; index++) yield new Item(itemAt(value, index));
    } else {
      yield* toArray(value).map((item) => new Item(item));
    }
  }

  /** One JavaScript value for each item. */
  toJS(): Value[] {
    return guarded(() => toValues(heldBy(this)));
  }

  /** The parameters have their W3C names. The query's output declarations win over them. */
  serialize(parameters?: Readonly<Record<string, string | undefined>>): string {
    const given = stringEntries(parameters, 'The serialization parameters');
    const all = new Map([...given, ...this.#outputDeclarations]);
    return providing(this.#provisions, () => guarded(() => serialize(heldBy(this), all)));
  }
}
