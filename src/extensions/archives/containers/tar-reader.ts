import { copyBytes, type Limits } from '../../../interface/index.js';
import { confinedPath } from './archive-paths.js';
import { decodeName, type NameOptions } from './entry-names.js';
import { checkUnpackedSize, damagedArchive } from './inflate.js';
import type { ArchiveEntry } from './zip-reader.js';

const BLOCK = 512;

/** Where each field of a header starts and ends. */
const FIELDS = {
  name: [0, 100],
  size: [124, 136],
  type: [156, 157],
  link: [157, 257],
  magic: [257, 263],
  prefix: [345, 500],
} as const;

const FILE_TYPES = ['', '0', '7'];
const HARD_LINK = '1';
/** The files that hold nothing to store, or hold it in a form that is not read. */
const LEFT_OUT = new Map([
  [HARD_LINK, 'a link to a file that is not in the archive'],
  ['2', 'a symbolic link'],
  ['S', 'a sparse file'],
]);

/** The regular files of a tar archive. A hard link is a copy of its file. */
export function readTar(bytes: Uint8Array, limits: Limits, names: NameOptions): ArchiveEntry[] {
  const upToZero = (text: Uint8Array): string => {
    const zero = text.indexOf(0);
    return decodeName(zero < 0 ? text : text.subarray(0, zero), names);
  };
  const entries = [];
  const contents = new Map<string, Uint8Array>();
  let totalSize = 0;
  // GNU and POSIX each put a name that does not fit into an entry before the file's.
  let long: { name?: string; link?: string } = {};
  for (let at = 0; bytes[at] !== 0;) {
    const header = bytes.subarray(at, at + BLOCK);
    const field = (name: keyof typeof FIELDS): string => upToZero(header.subarray(...FIELDS[name]));
    const size = parseInt(field('size'), 8);
    const data = bytes.subarray(at + BLOCK, at + BLOCK + size);
    if (data.length !== size) throw damagedArchive('it is cut off or damaged');
    at += BLOCK + Math.ceil(size / BLOCK) * BLOCK;
    const type = field('type');
    if (type === 'L' || type === 'K') {
      long[type === 'L' ? 'name' : 'link'] = upToZero(data);
      continue;
    }
    if (type === 'x') {
      // Other records, such as extended attributes, may be binary.
      const records = new TextDecoder().decode(data);
      long.name = /^\d+ path=(.*)$/m.exec(records)?.[1];
      long.link = /^\d+ linkpath=(.*)$/m.exec(records)?.[1];
      continue;
    }
    const folder = (): string => (field('magic') === 'ustar' && field('prefix')) || '';
    const name = long.name ?? (folder() && `${folder()}/`) + field('name');
    const linked = type === HARD_LINK && contents.get(confinedPath(long.link ?? field('link')));
    const content = FILE_TYPES.includes(type) ? data : linked;
    long = {};
    if (content) {
      totalSize += content.length;
      checkUnpackedSize(totalSize, limits);
      contents.set(confinedPath(name), content);
      entries.push({ name, read: () => copyBytes(content) });
    } else if (LEFT_OUT.has(type)) {
      names.warn?.(`${name} was left out, as it is ${LEFT_OUT.get(type)}.`);
    }
  }
  return entries;
}
