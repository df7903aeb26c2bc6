import { appendFileSync, mkdirSync, readdirSync, readFileSync, rmSync, statSync } from 'node:fs';
import { join } from 'node:path';
import type { LogEntry, LogStore } from '../../extensions/jobs/log.js';

const FILE_NAME = /^\d{4}-\d\d-\d\d\.log$/;
const MOST_DAYS = 30;
const LARGEST_FILE = 256 * 2 ** 20;
/** Lines wait for so many milliseconds or characters, so that a request costs no write of its own. */
const LONGEST_WAIT = 200;
const MOST_WAITING = 2 ** 16;

/** A file for each day, with a line for each entry and tabs between its fields, as in BaseX. */
export class LogFiles implements LogStore {
  readonly #folder: string;
  #day = '';
  #waiting = '';
  #timer: NodeJS.Timeout | undefined;

  constructor(folder: string) {
    this.#folder = folder;
    mkdirSync(folder, { recursive: true, mode: 0o700 });
  }

  add({ date, time, address, user, type, message, milliseconds }: LogEntry): void {
    if (date !== this.#day) this.#beginDay(date);
    const duration = milliseconds === undefined ? '' : `\t${milliseconds} ms`;
    this.#waiting += `${time}\t${address}\t${user}\t${type}\t${message}${duration}\n`;
    if (this.#waiting.length > MOST_WAITING) this.flush();
    else this.#timer ??= setTimeout(() => this.flush(), LONGEST_WAIT);
  }

  days(): { date: string; size: number }[] {
    this.flush();
    return this.#dates().map((date) => ({ date, size: this.#sizeOf(date) }));
  }

  entriesOn(date: string): LogEntry[] {
    this.flush();
    if (!this.#dates().includes(date)) return [];
    const lines = readFileSync(this.#pathOf(date), 'utf8').split('\n');
    return lines.flatMap((line) => {
      const [time, address, user, type, message, duration] = line.split('\t');
      const milliseconds = duration ? parseFloat(duration) : undefined;
      return message === undefined
        ? []
        : { date, time, address, user, type, message, milliseconds };
    });
  }

  remove(date: string): void {
    if (this.#dates().includes(date)) rmSync(this.#pathOf(date));
  }

  /** A log that cannot be written must not stop the server. */
  flush(): void {
    clearTimeout(this.#timer);
    this.#timer = undefined;
    const lines = this.#waiting;
    this.#waiting = '';
    try {
      if (lines && this.#sizeOf(this.#day) < LARGEST_FILE)
        appendFileSync(this.#pathOf(this.#day), lines);
    } catch (error) {
      console.error(`The log cannot be written: ${(error as Error).message}`);
    }
  }

  #beginDay(date: string): void {
    this.flush();
    this.#day = date;
    for (const old of this.#dates().slice(0, -MOST_DAYS)) this.remove(old);
  }

  #dates(): string[] {
    mkdirSync(this.#folder, { recursive: true, mode: 0o700 });
    const names = readdirSync(this.#folder).filter((name) => FILE_NAME.test(name));
    return names.map((name) => name.slice(0, -'.log'.length)).sort();
  }

  #sizeOf(date: string): number {
    return statSync(this.#pathOf(date), { throwIfNoEntry: false })?.size ?? 0;
  }

  #pathOf(date: string): string {
    return join(this.#folder, `${date}.log`);
  }
}
