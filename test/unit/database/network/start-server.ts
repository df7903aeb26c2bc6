import { once } from 'node:events';
import { Worker } from 'node:worker_threads';
import { afterAll } from 'vitest';

/** Gives the origin of a server that lasts as long as the test file. */
export async function startServer(): Promise<string> {
  const thread = new Worker(new URL('./loopback-server.js', import.meta.url));
  afterAll(() => thread.terminate());
  const [port] = await once(thread, 'message');
  return `http://127.0.0.1:${port}`;
}
