/** What the platform costs without Xylite. Each function gives milliseconds. */
import { openDB } from 'idb';
import { SaxesParser } from 'saxes';
import { timed, warmMedian } from '../measure.js';

export const baselines = {
  /** Reads, decodes and parses a file, with handlers that do nothing. */
  saxes(file: Blob): Promise<number> {
    const parser = new SaxesParser();
    for (const event of ['opentag', 'closetag', 'text'] as const) parser.on(event, () => {});
    return timed(async () => {
      const decoder = new TextDecoder();
      for await (const chunk of file.stream()) {
        parser.write(decoder.decode(chunk, { stream: true }));
      }
      parser.close();
    });
  },

  /** Reads every record of the IndexedDB databases that have `name` in their names. */
  async rawRead(name: string): Promise<number> {
    const all = await indexedDB.databases();
    const names = all.map((info) => info.name!).filter((candidate) => candidate.includes(name));
    if (names.length === 0) throw new Error(`No IndexedDB database is named after ${name}.`);
    return timed(async () => {
      for (const databaseName of names) {
        const database = await openDB(databaseName);
        await Promise.all([...database.objectStoreNames].map((store) => database.getAll(store)));
        database.close();
      }
    });
  },

  /** Puts one small record, with strict durability. */
  async commit(): Promise<number> {
    const database = await openDB('bare-commit', 1, {
      upgrade: (created) => void created.createObjectStore('log', { autoIncrement: true }),
    });
    return warmMedian(() =>
      timed(() => {
        const transaction = database.transaction('log', 'readwrite', { durability: 'strict' });
        return Promise.all([transaction.store.put(new ArrayBuffer(100)), transaction.done]);
      }),
    );
  },

  /** Counts one value in a column of so many rows. */
  scan(rows: number): Promise<number> {
    const column = Uint32Array.from({ length: rows }, (_, row) => row % 250);
    function count(): void {
      let hits = 0;
      for (let row = 0; row < column.length; row++) if (column[row] === 7) hits++;
      if (hits === 0) throw new Error('The scan found nothing.');
    }
    return warmMedian(() => timed(count));
  },
};

addEventListener('message', async ({ data: { name, parameters } }) => {
  postMessage(await (baselines as any)[name](...parameters).catch((error: Error) => error));
});
