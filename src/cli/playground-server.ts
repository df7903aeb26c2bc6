import { once } from 'node:events';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { XyliteError } from '../errors/xylite-error.js';
import { sendFile } from './static-files.js';

/** Serves the built playground to this machine alone, and gives its address. */
export async function servePlayground(folder: string, port: number): Promise<string> {
  const server = createServer((request, response) => {
    const [path] = request.url!.split('?');
    if (!sendFile(response, folder, path)) response.writeHead(404).end('Not found');
  });
  try {
    await once(server.listen(port, '127.0.0.1'), 'listening');
  } catch (error) {
    const message = `${(error as Error).message}. Choose another port with --port.`;
    throw new XyliteError('xylite:port', message);
  }
  return `http://127.0.0.1:${(server.address() as AddressInfo).port}/`;
}
