/** Turns a changed database into its part of a commit: a log record, or a new checkpoint. */
import type { Batch, CatalogEntry } from '../../storage/storage.js';
import { sourceOf, type ByteSource } from '../../table/byte-chunks.js';
import { snapshotOf } from '../../table/snapshot.js';
import { replayWorkOf } from './database-log.js';
import type { Database } from './database.js';
import { isRemoval } from './removals.js';
import { weightOf, type Segment } from './segment.js';
import type { LogRecord, Step, TimedStep } from './steps.js';

/** Bounds the records and edits that reopening reads and replays, however small they are. */
const MAX_REPLAY_WORK = 1500;
/** Below this, folding would cost more than the log does. */
const MIN_BYTES_TO_FOLD = 1 << 20;

export interface Save {
  readonly entry: CatalogEntry;
  /** Whether it folds a log that could also have been appended to, which takes less room. */
  readonly foldsByChoice: boolean;
  /** Whether it is one log record that only removes resources. */
  readonly onlyDeletes: boolean;
  /** To be called once the batch is stored. Until then the save can be prepared again. */
  confirm(): void;
}

export function prepareSave(database: Database, batch: Batch, mayFold: boolean): Save {
  const { id, log } = database;
  const onlyRemoves = log.pendingSteps.length > 0 && log.pendingSteps.every(isRemoval);
  const mustFold = log.last === 0 || (log.mustFold && !onlyRemoves);
  const folds = mustFold || (mayFold && (log.mustFold || isLogLong(database)));
  const records = new Map(log.pendingRecords);
  const snapshots = new Map<Segment, number>();
  for (const segment of folds ? database.segments.filter(({ edited }) => edited) : []) {
    const number = log.reserve();
    records.set(number, snapshotOf(segment.table));
    snapshots.set(segment, number);
  }
  const steps = folds ? checkpointSteps(database, snapshots) : log.pendingSteps;
  const last = log.reserve();
  const freed = log.removedSnapshots.length > 0 ? log.removedSnapshots : undefined;
  const logRecord = encodeLogRecord(database, steps, folds ? {} : { previous: log.last, freed });
  records.set(last, logRecord);

  const dead = folds
    ? unusedRecords(database, snapshots)
    : [...log.removedFiles, ...log.removedSnapshots];
  for (const number of dead) records.delete(number);
  let bytes = log.storedBytes;
  for (const number of dead) bytes -= log.stored.get(number) ?? 0;
  for (const [number, source] of records) {
    batch.records.push({ id, number, bytes: source });
    bytes += source.byteLength;
  }
  for (const range of rangesOf(dead.filter((number) => log.stored.has(number)))) {
    batch.deletedRecords.push({ id, ...range });
  }
  const entry = { ...describe(database), checkpoint: folds ? last : log.checkpoint, last, bytes };
  batch.entries.push(entry);

  const confirm = (): void => {
    for (const [segment, record] of snapshots) {
      Object.assign(segment, { record, edited: false, needsRowsForReplay: false });
    }
    for (const [number, { byteLength }] of records) log.noteAdded(number, byteLength);
    log.noteDeleted(dead);
    log.advance(last, logRecord.byteLength, folds ? 'checkpoint' : steps);
    log.clearPending();
  };
  return { entry, foldsByChoice: folds && !mustFold, onlyDeletes: onlyRemoves && !folds, confirm };
}

/** The database's catalog entry, with its position in the log as it was last stored. */
export function describe(database: Database): CatalogEntry {
  const { id, name, modified, backup, log } = database;
  const { checkpoint, last } = log;
  const bytes = log.storedBytes + log.pendingBytes;
  const entry = { name, id, checkpoint, last, resources: database.paths.size, bytes, modified };
  return backup ? { ...entry, backup } : entry;
}

function isLogLong({ log, segments }: Database): boolean {
  if (log.replayWork + replayWorkOf(log.pendingSteps) > MAX_REPLAY_WORK) return true;
  const logBytes = log.pendingSteps.reduce((sum, step) => sum + bytesOf(step), log.replayBytes);
  if (logBytes < MIN_BYTES_TO_FOLD) return false;
  const foldBytes = segments.reduce(
    (sum, { edited, table }) => (edited ? sum + weightOf(table) : sum),
    log.stored.get(log.checkpoint) ?? 0,
  );
  return logBytes > foldBytes;
}

/** An estimate, since a very large edit is better not turned into JSON at all. */
function bytesOf(step: Step): number {
  if (step.type === 'rename') return step.paths.length * 40;
  if (step.type !== 'edit') return 100;
  const { steps, rows } = step.edit;
  const values = [...rows.value, ...steps.map((each) => ('value' in each && each.value) || '')];
  return values.reduce((sum, value) => sum + value.length + 20, 200);
}

function checkpointSteps(database: Database, snapshots: ReadonlyMap<Segment, number>): TimedStep[] {
  const added = database.segments.map((segment) => ({
    ...segment.describe(),
    record: snapshots.get(segment) ?? segment.record,
  }));
  const steps: Step[] = [
    { type: 'settings', settings: database.settings },
    { type: 'segments', at: 0, removed: 0, added },
    ...Array.from(database.files, (file): Step => ({ type: 'add-file', file: file.describe() })),
    { type: 'history', history: database.history.describe() },
    { type: 'origins', ranges: database.origins.describe(database.tables()) },
  ];
  return steps.map((step) => ({ ...step, time: database.modified }));
}

function encodeLogRecord(
  { nextNodeId, nextResourceId }: Database,
  steps: readonly TimedStep[],
  link: Pick<LogRecord, 'previous' | 'freed'>,
): ByteSource {
  const record: LogRecord = { ...link, nextNodeId, nextResourceId, steps };
  return sourceOf([new TextEncoder().encode(JSON.stringify(record))]);
}

/** The records that a checkpoint does not refer to. */
function unusedRecords(database: Database, snapshots: ReadonlyMap<Segment, number>): number[] {
  const { log, segments, files } = database;
  const used = new Set([
    ...segments.map((segment) => snapshots.get(segment) ?? segment.record),
    ...Array.from(files, ({ record }) => record),
  ]);
  return [...log.stored.keys(), ...log.pendingRecords.keys()].filter((number) => !used.has(number));
}

function rangesOf(numbers: number[]): { from: number; to: number }[] {
  const ranges: { from: number; to: number }[] = [];
  for (const number of numbers.sort((left, right) => left - right)) {
    const range = ranges.at(-1);
    if (range?.to === number - 1) range.to = number;
    else ranges.push({ from: number, to: number });
  }
  return ranges;
}
