/** What the command reads from files and from standard input. */
import { openAsBlob, readdirSync, readFileSync, realpathSync, type Stats, statSync } from 'node:fs';
import { basename, dirname, isAbsolute, join, relative, sep } from 'node:path';
import { buffer } from 'node:stream/consumers';
import { fileURLToPath, pathToFileURL } from 'node:url';
import type { InputFile } from '../database/protocol/calls.js';
import { XyliteError } from '../errors/xylite-error.js';
import { decodeText } from '../formats/common/decode.js';

export const STANDARD_INPUT = '-';

function statsOf(path: string): Stats | undefined {
  try {
    return statSync(path);
  } catch {
    // A query is no valid path, often enough.
    return undefined;
  }
}

/** A named pipe counts as a file. */
export function isFile(path: string): boolean {
  return statsOf(path)?.isDirectory() === false;
}

export function notFound(path: string): XyliteError {
  return new XyliteError('FODC0002', `There is no file or folder "${path}".`);
}

/** Reads a query or a script, and decodes it by its byte order mark, or else as UTF-8. */
export async function readText(path: string): Promise<string> {
  const isPiped = path === STANDARD_INPUT;
  const bytes = isPiped ? await buffer(process.stdin) : readFileSync(path);
  try {
    return decodeText(bytes);
  } catch {
    const source = isPiped ? 'The query' : path;
    throw new XyliteError('xylite:encoding', `${source} is not valid UTF-8. Save it as UTF-8.`);
  }
}

/** For the `file:` addresses in queries and commands. */
export function readFile(url: string): Uint8Array | undefined {
  try {
    return readFileSync(new URL(url));
  } catch {
    return undefined;
  }
}

const isHidden = (name: string): boolean => name.split(sep).some((part) => part.startsWith('.'));

/** A document reads only what is in or below its folder and not hidden, wherever links lead. */
export function readSibling(url: string, address: string): Uint8Array | undefined {
  try {
    const folder = realpathSync(dirname(fileURLToPath(url)));
    const path = realpathSync(join(folder, ...address.split(/[/\\]/)));
    const inner = relative(folder, path);
    // `..` counts as hidden, and another drive gives an absolute path.
    const isInside = !isHidden(inner) && !isAbsolute(inner);
    return isInside && statSync(path).isFile() ? readFileSync(path) : undefined;
  } catch {
    return undefined;
  }
}

/** The documents in a file, in a folder or in standard input. */
export async function inputFiles(path: string): Promise<InputFile[]> {
  if (path === STANDARD_INPUT) return [{ path: 'input', content: await buffer(process.stdin) }];
  const stats = statsOf(path);
  if (!stats) throw notFound(path);
  if (stats.isDirectory()) return filesIn(path);
  // A blob is streamed, but would be empty for a pipe, whose size is not known.
  const content = stats.isFile() ? await openAsBlob(path) : readFileSync(path);
  return [{ path: basename(path), content, url: pathToFileURL(path).href }];
}

function filesIn(folder: string): InputFile[] {
  return readdirSync(folder, { recursive: true, encoding: 'utf8' })
    .filter((name) => !isHidden(name) && statsOf(join(folder, name))?.isFile())
    .sort()
    .map((name) => ({
      path: name.replaceAll(sep, '/'),
      content: readFileSync(join(folder, name)),
    }));
}
