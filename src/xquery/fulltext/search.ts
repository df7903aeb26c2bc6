import { FullTextIndex, fullTextIndex } from '../../indexes/fulltext/full-text-index.js';
import { keepsIndex } from '../../indexes/settings.js';
import { ELEMENT, TEXT } from '../../table/kinds.js';
import type { NodeTable } from '../../table/node-table.js';
import { PackedText } from '../../table/text-store.js';
import { XNode } from '../../xdm/node.js';
import { ContextKey, type DynamicContext } from '../dynamic-context.js';
import { IndexedText, type Haystack } from './haystack.js';
import { holds } from './matching.js';
import { ScannedText } from './scanned-text.js';
import { scorerFor, type Scorer } from './scoring.js';
import { needsStructure, type Selection } from './selection.js';

/** What is searched: a node, or the text of an atomic value. */
export type Subject = XNode | string;

/** Whether a node is left out by `without content`. */
export type Ignores = (node: XNode) => boolean;

const passingIndexes = new ContextKey(() => new Map<NodeTable, FullTextIndex>());

/** For work that needs all the words of a table. Where no index is kept, it lasts for one query. */
export function indexOf(table: NodeTable, dynamic: DynamicContext): FullTextIndex {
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

  constructor(
    readonly selection: Selection,
    private readonly dynamic: DynamicContext,
    /** The tables whose words decide what is rare. By default, that of the node being scored. */
    private readonly collection?: readonly NodeTable[],
  ) {
    this.#needsStructure = needsStructure(selection);
  }

  useIndex(table: NodeTable): FullTextIndex {
    const index = indexOf(table, this.dynamic);
    if (!this.#needsStructure) this.#indexes.set(table, index);
    return index;
  }

  matches(subject: Subject, ignores?: Ignores): boolean {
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
