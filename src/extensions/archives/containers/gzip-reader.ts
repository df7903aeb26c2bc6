/** fflate's own gzip reader checks no checksum, and takes padding for a damaged header. */
import type { Inflate } from 'fflate';
import { copyBytes, crc32, joinBytes, NO_BYTES, type Limits } from '../../../interface/index.js';
import loadFflate from './fflate.deferred.js';
import { checkUnpackedSize, damagedArchive, PIECE_LENGTH, pushPieces } from './inflate.js';

const MAGIC = [0x1f, 0x8b, 8];
const FIXED_HEADER_LENGTH = 10;
const TRAILER_LENGTH = 8;
const FLAGS = { checksum: 2, extra: 4, name: 8, comment: 16 } as const;
/** Far more than the extra field's 64 kB, a name and a comment. */
const LONGEST_HEADER = 1 << 20;

/** What fflate keeps private: whether it is in the last block and amid one, and what is unread. */
interface InflateState {
  readonly s: { readonly f?: number; readonly l?: unknown; readonly p?: number };
  readonly p: Uint8Array;
}

/** What follows the packed data, once that has ended. */
function bytesAfter(stream: Inflate): Uint8Array | undefined {
  const { s: state, p: unread } = stream as unknown as InflateState;
  return state.f && !state.l ? unread.subarray(state.p ? 1 : 0) : undefined;
}

/** `undefined` if the header is not complete yet. */
function headerLength(bytes: Uint8Array): number | undefined {
  if (MAGIC.some((byte, index) => index < bytes.length && bytes[index] !== byte)) {
    throw damagedArchive('it has data that is not gzip');
  }
  const flags = bytes[MAGIC.length];
  let length = FIXED_HEADER_LENGTH;
  if (flags & FLAGS.extra) length += 2 + (bytes[length] | (bytes[length + 1] << 8));
  for (const text of [FLAGS.name, FLAGS.comment]) {
    if (flags & text) length = bytes.indexOf(0, length) + 1 || Infinity;
  }
  if (flags & FLAGS.checksum) length += 2;
  if (length <= bytes.length) return length;
  if (bytes.length > LONGEST_HEADER) throw damagedArchive('its header is damaged');
  return undefined;
}

/** Unpacks gzip as it arrives, and checks the size and the checksum of each member. */
export class GzipReader {
  readonly #limits: Limits;
  readonly #deliver: (bytes: Uint8Array) => void;
  /** Set between a member's header and its trailer. */
  #stream: Inflate | undefined;
  #awaitsTrailer = false;
  #hasMember = false;
  /** The start of a header or trailer. */
  #held = NO_BYTES;
  #size = 0;
  #memberSize = 0;
  #memberCrc = 0;

  constructor(limits: Limits, deliver: (bytes: Uint8Array) => void) {
    this.#limits = limits;
    this.#deliver = deliver;
  }

  write(bytes: Uint8Array): void {
    for (let start = 0; start < bytes.length; start += PIECE_LENGTH) {
      let rest = bytes.subarray(start, start + PIECE_LENGTH);
      if (this.#held.length > 0) rest = joinBytes([this.#held, rest]);
      this.#held = NO_BYTES;
      while (rest.length > 0) {
        if (this.#stream) rest = this.#readData(this.#stream, rest);
        else rest = this.#awaitsTrailer ? this.#readTrailer(rest) : this.#readHeader(rest);
      }
    }
  }

  end(): void {
    const isWhole = this.#hasMember && !this.#awaitsTrailer && this.#held.length === 0;
    if (!isWhole) throw damagedArchive('it is cut off');
  }

  #hold(bytes: Uint8Array): Uint8Array {
    this.#held = copyBytes(bytes);
    return NO_BYTES;
  }

  #readHeader(bytes: Uint8Array): Uint8Array {
    // Tapes and some servers fill the last block with zeros.
    if (this.#hasMember && bytes[0] === 0) {
      const next = bytes.findIndex((byte) => byte !== 0);
      return next < 0 ? NO_BYTES : bytes.subarray(next);
    }
    const length = headerLength(bytes);
    if (length === undefined) return this.#hold(bytes);
    const { Inflate } = loadFflate();
    this.#stream = new Inflate((part) => this.#take(part));
    this.#hasMember = true;
    this.#awaitsTrailer = true;
    this.#memberSize = 0;
    this.#memberCrc = 0;
    return bytes.subarray(length);
  }

  #readData(stream: Inflate, bytes: Uint8Array): Uint8Array {
    const piece = bytes.subarray(0, PIECE_LENGTH);
    const unpushed = bytes.subarray(PIECE_LENGTH);
    pushPieces(stream, piece, false);
    const after = bytesAfter(stream);
    if (!after) return unpushed;
    this.#stream = undefined;
    return joinBytes([after, unpushed]);
  }

  #take(part: Uint8Array): void {
    this.#size += part.length;
    checkUnpackedSize(this.#size, this.#limits);
    this.#memberSize += part.length;
    this.#memberCrc = crc32(part, this.#memberCrc);
    this.#deliver(part);
  }

  #readTrailer(bytes: Uint8Array): Uint8Array {
    if (bytes.length < TRAILER_LENGTH) return this.#hold(bytes);
    const trailer = new DataView(bytes.buffer, bytes.byteOffset);
    const sizeMatches = trailer.getUint32(4, true) === this.#memberSize >>> 0;
    if (trailer.getUint32(0, true) !== this.#memberCrc || !sizeMatches) {
      throw damagedArchive('its checksum is wrong');
    }
    this.#awaitsTrailer = false;
    return bytes.subarray(TRAILER_LENGTH);
  }
}

export function gunzip(bytes: Uint8Array, limits: Limits): Uint8Array {
  const parts: Uint8Array[] = [];
  const reader = new GzipReader(limits, (part) => parts.push(part));
  reader.write(bytes);
  reader.end();
  return joinBytes(parts);
}
