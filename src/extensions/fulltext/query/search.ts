import {
  ContextKey,
  ELEMENT,
  keepsIndex,
  lowerBound,
  PackedText,
  TEXT,
  XNode,
  type DynamicContext,
  type NodeTable,
} from '../../../interface/index.js';
import { FullTextIndex, fullTextIndex } from '../indexing/full-text-index.js';
import { candidateTexts } from './candidates.js';
import { IndexedText, type Haystack } from './haystack.js';
import { holds } from './matching.js';
import { ScannedText } from './scanned-text.js';
import { scorerFor, type Scorer } from './scoring.js';
import { isAnyOfWords, needsStructure, type Selection } from './selection.js';

/** What is searched: a node, or the text of an atomic value. */
export type Subject = XNode | string;

/** Whether a node is left out by `without content`. */
export type Ignores = (node: XNode) => boolean;

const passingIndexes = new ContextKey(() => new Map<NodeTable, FullTextIndex>());

/** For work that needs all the words of a table. Where no index is kept, it lasts for one query. */
export function indexForQuery(table: NodeTable, dynamic: DynamicContext): FullTextIndex {
  if (keepsIndex(table, 'fulltext')) return fullTextIndex(table);
  const passing = dynamic.get(passingIndexes);
  const index = passing.get(table)?.current() ?? FullTextIndex.build(table);
  passing.set(table, index);
  return index;
}

/** A selection in use. It reads a node from the index once that has been consulted, else scans. */
export class Search {
  readonly #indexes = new WeakMap<NodeTable, FullTextIndex>();
  readonly #scorers = new Map<NodeTable | undefined, Scorer>();
  readonly #needsStructure: boolean;
  /** Text nodes that are known to match. */
  #certain: { table: NodeTable; version: number; rows: Int32Array; next: number } | undefined;

  constructor(
    readonly selection: Selection,
    private readonly dynamic: DynamicContext,
    /** The tables whose words decide what is rare. By default, that of the node being scored. */
    private readonly collection?: readonly NodeTable[],
  ) {
    this.#needsStructure = needsStructure(selection);
  }

  useIndex(table: NodeTable): FullTextIndex {
    const index = indexForQuery(table, this.dynamic);
    if (!this.#needsStructure) this.#indexes.set(table, index);
    return index;
  }

  /** The text nodes of a table that may match, if the index can tell. */
  candidateTexts(table: NodeTable): Int32Array | undefined {
    const rows = candidateTexts(this.selection, this.useIndex(table));
    if (rows && isAnyOfWords(this.selection))
      this.#certain = { table, version: table.version, rows, next: 0 };
    return rows;
  }

  matches(subject: Subject, ignores?: Ignores): boolean {
    if (!ignores && subject instanceof XNode && this.#isNextCertain(subject)) return true;
    return holds(this.selection, this.#haystack(subject, ignores));
  }

  /** Needs a subject that matches. */
  score(subject: Subject, ignores?: Ignores): number {
    const isParsed = subject instanceof XNode && subject.table.text instanceof PackedText;
    const table = isParsed && !this.collection ? subject.table : undefined;
    let scorer = this.#scorers.get(table);
    if (!scorer) {
      const tables = this.collection ?? (table ? [table] : []);
      scorer = scorerFor(
        this.selection,
        tables.map((each) => this.useIndex(each)),
      );
      this.#scorers.set(table, scorer);
    }
    return scorer(this.#haystack(subject, ignores));
  }

  /** Candidates are mostly tested in their order, and then cost no lookup at all. */
  #isNextCertain({ table, pre }: XNode): boolean {
    const certain = this.#certain;
    if (certain?.table !== table || certain.version !== table.version) return false;
    const index = certain.rows[certain.next] === pre ? certain.next : lowerBound(certain.rows, pre);
    certain.next = index + 1;
    return certain.rows[index] === pre;
  }

  #haystack(subject: Subject, ignores: Ignores | undefined): Haystack {
    if (typeof subject === 'string') return new ScannedText(subject);
    const { table, pre, kind } = subject;
    const index = ignores ? undefined : this.#indexes.get(table);
    const isIndexed =
      index?.version === table.version &&
      (kind === TEXT || (kind <= ELEMENT && !index.joints.within(pre, table.end(pre))));
    const range = isIndexed ? index.rangeOf(pre) : undefined;
    return range ? new IndexedText(range) : scan(subject, ignores);
  }
}

export function scan(node: XNode, ignores: Ignores | undefined): ScannedText {
  const { table } = node;
  return ScannedText.ofNode(node, {
    ignores: ignores && ((row) => ignores(new XNode(table, row))),
  });
}
