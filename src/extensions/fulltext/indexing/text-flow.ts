import { ELEMENT, TEXT, tick, type NodeTable, type Pre } from '../../../interface/index.js';

/** Whitespace with a line break, as between the elements of an indented document. */
const INDENTATION = /^[ \t\r]*\n[ \t\r\n]*$/;

const REMEMBERED_SIZE = 16;

/** Tells running text from structure, without a schema. It is valid until the table changes. */
export class TextFlow {
  readonly #mixed = new Map<Pre, boolean>();

  constructor(readonly table: NodeTable) {}

  /** Whether an element has text of its own, so that its child elements are inline. */
  isMixed(element: Pre): boolean {
    // Only the elements with many children are worth remembering.
    if (this.table.size[element] < REMEMBERED_SIZE) return this.#hasText(element);
    let mixed = this.#mixed.get(element);
    if (mixed === undefined) {
      mixed = this.#hasText(element);
      this.#mixed.set(element, mixed);
    }
    return mixed;
  }

  /** Whether the second of two neighbouring text nodes goes on where the first ends. */
  continues(first: Pre, second: Pre): boolean {
    const { table } = this;
    let ancestor = table.parent(second);
    while (ancestor > first) ancestor = table.parent(ancestor);
    return ancestor >= 0 && this.isMixed(ancestor);
  }

  /** The paragraph, title or field that an element is or is inline in. */
  blockOf(element: Pre): Pre {
    const { table } = this;
    let block = element;
    for (let outer = table.parent(block); outer >= 0; outer = table.parent(block)) {
      if (table.kind[outer] !== ELEMENT || !this.isMixed(outer)) break;
      block = outer;
    }
    return block;
  }

  #hasText(element: Pre): boolean {
    const { table } = this;
    const end = table.end(element);
    for (let row = element + 1; row < end; row = table.end(row)) {
      tick();
      if (table.kind[row] === TEXT && !INDENTATION.test(table.value(row))) return true;
    }
    return false;
  }
}
