import type { Gunzip } from 'fflate';
import {
  crc32,
  joinBytes,
  limitExceeded,
  NO_BYTES,
  tick,
  XyliteError,
  type Limits,
} from '../../../interface/index.js';
import loadFflate from './fflate.deferred.js';

/** Deflate packs at most about 1,000 to 1, so a piece this long gives at most 16 MB. */
const PIECE_LENGTH = 1 << 14;
const GZIP_TRAILER_LENGTH = 8;

export function damagedArchive(cause: string): XyliteError {
  return new XyliteError('xylite:archive', `The archive cannot be read: ${cause}.`);
}

export function checkUnpackedSize(size: number, { unpackedSize }: Limits): void {
  if (size <= unpackedSize) return;
  throw limitExceeded('unpackedSize', `The archive unpacks to more than ${unpackedSize} bytes`);
}

/** Pushes bytes to one of fflate's streams in pieces, so that its output can be checked in time. */
export function pushPieces(
  stream: { push(bytes: Uint8Array, last: boolean): void },
  bytes: Uint8Array,
  last: boolean,
): void {
  try {
    for (let start = 0; start < bytes.length; start += PIECE_LENGTH) {
      tick(PIECE_LENGTH >> 4);
      stream.push(bytes.subarray(start, start + PIECE_LENGTH), false);
    }
    if (last) stream.push(NO_BYTES, true);
  } catch (error) {
    const isFromFflate =
      error instanceof Error && 'code' in error && typeof error.code === 'number';
    throw isFromFflate ? damagedArchive(`its packed data is damaged (${error.message})`) : error;
  }
}

/** Unpacks gzip as it arrives, and checks its size and its checksum. */
export class GzipReader {
  readonly #stream: Gunzip;
  #size = 0;
  /** The checksum of the current member. */
  #crc = 0;
  #tail = NO_BYTES;

  constructor(limits: Limits, deliver: (bytes: Uint8Array) => void) {
    const { Gunzip } = loadFflate();
    this.#stream = new Gunzip((bytes) => {
      this.#size += bytes.length;
      checkUnpackedSize(this.#size, limits);
      this.#crc = crc32(bytes, this.#crc);
      deliver(bytes);
    });
    this.#stream.onmember = (): void => {
      this.#crc = 0;
    };
  }

  write(bytes: Uint8Array): void {
    const tail = joinBytes([this.#tail, bytes.subarray(-GZIP_TRAILER_LENGTH)]);
    this.#tail = tail.slice(-GZIP_TRAILER_LENGTH);
    pushPieces(this.#stream, bytes, false);
  }

  end(): void {
    pushPieces(this.#stream, NO_BYTES, true);
    const isWhole = this.#tail.length === GZIP_TRAILER_LENGTH;
    const expected = isWhole ? new DataView(this.#tail.buffer).getUint32(0, true) : -1;
    if (expected === this.#crc) return;
    throw damagedArchive('it is cut off, or its checksum is wrong');
  }
}

export function gunzip(bytes: Uint8Array, limits: Limits): Uint8Array {
  const parts: Uint8Array[] = [];
  const reader = new GzipReader(limits, (part) => parts.push(part));
  reader.write(bytes);
  reader.end();
  return joinBytes(parts);
}
