/** Reads a zip file by its directory. fflate's own reader checks neither sizes nor checksums. */
import { copyBytes, crc32, DEFAULT_LIMITS, joinBytes } from '../../../interface/index.js';
import { Bzip2Reader } from './bzip2-reader.js';
import { decodeName, type NameOptions } from './entry-names.js';
import loadFflate from './fflate.deferred.js';
import { checkUnpackedSize, damagedArchive, pushPieces } from './inflate.js';
import {
  BZIP2,
  DEFLATED,
  DIRECTORY_END,
  DIRECTORY_END_64_LOCATOR,
  DIRECTORY_HEADER,
  ENCRYPTED_FLAG,
  LOCAL_HEADER,
  OVERFLOW,
  STORED,
} from './zip-format.js';

export interface ArchiveEntry {
  /** As the archive has it, so it may be absolute or climb with `..`. A folder's ends in `/`. */
  readonly name: string;
  readonly comment?: string;
  read(): Uint8Array;
}

export interface ZipEntry extends ArchiveEntry {
  readonly size: number;
  readonly compressedSize: number;
  /** In MS-DOS's form: the date in the upper 16 bits, the time in the lower. */
  readonly modified: number;
  readonly method: number;
}

/** Where the fields of a directory header are. */
const FIELD = {
  flags: 8,
  method: 10,
  modified: 12,
  crc: 16,
  compressedSize: 20,
  size: 24,
  nameLength: 28,
  extraLength: 30,
  commentLength: 32,
  offset: 42,
  name: 46,
} as const;
const LOCAL_FIELD = { nameLength: 26, extraLength: 28, name: 30 } as const;
const END_FIELD = { count: 10, offset: 16, length: 22, locator: -20, offset64: 48 } as const;
const MAX_COMMENT_LENGTH = 0xffff;

const EXTRA = { zip64: 1, unicodePath: 0x7075 } as const;
const UNICODE_PATH_FIELD = { length: -2, crc: 1, name: 5 } as const;

/** Little-endian numbers, with an error for a place outside the archive. */
class Fields {
  constructor(readonly bytes: Uint8Array) {}

  slice(start: number, length: number): Uint8Array {
    this.#check(start, length);
    return this.bytes.subarray(start, start + length);
  }

  number(start: number, length: 2 | 4 | 8): number {
    this.#check(start, length);
    let value = 0;
    for (let at = start + length - 1; at >= start; at--) value = value * 256 + this.bytes[at];
    return value;
  }

  #check(start: number, length: number): void {
    if (start < 0 || start + length > this.bytes.length) throw damagedArchive('it is cut off');
  }
}

/** Refuses at once an archive that would unpack to more than the limit. */
export function readZipDirectory(
  bytes: Uint8Array,
  limits = DEFAULT_LIMITS,
  names: NameOptions = {},
): ZipEntry[] {
  const fields = new Fields(bytes);
  const end = findDirectoryEnd(fields);
  let at = fields.number(end + END_FIELD.offset, 4);
  const locator = end + END_FIELD.locator;
  if (locator >= 0 && fields.number(locator, 4) === DIRECTORY_END_64_LOCATOR) {
    at = fields.number(fields.number(locator + 8, 8) + END_FIELD.offset64, 8);
  }
  const entries = [];
  let totalSize = 0;
  let packedSize = 0;
  while (fields.number(at, 4) === DIRECTORY_HEADER) {
    const { entry, next } = readEntry(fields, at, names);
    entries.push(entry);
    totalSize += entry.size;
    packedSize += entry.compressedSize;
    at = next;
  }
  checkUnpackedSize(totalSize, limits);
  if (packedSize > bytes.length || entries.length < fields.number(end + END_FIELD.count, 2)) {
    throw damagedArchive('its directory is damaged');
  }
  return entries;
}

function findDirectoryEnd(fields: Fields): number {
  const last = fields.bytes.length - END_FIELD.length;
  for (let at = last; at >= Math.max(0, last - MAX_COMMENT_LENGTH); at--) {
    if (fields.number(at, 4) === DIRECTORY_END) return at;
  }
  throw damagedArchive('it is cut off, or is no zip file');
}

function readEntry(
  fields: Fields,
  at: number,
  names: NameOptions,
): { entry: ZipEntry; next: number } {
  const nameLength = fields.number(at + FIELD.nameLength, 2);
  const extra = at + FIELD.name + nameLength;
  const commentStart = extra + fields.number(at + FIELD.extraLength, 2);
  const commentLength = fields.number(at + FIELD.commentLength, 2);
  const wideFields = findExtraField(fields, EXTRA.zip64, extra, commentStart);
  const name = fields.slice(at + FIELD.name, nameLength);
  const unicodePath = findExtraField(fields, EXTRA.unicodePath, extra, commentStart);
  let wideFieldsUsed = 0;
  const [size, compressedSize, offset] = [FIELD.size, FIELD.compressedSize, FIELD.offset].map(
    (field) => {
      const value = fields.number(at + field, 4);
      return value === OVERFLOW ? fields.number(wideFields + 8 * wideFieldsUsed++, 8) : value;
    },
  );
  const entry: ZipEntry = {
    name: decodeName(unicodeName(fields, unicodePath, name) ?? name, names),
    comment: decodeName(fields.slice(commentStart, commentLength)),
    size,
    compressedSize,
    modified: fields.number(at + FIELD.modified, 4),
    method: fields.number(at + FIELD.method, 2),
    read() {
      if (fields.number(at + FIELD.flags, 2) & ENCRYPTED_FLAG) {
        throw damagedArchive(`${entry.name} is protected by a password`);
      }
      const content = unpack(entry, packedData(fields, offset, compressedSize));
      if (content.length !== size || crc32(content) !== fields.number(at + FIELD.crc, 4)) {
        throw damagedArchive(`${entry.name} is damaged`);
      }
      return content;
    },
  };
  return { entry, next: commentStart + commentLength };
}

/** The name in a Unicode Path field, unless the entry was renamed after that was written. */
function unicodeName(fields: Fields, at: number, name: Uint8Array): Uint8Array | undefined {
  if (at < 0) return undefined;
  const length = fields.number(at + UNICODE_PATH_FIELD.length, 2) - UNICODE_PATH_FIELD.name;
  const isCurrent = length > 0 && fields.number(at + UNICODE_PATH_FIELD.crc, 4) === crc32(name);
  return isCurrent ? fields.slice(at + UNICODE_PATH_FIELD.name, length) : undefined;
}

/** Where the data of one of an entry's extra fields starts, or -1. */
function findExtraField(fields: Fields, id: number, start: number, end: number): number {
  for (let at = start; at + 4 <= end; at += 4 + fields.number(at + 2, 2)) {
    if (fields.number(at, 2) === id) return at + 4;
  }
  return -1;
}

function packedData(fields: Fields, offset: number, length: number): Uint8Array {
  if (fields.number(offset, 4) !== LOCAL_HEADER) throw damagedArchive('its directory is damaged');
  const nameLength = fields.number(offset + LOCAL_FIELD.nameLength, 2);
  const extraLength = fields.number(offset + LOCAL_FIELD.extraLength, 2);
  return fields.slice(offset + LOCAL_FIELD.name + nameLength + extraLength, length);
}

function unpack({ name, method, size }: ZipEntry, packed: Uint8Array): Uint8Array {
  if (method === STORED || packed.length === 0) return copyBytes(packed);
  if (method !== DEFLATED && method !== BZIP2) {
    throw damagedArchive(`${name} is packed by method ${method}. Pack it again with deflate`);
  }
  const parts: Uint8Array[] = [];
  let length = 0;
  const take = (part: Uint8Array): void => {
    length += part.length;
    if (length > size) throw damagedArchive(`${name} is larger than its directory says`);
    parts.push(part);
  };
  if (method === BZIP2) {
    const reader = new Bzip2Reader({ ...DEFAULT_LIMITS, unpackedSize: Infinity }, take);
    reader.write(packed);
    reader.end();
  } else {
    const { Inflate } = loadFflate();
    pushPieces(new Inflate(take), packed, true);
  }
  return joinBytes(parts);
}
