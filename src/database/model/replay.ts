/** Brings a database in memory, empty or not, up to what storage has. */
import { byteLengthOf, joinChunks } from '../../storage/chunks.js';
import { damaged } from '../../storage/storage-errors.js';
import type { CatalogEntry, Chunks } from '../../storage/storage.js';
import type { NodeTable } from '../../table/node-table.js';
import { decodeTable } from '../../table/snapshot.js';
import { emptyTable } from '../../table/tree-edits.js';
import type { Database } from './database.js';
import { withoutRows } from './removals.js';
import { FileResource } from './resources.js';
import type { LogRecord } from './steps.js';

/** `records` are all those above the database's last. If this throws, the database is unusable. */
export function replay(
  database: Database,
  entry: CatalogEntry,
  records: ReadonlyMap<number, Chunks>,
): void {
  try {
    replayRecords(database, entry, records);
  } catch (error) {
    // The browser's way of saying that memory ran out, which says nothing about the stored data.
    if (error instanceof RangeError && /alloc/i.test(error.message)) throw error;
    const problem = error instanceof Error ? error.message : String(error);
    throw damaged(entry.name, problem.replace(/\.$/, ''), error);
  }
}

function replayRecords(
  database: Database,
  entry: CatalogEntry,
  records: ReadonlyMap<number, Chunks>,
): void {
  const { log } = database;
  const read = (number: number): Chunks => {
    const chunks = records.get(number);
    if (!chunks) throw new Error(`record ${number} is missing`);
    return chunks;
  };

  const chain: [number, LogRecord][] = [];
  for (let number = entry.last; number > log.last;) {
    const record = JSON.parse(new TextDecoder().decode(joinChunks(read(number)))) as LogRecord;
    chain.push([number, record]);
    number = record.previous ?? 0;
  }

  const freed = new Set<number | undefined>(chain.flatMap(([, record]) => record.freed ?? []));
  const tableOf = (snapshot: number): NodeTable =>
    freed.has(snapshot) ? emptyTable() : decodeTable(read(snapshot));
  const addedFiles = new Set<FileResource>();
  const removedFiles: number[] = [];
  for (const [number, record] of chain.reverse()) {
    for (const step of record.steps) {
      for (const id of step.type === 'remove-files' ? step.ids : []) {
        const file = database.paths.withId(id) as FileResource;
        if (!addedFiles.delete(file)) removedFiles.push(file.record);
      }
      const isMoot = step.type === 'edit' && freed.has(database.segments[step.segment].record);
      database.apply(isMoot ? withoutRows(step) : step, tableOf);
      const added = step.type === 'add-file' && database.paths.withId(step.file.id);
      if (added instanceof FileResource) addedFiles.add(added);
    }
    database.nextNodeId = record.nextNodeId;
    database.nextResourceId = record.nextResourceId;
    log.advance(number, byteLengthOf(read(number)), record.previous ? record.steps : 'checkpoint');
  }
  database.settle();
  for (const file of addedFiles) file.bytes = joinChunks(read(file.record));
  for (const [number, chunks] of records) log.noteAdded(number, byteLengthOf(chunks));
  log.noteDeleted([...removedFiles, ...chain.flatMap(([, record]) => record.freed ?? [])]);
  database.backup = entry.backup;
}
