import { XArray } from '../../xdm/array.js';
import { atomicTypeOf, QName, type Atomic } from '../../xdm/atomic/atomic.js';
import { XsDouble } from '../../xdm/atomic/numeric.js';
import { xs } from '../../xdm/atomic/types.js';
import { FunctionItem } from '../../xdm/function-item.js';
import { XMap } from '../../xdm/map.js';
import {
  ARRAY_NAMESPACE,
  FN_NAMESPACE,
  MAP_NAMESPACE,
  MATH_NAMESPACE,
  XS_NAMESPACE,
} from '../../xdm/namespace-uris.js';
import { XNode } from '../../xdm/node.js';
import { itemAt, lengthOf, type Item, type Sequence } from '../../xdm/sequence.js';
import { Characters } from './characters.js';
import { escapeText } from '../common/escape.js';
import { MarkupWriter } from './markup-writer.js';
import type { Output } from '../common/output.js';
import type { Settings } from './settings.js';

const USUAL_PREFIXES = new Map([
  [FN_NAMESPACE, 'fn'],
  [MATH_NAMESPACE, 'math'],
  [MAP_NAMESPACE, 'map'],
  [ARRAY_NAMESPACE, 'array'],
  [XS_NAMESPACE, 'xs'],
]);

/** The adaptive output method, which the `basex` method uses for maps, arrays and functions. */
export class AdaptiveWriter {
  readonly #settings: Settings;
  readonly #output: Output;
  readonly #characters: Characters;
  /** What follows a comma or a colon. */
  readonly #space: string;
  #depth = 0;

  constructor(settings: Settings, output: Output) {
    this.#settings = settings;
    this.#output = output;
    this.#characters = new Characters(settings);
    this.#space = settings.indentation === undefined ? '' : ' ';
  }

  item(item: Item): void {
    if (item instanceof XNode) this.#node(item);
    else if (item instanceof XMap) this.#map(item);
    else if (item instanceof XArray) this.#list('[', item.length, (at) => item.at(at), ']');
    else if (item instanceof FunctionItem) this.#output.write(functionLabel(item));
    else this.#output.write(this.#atomic(item));
  }

  #node(node: XNode): void {
    const writer = new MarkupWriter(this.#settings, this.#output);
    if (this.#settings.method === 'adaptive') writer.begin();
    writer.node(node);
  }

  #value(value: Sequence): void {
    const length = lengthOf(value);
    if (length === 1) this.item(value as Item);
    else this.#list('(', length, (at) => itemAt(value, at), ')');
  }

  #list(open: string, length: number, valueAt: (index: number) => Sequence, close: string): void {
    this.#output.write(open);
    for (let index = 0; index < length; index++) {
      if (index > 0) this.#output.write(`,${this.#space}`);
      this.#value(valueAt(index));
    }
    this.#output.write(close);
  }

  #map(map: XMap): void {
    this.#output.write(`map${this.#space}{`);
    this.#depth++;
    let comma = '';
    map.forEach((value, key) => {
      this.#output.write(`${comma}${this.#newLine()}${this.#atomic(key)}:${this.#space}`);
      this.#value(value);
      comma = ',';
    });
    this.#depth--;
    this.#output.write(`${this.#newLine()}}`);
  }

  #newLine(): string {
    const { indentation } = this.#settings;
    return indentation === undefined ? '' : `\n${indentation.repeat(this.#depth)}`;
  }

  #atomic(value: Atomic): string {
    if (typeof value === 'boolean') return `${value}()`;
    if (value instanceof XsDouble) return exponential(value.value);
    if (value instanceof QName) return this.#characters.literal(value.expanded);
    const { primitive } = atomicTypeOf(value);
    if (primitive === xs.decimal) return String(value);
    if (primitive !== xs.string && primitive !== xs.untypedAtomic && primitive !== xs.anyURI) {
      return `${String(primitive)}("${String(value)}")`;
    }
    const escape = this.#settings.method === 'basex' ? escapeLiteral : doubleQuotes;
    return `"${this.#characters.expand(String(value), escape)}"`;
  }
}

function doubleQuotes(text: string): string {
  return text.replaceAll('"', '""');
}

/** As BaseX writes a string inside a map or an array: so that a query could read it back. */
function escapeLiteral(text: string): string {
  return doubleQuotes(text).replace(/[&\r]/g, escapeText).replaceAll('\n', '&#xA;');
}

function exponential(value: number): string {
  if (!Number.isFinite(value)) return String(new XsDouble(value));
  const [mantissa, exponent] = value.toExponential().split('e');
  const sign = Object.is(value, -0) ? '-' : '';
  return `${sign}${mantissa}${mantissa.includes('.') ? '' : '.0'}e${Number(exponent)}`;
}

function functionLabel({ name, arity }: FunctionItem): string {
  if (name === undefined) return `(anonymous-function)#${arity}`;
  const prefix = USUAL_PREFIXES.get(name.uri);
  return `${prefix === undefined ? name.expanded : `${prefix}:${name.local}`}#${arity}`;
}
