import { tick } from '../errors/watchdog.js';
import { ATTRIBUTE } from '../table/kinds.js';
import { names, type NameId } from '../table/names.js';
import type { IndexKind, NodeTable, Pre } from '../table/node-table.js';
import { splitOnWhitespace } from '../xdm/atomic/lexical.js';
import { rowStack } from '../xdm/row-stack.js';
import { HashedRows, hashOf } from './hashed-rows.js';
import { LayeredIndex, type Layer } from './layered-index.js';
import { ANY_ATTRIBUTE, ANY_PARENT, type Selection } from './selection.js';
import { keepsIndex } from './settings.js';
import { numberSpan, sortByNumber, sortByString, stringSpan } from './sorted-rows.js';
import type { RowsByNumber, Span, ValueRange } from './sorted-rows.js';

export type Lookup = 'equal' | 'token' | 'string-range' | 'number-range';

/**
 * Finds selected nodes by their string value, exactly and by code points. Each kind of lookup
 * builds its structure when first used. Results are ascending rows of the table as it is now.
 */
export class ValueIndex {
  readonly #table: NodeTable;
  readonly #parts: {
    readonly equal: LayeredIndex<HashedRows>;
    readonly token: LayeredIndex<HashedRows>;
    readonly 'string-range': LayeredIndex<Int32Array>;
    readonly 'number-range': LayeredIndex<RowsByNumber>;
  };

  constructor(table: NodeTable, selection: Selection) {
    this.#table = table;
    this.#parts = {
      equal: new LayeredIndex(table, selection, (rows) => hashValues(table, rows)),
      token: new LayeredIndex(table, selection, (rows) => hashTokens(table, rows)),
      'string-range': new LayeredIndex(table, selection, (rows) => sortByString(table, rows)),
      'number-range': new LayeredIndex(table, selection, (rows) => sortByNumber(table, rows)),
    };
  }

  /** Whether such a lookup has been paid for. Building costs a few scans of the selected nodes. */
  isBuilt(lookup: Lookup): boolean {
    return this.#parts[lookup].isBuilt;
  }

  /** About how many nodes it covers, once such a lookup has been made. */
  size(lookup: Lookup): number {
    return this.#parts[lookup].size;
  }

  build(lookup: Lookup): void {
    this.#parts[lookup].layers();
  }

  equalTo(value: string): Int32Array {
    const table = this.#table;
    const hash = hashOf(value);
    const matches = (row: Pre): boolean => table.stringValue(row) === value;
    return this.#parts.equal.find((layer) => pushBucket(layer, hash, matches));
  }

  /** The nodes that have `token` among the parts that whitespace separates. */
  withToken(token: string): Int32Array {
    const table = this.#table;
    const hash = hashOf(token);
    const matches = (row: Pre): boolean =>
      splitOnWhitespace(table.stringValue(row)).includes(token);
    return this.#parts.token.find((layer) => pushBucket(layer, hash, matches));
  }

  inStringRange(range: ValueRange<string>): Int32Array {
    return this.#parts['string-range'].find((layer) =>
      pushSpan(layer, stringSpan(this.#table, layer, range)),
    );
  }

  /** Leaves out values that are no numbers, for which a comparison would raise an error. */
  inNumberRange(range: ValueRange<number>): Int32Array {
    return this.#parts['number-range'].find((layer) =>
      pushSpan(layer, numberSpan(layer.index, range)),
    );
  }

  /** Whether every value can be cast to `xs:double`. */
  allNumeric(): boolean {
    const layers = this.#parts['number-range'].layers();
    return layers.every(({ index, locate }) => index.others.every((row) => locate(row) < 0));
  }

  // The estimates read no rows, and are never too low.

  estimateEqualTo(value: string): number {
    return this.#parts.equal.count(({ index }) => index.candidates(hashOf(value)));
  }

  estimateWithToken(token: string): number {
    return this.#parts.token.count(({ index }) => index.candidates(hashOf(token)));
  }

  estimateStringRange(range: ValueRange<string>): number {
    return this.#parts['string-range'].count((layer) =>
      lengthOf(stringSpan(this.#table, layer, range)),
    );
  }

  estimateNumberRange(range: ValueRange<number>): number {
    return this.#parts['number-range'].count(({ index }) => lengthOf(numberSpan(index, range)));
  }
}

const indexesByTable = new WeakMap<NodeTable, Map<IndexKind, Map<string, ValueIndex>>>();

/**
 * The index of the elements or attributes with an expanded name, of text nodes (`TEXT_NAME`) or of
 * `ANY_ATTRIBUTE`; with `parent`, only of those whose parent has that expanded name. Where
 * `keepsIndex` is false it is made for the caller alone.
 */
export function valueIndex(table: NodeTable, name: NameId, parent = ANY_PARENT): ValueIndex {
  return keptIndex(table, indexKindOf(name), { name, parent });
}

/** Like `valueIndex`, for `withToken`. Users create and drop it separately. */
export function tokenIndex(table: NodeTable, name: NameId, parent = ANY_PARENT): ValueIndex {
  return keptIndex(table, 'token', { name, parent });
}

export function indexKindOf(name: NameId): IndexKind {
  return name === ANY_ATTRIBUTE || names.get(name).kind === ATTRIBUTE ? 'attribute' : 'text';
}

export function freeValueIndexes(table: NodeTable, kind: IndexKind): void {
  indexesByTable.get(table)?.delete(kind);
}

function keptIndex(table: NodeTable, kind: IndexKind, selection: Selection): ValueIndex {
  if (!keepsIndex(table, kind)) return new ValueIndex(table, selection);
  const byKind = entryOf(
    indexesByTable,
    table,
    () => new Map<IndexKind, Map<string, ValueIndex>>(),
  );
  const indexes = entryOf(byKind, kind, () => new Map<string, ValueIndex>());
  const key = `${selection.parent}/${selection.name}`;
  return entryOf(indexes, key, () => new ValueIndex(table, selection));
}

function entryOf<Key, Value>(
  map: { get(key: Key): Value | undefined; set(key: Key, value: Value): unknown },
  key: Key,
  create: () => Value,
): Value {
  let value = map.get(key);
  if (value === undefined) {
    value = create();
    map.set(key, value);
  }
  return value;
}

function hashValues(table: NodeTable, rows: Int32Array): HashedRows {
  const hashes = new Int32Array(rows.length);
  for (let entry = 0; entry < rows.length; entry++) {
    tick(table.size[rows[entry]]);
    hashes[entry] = hashOf(table.stringValue(rows[entry]));
  }
  return new HashedRows(rows, hashes);
}

function hashTokens(table: NodeTable, rows: Int32Array): HashedRows {
  const tokenRows = [];
  const hashes = [];
  for (const row of rows) {
    tick(table.size[row]);
    for (const token of splitOnWhitespace(table.stringValue(row))) {
      tokenRows.push(row);
      hashes.push(hashOf(token));
    }
  }
  return new HashedRows(tokenRows, hashes);
}

function pushBucket(
  { index, locate }: Layer<HashedRows>,
  hash: number,
  matches: (row: Pre) => boolean,
): void {
  const { rows, starts } = index;
  const bucket = index.bucketOf(hash);
  const end = starts[bucket + 1];
  tick(end - starts[bucket]);
  for (let entry = starts[bucket]; entry < end; entry++) {
    if (entry > starts[bucket] && rows[entry] === rows[entry - 1]) continue;
    const row = locate(rows[entry]);
    if (row >= 0 && matches(row)) rowStack.push(row);
  }
}

function pushSpan({ locate }: Layer<unknown>, { rows, start, end }: Span): void {
  tick(end - start);
  for (let entry = start; entry < end; entry++) {
    const row = locate(rows[entry]);
    if (row >= 0) rowStack.push(row);
  }
}

function lengthOf({ start, end }: Span): number {
  return end - start;
}
