import { sourceOf, toChunks, type ByteSource } from '../../table/byte-chunks.js';
import type { TimedStep } from './steps.js';

/** Which of a database's records are in storage, and what has yet to get there. */
export class DatabaseLog {
  /** The byte length of every stored record. */
  readonly stored = new Map<number, number>();
  storedBytes = 0;
  checkpoint = 0;
  /** The latest log record in storage; 0 for a new database. */
  last = 0;
  /** The log records and edits since the checkpoint, which is what reopening has to replay. */
  replayWork = 0;
  replayBytes = 0;

  readonly pendingRecords = new Map<number, ByteSource>();
  pendingBytes = 0;
  pendingSteps: TimedStep[] = [];
  /** The records of the files that the pending steps remove. */
  removedFiles: number[] = [];
  /** The snapshots of the tables that they remove, as far as replaying can do without them. */
  removedSnapshots: number[] = [];
  /** Set when the stored log refers to a snapshot that has no other use any more. */
  mustFold = false;
  /** Set when it has taken over a caller's table, which a rerun of that call needs unchanged. */
  hasBorrowedTable = false;
  #lastReserved = 0;
  /** Tells apart two copies that were changed in different ways from the same stored state. */
  readonly #draft = Math.random();

  /** Differs for any two states of the database, stored or not. */
  get position(): string {
    const pending = this.pendingSteps.length;
    return pending === 0 ? String(this.last) : `${this.last}+${pending}@${this.#draft}`;
  }

  /** Snapshots, files and log records share one sequence, so catching up reads one range. */
  reserve(): number {
    this.#lastReserved = Math.max(this.#lastReserved, this.last) + 1;
    return this.#lastReserved;
  }

  addRecord(bytes: ByteSource): number {
    const number = this.reserve();
    this.pendingRecords.set(number, bytes);
    this.pendingBytes += bytes.byteLength;
    return number;
  }

  /** Copies a pending record's bytes, since what they are made from is about to change. */
  preserveRecord(number: number): void {
    const bytes = this.pendingRecords.get(number);
    if (!bytes) return;
    const copies = toChunks(bytes).map((chunk) => new Uint8Array(chunk));
    this.pendingRecords.set(number, sourceOf(copies));
  }

  noteAdded(number: number, byteLength: number): void {
    this.stored.set(number, byteLength);
    this.storedBytes += byteLength;
  }

  noteDeleted(deleted: readonly number[]): void {
    for (const number of deleted) {
      this.storedBytes -= this.stored.get(number) ?? 0;
      this.stored.delete(number);
    }
  }

  clearPending(): void {
    this.pendingRecords.clear();
    this.pendingBytes = 0;
    this.pendingSteps = [];
    this.removedFiles = [];
    this.removedSnapshots = [];
    this.mustFold = this.hasBorrowedTable = false;
  }

  /** Notes that a log record is now in storage and in memory. */
  advance(number: number, byteLength: number, steps: readonly TimedStep[] | 'checkpoint'): void {
    this.last = number;
    if (steps === 'checkpoint') {
      this.checkpoint = number;
      this.replayWork = this.replayBytes = 0;
    } else {
      this.replayWork += replayWorkOf(steps);
      this.replayBytes += byteLength;
    }
  }
}

/** Appending is left out: it moves no rows, so its bytes say what it costs. */
export function replayWorkOf(steps: readonly TimedStep[]): number {
  // What is left of a removed table goes with the next commit that has room to fold.
  if (steps.some((step) => step.type === 'segments' && step.removed > 0)) return Infinity;
  return 1 + steps.filter((step) => step.type === 'edit' && !step.appended).length;
}
