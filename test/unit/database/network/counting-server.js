// Counts requests in shared memory, as a test's requests block the test's own thread.
import { createServer } from 'node:http';
import { parentPort, workerData } from 'node:worker_threads';

const counts = new Int32Array(workerData);

const server = createServer((request, response) => {
  Atomics.add(counts, request.method === 'GET' ? 0 : 1, 1);
  response.end('<remote/>');
});
server.listen(0, '127.0.0.1', () => parentPort.postMessage(server.address().port));
