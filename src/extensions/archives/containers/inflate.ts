import {
  limitExceeded,
  NO_BYTES,
  tick,
  XyliteError,
  type Limits,
} from '../../../interface/index.js';

/** Deflate packs at most about 1,000 to 1, so a piece this long gives at most 16 MB. */
export const PIECE_LENGTH = 1 << 14;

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
