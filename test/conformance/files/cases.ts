/** Runs small files as people saved them, each on a new store and through the public API. */
import { readFileSync } from 'node:fs';
import { unzipSync } from 'fflate';
import { open, XyliteError } from '../../../src/index.js';

export interface FileCase {
  readonly id: string;
  readonly name: string;
  readonly path?: string;
  readonly content?: string;
  readonly base64?: string;
  readonly options?: object;
  readonly step: keyof typeof STEPS;
  readonly query?: string;
  readonly expect: string;
  /** A warning or an error that matches this pattern will do instead. */
  readonly orMessage?: string;
}

const STEPS = {
  query: (db, { query }) => db.serialize(query),
  async 'get-and-put'(db, { name, path = name, query }) {
    await db.put(path, await db.get(path));
    return db.serialize(query);
  },
  file: async (db, { name }) => (await db.file(name)).text(),
  async 'first-entry'(db) {
    const zip = await db.export();
    return Object.keys(unzipSync(new Uint8Array(await zip.arrayBuffer())))[0];
  },
};

export function readFileCases(file: string): FileCase[] {
  const lines = readFileSync(file, 'utf8').trim().split('\n');
  return lines.map((line) => JSON.parse(line) as FileCase);
}

/** What went wrong, or `undefined` if the case passes. */
export async function runFileCase(testCase: FileCase): Promise<string | undefined> {
  const { name, path = name, content = '', base64, options, step, orMessage } = testCase;
  const bytes = new Uint8Array(base64 ? Buffer.from(base64, 'base64') : Buffer.from(content));
  const willDo = (message: string) => !!orMessage && new RegExp(orMessage).test(message);
  const store = await open({ storage: 'memory' });
  try {
    const db = store.db('files');
    const { warnings } = await db.put(path, bytes, options);
    if (warnings.some(willDo)) return undefined;
    const answer = await STEPS[step](db, testCase as Required<FileCase>);
    if (answer === testCase.expect) return undefined;
    return `expected ${JSON.stringify(testCase.expect)}, got ${JSON.stringify(answer)}`;
  } catch (error) {
    return error instanceof XyliteError && willDo(error.message) ? undefined : String(error);
  } finally {
    await store.close();
  }
}
