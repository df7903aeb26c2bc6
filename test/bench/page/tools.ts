/** The global `tools` of a benchmark's tab. */
import type { Queryable } from '../../../src/index.js';
import { timed, warmMedian } from '../measure.js';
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

/** Milliseconds to compile, evaluate and serialize a query, with the trip to the worker. */
export function timeQuery(target: Queryable, text: string, budget: number): Promise<number> {
  return warmMedian(() => timed(() => target.serialize(text)), budget);
}

/** Like `timeQuery`, but with pauses that are too long for calls to share a read of the revision. */
export function timeLoneQuery(target: Queryable, text: string, budget: number): Promise<number> {
  return warmMedian(async () => {
    await new Promise((resume) => setTimeout(resume, 20));
    return timed(() => target.serialize(text));
  }, budget);
}

export async function download(url: string): Promise<Blob> {
  return (await fetch(url)).blob();
}
