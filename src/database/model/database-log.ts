import { byteLengthOf } from '../../storage/chunks.js';
import type { Chunks } from '../../storage/storage.js';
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

  readonly pendingRecords = new Map<number, Chunks>();
  pendingBytes = 0;
  pendingSteps: TimedStep[] = [];
  /** The records of the files that the pending steps remove. */
  removedFiles: number[] = [];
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

  addRecord(chunks: Chunks): number {
    const number = this.reserve();
    this.pendingRecords.set(number, chunks);
    this.pendingBytes += byteLengthOf(chunks);
    return number;
  }

  noteStored(added: ReadonlyMap<number, Chunks>, deleted: readonly number[]): void {
    for (const [number, chunks] of added) {
      this.stored.set(number, byteLengthOf(chunks));
      this.storedBytes += byteLengthOf(chunks);
    }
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
    this.mustFold = this.hasBorrowedTable = false;
  }

  /** Notes that a log record is now in storage and in memory. */
  advance(number: number, chunks: Chunks, steps: readonly TimedStep[] | 'checkpoint'): void {
    this.last = number;
    if (steps === 'checkpoint') {
      this.checkpoint = number;
      this.replayWork = this.replayBytes = 0;
    } else {
      this.replayWork += replayWorkOf(steps);
      this.replayBytes += byteLengthOf(chunks);
    }
  }
}

/** Appending is left out: it moves no rows, so its bytes say what it costs. */
export function replayWorkOf(steps: readonly TimedStep[]): number {
  return 1 + steps.filter((step) => step.type === 'edit' && !step.appended).length;
}
