import { copyBytes } from '../../../interface/index.js';
import { damagedArchive } from './inflate.js';
import { decodeName, type ArchiveEntry } from './zip-reader.js';

const BLOCK = 512;

/** Where each field of a header starts and ends. */
const FIELDS = {
  name: [0, 100],
  size: [124, 136],
  type: [156, 157],
  magic: [257, 263],
  prefix: [345, 500],
} as const;

function upToZero(bytes: Uint8Array): string {
  const zero = bytes.indexOf(0);
  return decodeName(zero < 0 ? bytes : bytes.subarray(0, zero));
}

/** The regular files of a tar archive. Links and devices are left out. */
export function readTar(bytes: Uint8Array): ArchiveEntry[] {
  const entries = [];
  let longName: string | undefined;
  for (let at = 0; bytes[at] !== 0;) {
    const header = bytes.subarray(at, at + BLOCK);
    const field = (name: keyof typeof FIELDS): string => upToZero(header.subarray(...FIELDS[name]));
    const size = parseInt(field('size'), 8);
    const content = bytes.subarray(at + BLOCK, at + BLOCK + size);
    if (content.length !== size) throw damagedArchive('it is cut off or damaged');
    const type = field('type');
    if (type === '0' || type === '') {
      const prefix = field('magic') === 'ustar' && field('prefix') ? `${field('prefix')}/` : '';
      entries.push({ name: longName ?? prefix + field('name'), read: () => copyBytes(content) });
    }
    // GNU and POSIX each put a name that does not fit into an entry before the file's.
    if (type === 'L') longName = upToZero(content);
    else longName = type === 'x' ? /^\d+ path=(.*)$/m.exec(upToZero(content))?.[1] : undefined;
    at += BLOCK + Math.ceil(size / BLOCK) * BLOCK;
  }
  return entries;
}
