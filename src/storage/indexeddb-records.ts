import type { IDBPObjectStore } from 'idb';
import { checksum } from './chunks.js';
import type { ChunkKey, Schema, StoredChunk } from './indexeddb-connection.js';
import type { ALL_STORES } from './indexeddb-upgrade.js';
import { damaged, errorName } from './storage-errors.js';
import type { CatalogEntry, Chunks } from './storage.js';

/** Keeps one answer from the browser below about 128 MB, with the largest chunks that the format allows. */
const MAX_CHUNKS_PER_READ = 32;

/** Makes all its requests before it returns, and checks the chunks as they arrive. */
export async function requestRecords(
  store: IDBPObjectStore<Schema, typeof ALL_STORES, 'chunks'>,
  entry: CatalogEntry,
  keys: readonly ChunkKey[],
): Promise<Map<number, Chunks>> {
  // Several requests, so that one part is checked while the browser reads the next.
  const step = Math.min(Math.ceil(keys.length / MAX_CHUNKS_PER_READ), MAX_CHUNKS_PER_READ);
  const parts: Promise<StoredChunk[]>[] = [];
  for (let start = 0; start < keys.length; start += step) {
    const partKeys = keys.slice(start, start + step);
    const request = store.getAll(IDBKeyRange.bound(partKeys[0], partKeys.at(-1)));
    parts.push(verified(entry, partKeys, request));
  }
  return groupByRecord(entry, keys, (await Promise.all(parts)).flat());
}

async function verified(
  { name }: CatalogEntry,
  keys: readonly ChunkKey[],
  request: Promise<StoredChunk[]>,
): Promise<StoredChunk[]> {
  const describe = ([, record, index]: ChunkKey): string => `chunk ${index} of record ${record}`;
  const chunks = await request.catch((error: unknown) => {
    // Browsers keep large values in files of their own, and say this when one is gone.
    if (!['NotReadableError', 'NotFoundError'].includes(errorName(error) ?? '')) throw error;
    throw damaged(name, `${describe(keys[0])}, or one after it, cannot be read`, error);
  });
  keys.forEach((key, index) => {
    const chunk = chunks.at(index);
    if (chunk?.bytes instanceof ArrayBuffer && checksum(chunk.bytes) === chunk.checksum) return;
    throw damaged(name, `${describe(key)} does not match its checksum`);
  });
  return chunks;
}

function groupByRecord(
  { name }: CatalogEntry,
  keys: readonly ChunkKey[],
  chunks: readonly StoredChunk[],
): Map<number, Chunks> {
  const records = new Map<number, Chunks>();
  for (let start = 0; start < keys.length;) {
    const [, record] = keys[start];
    const bytes: ArrayBuffer[] = [];
    do {
      const key = keys.at(start + bytes.length);
      if (key?.[1] !== record || key[2] !== bytes.length) {
        throw damaged(name, `chunk ${bytes.length} of record ${record} is missing`);
      }
      bytes.push(chunks[start + bytes.length].bytes);
    } while (bytes.length < chunks[start].count);
    records.set(record, bytes);
    start += bytes.length;
  }
  return records;
}
