import { expect, test, vi } from 'vitest';
import { Connection } from '../../../src/storage/indexeddb-connection.js';

const PATIENCE = 40;

test('a request that gets no answer is reported as blocked, and given up', async () => {
  const giveUp = vi.fn();
  const waiting = new Connection('test', PATIENCE).patiently(new Promise(() => {}), giveUp);
  await expect(waiting).rejects.toMatchObject({ code: 'xylite:blocked' });
  expect(giveUp).toHaveBeenCalledOnce();
});

test('the time that a query holds the thread does not count as being blocked', async () => {
  const { port1, port2 } = new MessageChannel();
  const answer = new Promise((resolve) => (port1.onmessage = ({ data }) => resolve(data)));
  const waiting = new Connection('test', PATIENCE).patiently(answer, () => {});
  Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 3 * PATIENCE);
  setTimeout(() => port2.postMessage('revision'));
  await expect(waiting.finally(() => port1.close())).resolves.toBe('revision');
});
