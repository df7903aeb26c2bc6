import {
  ANY_PARENT,
  changeSince,
  selectRows,
  TEXT,
  TEXT_NAME,
  trackVersion,
  type NodeTable,
  type Pre,
  type RowMap,
  type RowRange,
} from '../../../interface/index.js';
import { Joints } from './joints.js';
import { Postings } from './postings.js';
import type { Term } from './terms.js';
import { TextFlow } from './text-flow.js';

const TEXT_NODES = { name: TEXT_NAME, parent: ANY_PARENT };

// Beyond these, building the base again costs less than carrying the changes along.
const MAX_RUNS = 4096;
const MAX_CHANGED_SHARE = 1 / 64;
const ALWAYS_CARRIED_ROWS = 16;

const unmoved = (row: Pre): Pre => row;

export interface Layer {
  readonly postings: Postings;
  /** Where one of its rows is now, or -1 if it is gone or has changed. */
  readonly locate: (row: Pre) => Pre;
}

/** A node's tokens, as a range of positions. */
export interface TokenRange {
  readonly postings: Postings;
  readonly start: number;
  readonly end: number;
}

/**
 * The words of one version of a table. The base stays as it was built, and its rows are translated
 * as they are found; a second, small layer covers the text nodes that edits have added or changed.
 */
export class FullTextIndex {
  readonly version: number;
  /** Together they cover each text node once. The base is first. */
  readonly layers: readonly Layer[];
  /** The rows that are new since the base was built, or have a change below them. */
  readonly changed: readonly RowRange[];
  readonly flow: TextFlow;
  readonly #sinceBase: RowMap | undefined;
  #joints: Joints | undefined;
  #inlineJoints: Joints | undefined;
  #totals: { texts: number; tokens: number } | undefined;

  private constructor(
    readonly table: NodeTable,
    base: Postings,
    sinceBase?: RowMap,
  ) {
    this.version = trackVersion(table);
    this.flow = new TextFlow(table);
    this.#sinceBase = sinceBase;
    this.changed = sinceBase?.freshRanges() ?? [];
    this.layers = sinceBase
      ? [
          { postings: base, locate: (row) => sinceBase.newRow(row) },
          { postings: postingsOf(table, this.changed), locate: unmoved },
        ]
      : [{ postings: base, locate: unmoved }];
  }

  static build(table: NodeTable): FullTextIndex {
    return new FullTextIndex(table, postingsOf(table));
  }

  /** The index for the table as it is now. */
  current(): FullTextIndex {
    const { table } = this;
    if (this.version === table.version) return this;
    const change = changeSince(table, this.version);
    const sinceBase = change && (this.#sinceBase?.followedBy(change) ?? change);
    if (!sinceBase || !this.#isWorthCarrying(sinceBase)) return FullTextIndex.build(table);
    return new FullTextIndex(table, this.layers[0].postings, sinceBase);
  }

  get joints(): Joints {
    return (this.#joints ??= Joints.of(this.table));
  }

  /** The joints within running text, without those between one field or paragraph and the next. */
  get inlineJoints(): Joints {
    this.#inlineJoints ??= this.joints.filter((first, next) => this.flow.continues(first, next));
    return this.#inlineJoints;
  }

  /** How many text nodes have tokens, and how many tokens they have. */
  get totals(): { texts: number; tokens: number } {
    if (this.#totals) return this.#totals;
    const totals = { texts: 0, tokens: 0 };
    for (const { postings, locate } of this.layers) {
      const { rows, firstPositions } = postings;
      for (let text = 0; text < rows.length; text++) {
        if (locate(rows[text]) < 0) continue;
        totals.texts++;
        totals.tokens += firstPositions[text + 1] - firstPositions[text];
      }
    }
    return (this.#totals = totals);
  }

  /** How many text nodes have a token that the term matches. */
  textsWith(term: Term): number {
    let count = 0;
    for (const { postings, locate } of this.layers) {
      postings.forEachText(postings.positionsOf(term), (row) => {
        if (locate(row) >= 0) count++;
      });
    }
    return count;
  }

  /** The tokens of the text nodes at and below a row, unless they are spread over both layers. */
  rangeOf(pre: Pre): TokenRange | undefined {
    let row = this.#sinceBase?.oldRow(pre) ?? pre;
    let { postings } = this.layers[0];
    if (row < 0) {
      if (this.table.kind[pre] !== TEXT) return undefined;
      row = pre;
      postings = this.layers[1].postings;
    }
    const end = postings.positionOfRow(row + this.table.size[pre]);
    return { postings, start: postings.positionOfRow(row), end };
  }

  #isWorthCarrying(sinceBase: RowMap): boolean {
    if (sinceBase.runCount > MAX_RUNS) return false;
    const { length } = this.table;
    const fresh = sinceBase.freshRanges().reduce((sum, { start, end }) => sum + end - start, 0);
    const hasShrunk = (this.layers[0].postings.rows.at(-1) ?? 0) > 2 * length;
    return !hasShrunk && fresh <= length * MAX_CHANGED_SHARE + ALWAYS_CARRIED_ROWS;
  }
}

function postingsOf(table: NodeTable, ranges?: readonly RowRange[]): Postings {
  return new Postings(table, selectRows(table, TEXT_NODES, ranges));
}

const indexes = new WeakMap<NodeTable, FullTextIndex>();

/** The table's index, which is built on first use and then kept. */
export function fullTextIndex(table: NodeTable): FullTextIndex {
  const index = indexes.get(table)?.current() ?? FullTextIndex.build(table);
  indexes.set(table, index);
  return index;
}

export function dropFullTextIndex(table: NodeTable): void {
  indexes.delete(table);
}
