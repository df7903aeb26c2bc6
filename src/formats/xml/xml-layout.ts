/** How an XML file spelled its nodes. It is stored as JSON, so its meaning never changes. */
import { latin1 } from '../common/bytes.js';
import type { FileLayout } from '../common/file-layout.js';

export interface XmlLayout extends FileLayout {
  readonly declaration?: string;
  /** The whitespace before each of the document's children and its DOCTYPE, and after the last. */
  readonly gaps?: readonly string[];
  /** How many nodes stand before the DOCTYPE. */
  readonly doctypeAt?: number;
  /** The quote of the first attribute, unless it is `"`. */
  readonly quote?: string;
  /** The end of the first empty-element tag, unless it is `/>`. */
  readonly emptyEnd?: string;
  readonly spellings?: readonly Spelling[];
  /**
   * Which elements have which spellings, as packed numbers. A mark is the distance from the element
   * of the mark before, and an index into `spellings`. An element is counted by its row in the file
   * as it was loaded, which is its node id less the document's, and so holds through updates.
   */
  readonly marks?: string;
}

/** Whichever element a spelling is applied to, the file reads as the same nodes. */
export type Spelling =
  /** The start tag after its name. Of a value there is only its whitespace, if that has breaks. */
  | readonly ['tag', template: string]
  /** `<a></a>` */
  | readonly ['pair']
  /** A reference in the element's text or attributes. */
  | readonly ['text' | 'attribute', name: string, value: string]
  /** The element's text is CDATA. */
  | readonly ['cdata']
  /** A part of it is. The mark goes on with the four numbers of a `Section`. */
  | readonly ['section'];

/** `row` is the text node's, less its element's. */
export type Section = readonly [row: number, textLength: number, start: number, length: number];

// A number is written five bits to a character, lowest first, with other characters for the last.
const BITS = 5;
const MASK = 31;
const LAST_DIGITS = 48;
const OTHER_DIGITS = 93;

export class NumberPacker {
  #bytes = new Uint8Array(64);
  #length = 0;

  add(number: number): void {
    if (this.#length + 8 > this.#bytes.length) {
      const larger = new Uint8Array(this.#length * 2);
      larger.set(this.#bytes);
      this.#bytes = larger;
    }
    // The sign goes into the lowest bit.
    let rest = ((number << 1) ^ (number >> 31)) >>> 0;
    for (; rest > MASK; rest >>>= BITS) this.#bytes[this.#length++] = OTHER_DIGITS + (rest & MASK);
    this.#bytes[this.#length++] = LAST_DIGITS + rest;
  }

  finish(): string {
    return this.#length === 0 ? '' : latin1(this.#bytes.subarray(0, this.#length));
  }
}

export function unpackNumbers(packed: string): Int32Array {
  const numbers = new Int32Array(packed.length);
  let count = 0;
  let bits = 0;
  let shift = 0;
  for (let index = 0; index < packed.length; index++) {
    const code = packed.charCodeAt(index);
    const isLast = code < OTHER_DIGITS;
    bits |= (code - (isLast ? LAST_DIGITS : OTHER_DIGITS)) << shift;
    shift += BITS;
    if (!isLast) continue;
    numbers[count++] = (bits >>> 1) ^ -(bits & 1);
    bits = shift = 0;
  }
  return numbers.subarray(0, count);
}
