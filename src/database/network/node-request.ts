/** Node has no synchronous request, so another thread sends it while this one waits. */
import { tick } from '../../errors/watchdog.js';
import { requestFailed } from '../../functions/common/transport.js';
import type { HttpRequest, HttpResponse } from '../../functions/common/transport.js';

/** The little of `node:worker_threads` that is used. Importing it would break bundlers. */
interface Threads {
  Worker: new (source: string, options: object) => Sender;
  receiveMessageOnPort(port: MessagePort): { message: HttpResponse | string } | undefined;
}

interface Sender {
  postMessage(message: unknown, transfer: unknown[]): void;
  unref(): void;
}

interface NodeGlobals {
  readonly process?: { getBuiltinModule?(name: string): Threads };
}

const POLL_MILLISECONDS = 20;
const STEPS_OF_A_POLL = 10_000;

const SENDER_SOURCE = `
process.getBuiltinModule('node:worker_threads').parentPort.on('message', async (job) => {
  const { request: { url, method, headers, body }, port, done } = job;
  const stop = new AbortController();
  port.on('message', () => {}).on('close', () => stop.abort());
  try {
    const answer = await fetch(url, { method, headers, body, redirect: 'manual', signal: stop.signal });
    const bytes = new Uint8Array(await answer.arrayBuffer());
    const { status, statusText: message } = answer;
    port.postMessage({ url, status, message, headers: [...answer.headers], body: bytes });
  } catch (error) {
    port.postMessage(error.cause?.message || error.cause?.code || error.message);
  }
  Atomics.store(done, 0, 1);
  Atomics.notify(done, 0);
});`;

let sender: Sender | undefined;

/** It follows no redirect. */
export function sendInNode(request: HttpRequest): HttpResponse {
  const { url, timeout = Infinity } = request;
  const threads = (globalThis as NodeGlobals).process?.getBuiltinModule?.('node:worker_threads');
  if (!threads) throw requestFailed(url, 'this platform has no synchronous requests');
  sender ??= new threads.Worker(SENDER_SOURCE, { eval: true, execArgv: [] });
  sender.unref();
  const { port1: answers, port2: port } = new MessageChannel();
  const done = new Int32Array(new SharedArrayBuffer(Int32Array.BYTES_PER_ELEMENT));
  const deadline = performance.now() + timeout;
  sender.postMessage({ request, port, done }, [port]);
  try {
    while (Atomics.wait(done, 0, 0, POLL_MILLISECONDS) === 'timed-out') {
      tick(STEPS_OF_A_POLL);
      if (performance.now() < deadline) continue;
      throw requestFailed(url, `there was no response within ${timeout} ms`);
    }
    const answer = threads.receiveMessageOnPort(answers)?.message ?? 'there was no response';
    if (typeof answer === 'string') throw requestFailed(url, answer);
    return answer;
  } finally {
    // This also aborts a request that is still under way.
    answers.close();
  }
}
