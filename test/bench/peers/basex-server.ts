import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { createServer, type AddressInfo } from 'node:net';
import { setTimeout as sleep } from 'node:timers/promises';
import { ProtocolClient } from '../../support/server/protocol-client.js';

async function freePort(): Promise<number> {
  const server = createServer().listen(0, '127.0.0.1');
  await once(server, 'listening');
  const { port } = server.address() as AddressInfo;
  await once(server.close(), 'close');
  return port;
}

/** Runs Debian's `basexserver` as it comes, on loopback, with its files in `folder`. */
export async function startBaseXServer(program: string, folder: string) {
  const port = await freePort();
  const env = { ...process.env, HOME: folder, JAVA_ARGS: `-Dorg.basex.path=${folder}/` };
  const child = spawn(program, ['-n127.0.0.1', `-p${port}`], { env, stdio: 'ignore' });
  const logIn = () => ProtocolClient.logIn(port, 'admin', 'admin');
  const stop = () => void child.kill('SIGKILL');
  for (let tries = 0; tries < 300 && child.exitCode === null; tries++) {
    const client = await logIn().catch(() => sleep(100));
    client?.close();
    if (client) return { logIn, stop, pid: child.pid };
  }
  stop();
  throw new Error('basexserver did not start.');
}
