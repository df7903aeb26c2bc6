import { lowerBound, TEXT, tick, type NodeTable, type Pre } from '../../../interface/index.js';
import { isTokenCharacter } from './tokenizer.js';

/**
 * The places where a word may run on from one text node into the next, as in `<b>W</b>ord`. The
 * index holds the two halves, so an element with a joint inside has to be scanned.
 */
export class Joints {
  private constructor(
    /** The text node before each joint, ascending. */
    readonly before: readonly Pre[],
    readonly after: readonly Pre[],
  ) {}

  static of(table: NodeTable): Joints {
    const before = [];
    const after = [];
    const { kind, length } = table;
    let open = -1;
    for (let row = 0; row < length; row++) {
      if (kind[row] !== TEXT) continue;
      tick();
      const text = table.value(row);
      if (text === '') continue;
      if (open >= 0 && isTokenCharacter(text, 0)) {
        before.push(open);
        after.push(row);
      }
      open = isTokenCharacter(text, text.length - 1) ? row : -1;
    }
    return new Joints(before, after);
  }

  filter(keep: (before: Pre, after: Pre) => boolean): Joints {
    const kept = this.before.map((row, index) => keep(row, this.after[index]));
    const isKept = (_: Pre, index: number): boolean => kept[index];
    return new Joints(this.before.filter(isKept), this.after.filter(isKept));
  }

  /** Whether there is one in the rows from `start` up to `end`. */
  within(start: Pre, end: Pre): boolean {
    const index = lowerBound(this.before, start);
    return index < this.after.length && this.after[index] < end;
  }
}
