/**
 * Keeps a second process out of a folder. Node has no file locks, and a lock file outlives a process
 * that was killed. A listening socket does not: the system refuses connections to it from then on.
 */
import { createHash, randomBytes } from 'node:crypto';
import { once } from 'node:events';
import { existsSync, mkdtempSync, readdirSync, realpathSync, rmSync, symlinkSync } from 'node:fs';
import { connect, createServer, type Server } from 'node:net';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { XyliteError } from '../errors/xylite-error.js';

const SOCKET_NAME = /^owner-\w+\.sock$/;
/** The system cuts a longer address of a socket short. */
const LONGEST_ADDRESS = 100;

export type Release = () => void;

function inUse(folder: string): XyliteError {
  return new XyliteError('xylite:blocked', `The store in ${folder} is in use by another program.`);
}

async function listen(address: string): Promise<Server> {
  const server = createServer((socket) => socket.destroy()).unref();
  await once(server.listen(address), 'listening');
  return server;
}

/** In doubt, it is. */
async function isAlive(address: string): Promise<boolean> {
  const socket = connect(address);
  try {
    await once(socket, 'connect');
    return true;
  } catch (error) {
    return !['ECONNREFUSED', 'ENOENT'].includes((error as NodeJS.ErrnoException).code ?? '');
  } finally {
    socket.destroy();
  }
}

/** Each contender listens first and looks for others afterwards, so two cannot both find none. */
async function lockBySocket(folder: string): Promise<Release> {
  const name = `owner-${randomBytes(8).toString('hex')}.sock`;
  const isTooLong = Buffer.byteLength(join(folder, name)) > LONGEST_ADDRESS;
  const detour = isTooLong ? mkdtempSync(join(tmpdir(), 'xylite-')) : undefined;
  const shortPath = detour ? join(detour, 'to') : folder;
  try {
    if (detour) symlinkSync(folder, shortPath);
    const server = await listen(join(shortPath, name));
    const release = (): void => {
      server.close();
      rmSync(join(folder, name), { force: true });
    };
    for (const other of readdirSync(folder).filter((each) => SOCKET_NAME.test(each))) {
      if (other === name) continue;
      if (await isAlive(join(shortPath, other))) {
        release();
        throw inUse(folder);
      }
      rmSync(join(folder, other), { force: true });
    }
    // Another contender may have taken it for a leftover, just before it began to listen.
    if (existsSync(join(folder, name))) return release;
    release();
    throw inUse(folder);
  } finally {
    if (detour) rmSync(detour, { recursive: true });
  }
}

/** Windows has no sockets in folders, but lets only one process have a named pipe. */
async function lockByPipe(folder: string): Promise<Release> {
  const name = createHash('sha256').update(folder.toLowerCase()).digest('hex');
  const server = await listen(`\\\\.\\pipe\\xylite-${name}`).catch(
    (error: NodeJS.ErrnoException) => {
      throw error.code === 'EADDRINUSE' ? inUse(folder) : error;
    },
  );
  return () => void server.close();
}

/** Rejects with `xylite:blocked` if another store has the folder, even in this process. */
export function lockFolder(folder: string): Promise<Release> {
  const path = realpathSync.native(folder);
  return process.platform === 'win32' ? lockByPipe(path) : lockBySocket(path);
}
