/** The global `tools` of a benchmark's tab. */
import type { Queryable } from '../../../src/index.js';
import { bestOf, timed, warmMedian } from '../measure.js';
import type { baselines } from './baseline-worker.js';

export { median, timed, warmMedian } from '../measure.js';

type Baselines = typeof baselines;

/** Milliseconds for the platform's own way of doing something, measured in a new worker. */
export async function baseline<Name extends keyof Baselines>(
  name: Name,
  ...parameters: Parameters<Baselines[Name]>
): Promise<number> {
  const worker = new Worker('/files/baseline-worker.js', { type: 'module' });
  try {
    return await new Promise((resolve, reject) => {
      worker.onmessage = ({ data }) => (data instanceof Error ? reject(data) : resolve(data));
      worker.onerror = ({ message }) => reject(new Error(message));
      worker.postMessage({ name, parameters });
    });
  } finally {
    worker.terminate();
  }
}

let textsMade = 0;

/** Plans are kept by their text, so one that ends in a new comment is compiled anew. */
function unseen(text: string): string {
  return `${text} (: ${textsMade++} :)`;
}

/** Milliseconds to compile, evaluate and serialize a query, with the trip to the worker. */
export function timeQuery(target: Queryable, text: string, budget: number): Promise<number> {
  return warmMedian(() => timed(() => target.serialize(unseen(text))), budget);
}

/** Like `timeQuery`, but with the plan that the first call leaves. */
export function timeCachedQuery(target: Queryable, text: string, budget: number): Promise<number> {
  return warmMedian(() => timed(() => target.serialize(text)), budget);
}

/** Milliseconds for a query in a new worker, which has read the database and done nothing else. */
export async function timeFirstRun(name: string, database: string, text: string): Promise<number> {
  const store = await xylite.open({ name });
  try {
    const db = store.db(database);
    await db.query('count(.)');
    return await timed(() => db.serialize(text));
  } finally {
    await store.close();
  }
}

interface ProgramTimes {
  /** Absent if the first run was stopped. */
  answer?: string;
  first: number;
  warm: number;
  cached?: number;
  tenfold?: number;
}

/** Runs a program in a new worker. A run that is stopped takes `Infinity` milliseconds. */
export async function timeProgram(given: {
  text: string;
  tenfold?: string;
  budget: number;
  timeout: number;
}): Promise<ProgramTimes> {
  const { text, tenfold, budget, timeout } = given;
  const store = await xylite.open({ storage: 'memory' });
  let output: string | undefined;
  const run = (query: string) =>
    timed(async () => (output = await store.serialize(query, { timeout }))).catch((error) => {
      if (error.code === 'xylite:timeout') return Infinity;
      throw error;
    });
  try {
    const first = await run(text);
    const answer = output;
    if (answer === undefined) return { first, warm: first };
    const warm = await bestOf(() => run(unseen(text)), budget);
    if (tenfold !== undefined) return { answer, first, warm, tenfold: await run(tenfold) };
    await run(text);
    return { answer, first, warm, cached: await run(text) };
  } finally {
    await store.close();
  }
}

/** Like `timeQuery`, but with pauses that are too long for calls to share a read of the revision. */
export function timeLoneQuery(target: Queryable, text: string, budget: number): Promise<number> {
  return warmMedian(async () => {
    await new Promise((resume) => setTimeout(resume, 20));
    return timed(() => target.serialize(unseen(text)));
  }, budget);
}

export async function download(url: string): Promise<Blob> {
  return (await fetch(url)).blob();
}
