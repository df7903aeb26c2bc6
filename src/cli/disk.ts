/** The machine's files, for the extension `file`. */
import * as fs from 'node:fs';
import { EOL, tmpdir } from 'node:os';
import { basename, delimiter, dirname, isAbsolute, join, resolve, sep } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { XyliteError } from '../errors/xylite-error.js';
import type { FileStatus, FileSystem, PathRules } from '../extensions/file/extension.js';

const DRIVES = Array.from('ABCDEFGHIJKLMNOPQRSTUVWXYZ', (letter) => `${letter}:\\`);

const paths: PathRules = {
  separator: sep,
  delimiter,
  lineSeparator: EOL,
  currentDirectory: () => process.cwd(),
  temporaryDirectory: () => tmpdir(),
  roots: () => (process.platform === 'win32' ? DRIVES.filter(fs.existsSync) : [sep]),
  isAbsolute,
  resolve,
  parent: dirname,
  name: (path) => basename(path),
  toUri: (path) => pathToFileURL(path).href,
  fromUri: (uri) => fileURLToPath(uri),
};

/** Gives the system's refusals the module's code. */
function reporting<Arguments extends unknown[], Result>(
  action: (...args: Arguments) => Result,
): (...args: Arguments) => Result {
  return (...args) => {
    try {
      return action(...args);
    } catch (cause) {
      if (!(cause instanceof Error && 'code' in cause)) throw cause;
      throw new XyliteError('file:io-error', cause.message, undefined, { cause });
    }
  };
}

/** What cannot be looked at counts as absent. */
function statsOf(path: string, look = fs.statSync): fs.Stats | undefined {
  try {
    return look(path, { throwIfNoEntry: false });
  } catch {
    return undefined;
  }
}

function status(path: string): FileStatus | undefined {
  const stats = statsOf(path);
  if (!stats) return undefined;
  const modified = Math.floor(stats.mtimeMs);
  if (stats.isDirectory()) return { kind: 'directory', size: 0, modified };
  return { kind: stats.isFile() ? 'file' : 'other', size: stats.size, modified };
}

const isLink = (path: string): boolean => statsOf(path, fs.lstatSync)?.isSymbolicLink() ?? false;

/** Reads or writes all the bytes, from a position. */
function transfer(path: string, bytes: Uint8Array, position: number, way: 'read' | 'write'): void {
  const { O_RDONLY, O_WRONLY, O_CREAT } = fs.constants;
  const file = fs.openSync(path, way === 'read' ? O_RDONLY : O_WRONLY | O_CREAT);
  try {
    for (let done = 0; done < bytes.length;) {
      const part = [
        file,
        bytes,
        done,
        Math.min(bytes.length - done, 2 ** 30),
        position + done,
      ] as const;
      const count = way === 'read' ? fs.readSync(...part) : fs.writeSync(...part);
      if (count === 0) throw new XyliteError('file:io-error', `'${path}' has become shorter.`);
      done += count;
    }
  } finally {
    fs.closeSync(file);
  }
}

function read(path: string, range?: { offset: number; length: number }): Uint8Array {
  // A `Buffer` may share its memory with other data, and its `slice` does not copy.
  if (!range) return new Uint8Array(fs.readFileSync(path));
  const bytes = new Uint8Array(range.length);
  transfer(path, bytes, range.offset, 'read');
  return bytes;
}

function write(path: string, bytes: Uint8Array, offset?: number | 'end'): void {
  if (typeof offset === 'number') transfer(path, bytes, offset, 'write');
  else fs.writeFileSync(path, bytes, { flag: offset ? 'a' : 'w' });
}

function copy(source: string, target: string): void {
  const isLinkToKeep = isLink(source) && status(source)?.kind !== 'file';
  if (isLinkToKeep) fs.symlinkSync(fs.readlinkSync(source), target);
  else fs.copyFileSync(source, target);
}

function move(source: string, target: string): void {
  try {
    fs.renameSync(source, target);
  } catch (error) {
    // No file can be renamed onto another device.
    if ((error as NodeJS.ErrnoException).code !== 'EXDEV') throw error;
    fs.cpSync(source, target, {
      recursive: true,
      preserveTimestamps: true,
      verbatimSymlinks: true,
    });
    fs.rmSync(source, { recursive: true });
  }
}

export const disk: FileSystem = {
  paths,
  status,
  isLink,
  realPath: reporting((path) => fs.realpathSync(path)),
  list: reporting((directory) =>
    fs.readdirSync(directory, { withFileTypes: true }).map((entry) => {
      const target = entry.isSymbolicLink() ? statsOf(join(directory, entry.name)) : entry;
      const isDirectory = target?.isDirectory() ?? false;
      return { name: entry.name, isDirectory, isLink: entry.isSymbolicLink() };
    }),
  ),
  read: reporting(read),
  write: reporting(write),
  makeDirectory: reporting((path) => fs.mkdirSync(path)),
  remove: reporting((path) =>
    fs.lstatSync(path).isDirectory() ? fs.rmdirSync(path) : fs.unlinkSync(path),
  ),
  copy: reporting(copy),
  move: reporting(move),
};
