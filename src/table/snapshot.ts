/**
 * A table as bytes, which never change their meaning. Numbers are 32 bits, little-endian.
 *
 *     the header's length, and the header as JSON in UTF-8
 *     the columns name (as indexes into the header's names), size, parentDistance and textStart,
 *         which starts at 0
 *     the text chunks, each in UTF-8
 */
import { bytesOf, ChunkReader, toChunks, type ByteSource } from './byte-chunks.js';
import { addToAll } from './columns.js';
import { names } from './names.js';
import { NodeIds } from './node-ids.js';
import { NodeTable, withSpareRows, type NamespaceBinding, type TreeInfo } from './node-table.js';
import { internStored, storedName, type StoredName } from './stored-names.js';
import { PackedText } from './text-store.js';

interface Header {
  readonly length: number;
  readonly names: StoredName[];
  readonly namespaces: { rows: number[]; values: (readonly NamespaceBinding[])[] };
  readonly trees: { rows: number[]; values: TreeInfo[] };
  readonly baseUri?: string;
  readonly ids?: { starts: number[]; firstIds: number[]; next: number };
  /** The byte length of each text chunk. */
  readonly textBytes: number[];
  /** The chunks that are stored as JSON strings, because UTF-8 has no lone surrogates. */
  readonly escapedChunks: number[];
}

const LONE_SURROGATE = /\p{Surrogate}/u;

/** How many rows of a column are converted at a time. */
const ROWS_AT_ONCE = 1 << 14;

export function encodeTable(table: NodeTable): ArrayBuffer[] {
  return toChunks(snapshotOf(table));
}

/** It copies nothing, so it must be read before the table is edited. The owner is not stored. */
export function snapshotOf(table: NodeTable): ByteSource {
  const { length, namespaces, trees, ids, version } = table;
  const { text, textStart } = packedText(table);
  const escapedChunks: number[] = [];
  const texts = [...text.chunks];
  // Encoding twice into one buffer costs less than fresh memory for all of the text.
  const encode = reusingEncoder();
  const textBytes = texts.map((chunk, index) => {
    const byteLength = encode(chunk).length;
    if (byteLength === chunk.length || !LONE_SURROGATE.test(chunk)) return byteLength;
    escapedChunks.push(index);
    texts[index] = JSON.stringify(chunk);
    return encode(texts[index]).length;
  });
  const { usedNames, indexes } = numberNames(table);
  const header: Header = {
    length,
    names: usedNames,
    namespaces: { rows: namespaces.rows, values: namespaces.values },
    trees: { rows: trees.rows, values: trees.values },
    baseUri: table.baseUri,
    ids: ids && { starts: ids.starts, firstIds: ids.firstIds, next: ids.next },
    textBytes,
    escapedChunks,
  };
  const headerBytes = new TextEncoder().encode(JSON.stringify(header));
  const head = [bytesOf(Int32Array.of(headerBytes.length)), headerBytes];
  const columns = [table.name, table.size, table.parentDistance];
  const [name, size, parentDistance] = columns.map((column) => column.subarray(0, length));
  const positions = textStart.subarray(0, length + 1);
  const lengths = [...head, name, size, parentDistance, positions].map((part) => part.byteLength);
  return {
    byteLength: lengths.concat(textBytes).reduce((sum, each) => sum + each, 0),
    *parts() {
      if (table.version !== version) throw new Error('The table has changed since its snapshot.');
      yield* head;
      yield* converted(name, (rows) => translate(rows, indexes));
      yield* [bytesOf(size), bytesOf(parentDistance)];
      yield* converted(positions, (rows) => addToAll(rows, -positions[0] | 0));
      for (const chunk of texts) yield encode(chunk);
    },
  };
}

/** A longer text gets a buffer of its own size, since a shared one must allow 3 bytes a unit. */
const LONGEST_SHARED = 1 << 18;

/** Encodes as UTF-8. Each result holds only until the next call. */
function reusingEncoder(): (text: string) => Uint8Array {
  const encoder = new TextEncoder();
  let buffer = new Uint8Array(0);
  return (text) => {
    if (text.length > LONGEST_SHARED) return encoder.encode(text);
    if (buffer.length <= text.length * 3) buffer = new Uint8Array(text.length * 4 + 1);
    // Chromium would move a long-lived string out of the heap for this, but not a new one.
    const { written } = encoder.encodeInto(`${text} `, buffer);
    return buffer.subarray(0, written - 1);
  };
}

export function decodeTable(chunks: readonly ArrayBuffer[]): NodeTable {
  const reader = new ChunkReader(chunks);
  // A U+FEFF at the start of a chunk is data.
  const decoder = new TextDecoder('utf-8', { ignoreBOM: true });
  const headerLength = new Int32Array(1);
  reader.readInto(bytesOf(headerLength));
  const header = JSON.parse(decoder.decode(reader.read(headerLength[0]))) as Header;
  const { length, ids } = header;

  const text = new PackedText();
  const table = new NodeTable(text, withSpareRows(length));
  table.length = length;
  reader.readInto(bytesOf(table.name, length));
  reader.readInto(bytesOf(table.size, length));
  reader.readInto(bytesOf(table.parentDistance, length));
  reader.readInto(bytesOf(table.textStart, length + 1));
  restoreNames(table, header.names);
  header.textBytes.forEach((byteLength, index) => {
    const chunk = decoder.decode(reader.read(byteLength));
    text.appendChunk(header.escapedChunks.includes(index) ? (JSON.parse(chunk) as string) : chunk);
  });
  Object.assign(table.namespaces, header.namespaces);
  Object.assign(table.trees, header.trees);
  table.baseUri = header.baseUri;
  table.ids = ids && new NodeIds(ids.starts, ids.firstIds, ids.next);
  return table;
}

function packedText(table: NodeTable): { text: PackedText; textStart: Int32Array } {
  if (table.text instanceof PackedText) {
    table.text.flush();
    return { text: table.text, textStart: table.textStart };
  }
  const text = new PackedText();
  const textStart = new Int32Array(table.length + 1);
  for (let row = 0; row < table.length; row++) {
    const value = table.value(row);
    if (value !== '') text.append(value);
    textStart[row + 1] = text.end;
  }
  text.flush();
  return { text, textStart };
}

/** The names that the table uses, and for each one's id its index among them. */
function numberNames({ name, length }: NodeTable): {
  usedNames: StoredName[];
  indexes: Int32Array;
} {
  const usedNames: StoredName[] = [];
  const indexes = new Int32Array(names.size).fill(-1);
  for (let row = 0; row < length; row++) {
    const id = name[row];
    if (indexes[id] < 0) indexes[id] = usedNames.push(storedName(id)) - 1;
  }
  return { usedNames, indexes };
}

/** A column's bytes as `convert` leaves them, which gets copies of a few rows at a time. */
function* converted(
  column: Int32Array,
  convert: (rows: Int32Array) => void,
): Generator<Uint8Array> {
  const buffer = new Int32Array(Math.min(column.length, ROWS_AT_ONCE));
  for (let start = 0; start < column.length; start += ROWS_AT_ONCE) {
    const rows = buffer.subarray(0, column.length - start);
    rows.set(column.subarray(start, start + ROWS_AT_ONCE));
    convert(rows);
    yield bytesOf(rows);
  }
}

function translate(ids: Int32Array, indexes: Int32Array): void {
  for (let row = 0; row < ids.length; row++) ids[row] = indexes[ids[row]];
}

function restoreNames({ kind, name, length }: NodeTable, stored: readonly StoredName[]): void {
  const ids = Int32Array.from(stored, internStored);
  const kinds = Uint8Array.from(stored, ([nameKind]) => nameKind);
  for (let row = 0; row < length; row++) {
    const index = name[row];
    kind[row] = kinds[index];
    name[row] = ids[index];
  }
}
