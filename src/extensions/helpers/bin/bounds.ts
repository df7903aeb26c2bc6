import { XyliteError, type Integer } from '../../../interface/index.js';

/** A larger binary could not be cast to a string. */
const MAX_BYTES = 2 ** 28;

/** Checks a size that the user asks for. */
export function sizeOf(size: Integer): number {
  if (size < 0) throw new XyliteError('bin:negative-size', `The size ${size} is negative.`);
  if (size <= MAX_BYTES) return Number(size);
  throw new XyliteError('XPDY0130', `The binary is too large: it has over ${MAX_BYTES} bytes.`);
}

/** A view of `size` bytes from `offset`, or of all the rest. */
export function windowOf(bytes: Uint8Array, offset: Integer, size?: Integer): Uint8Array {
  const start = Number(offset);
  const outside = (what: string): XyliteError =>
    new XyliteError('bin:index-out-of-range', `${what} is outside the ${bytes.length} bytes.`);
  if (start < 0 || start > bytes.length) throw outside(`The offset ${offset}`);
  if (size === undefined) return bytes.subarray(start);
  if (size > bytes.length - start) throw outside(`The size ${size} from offset ${offset}`);
  return bytes.subarray(start, start + sizeOf(size));
}

export function octetOf(value: Integer): number {
  if (value >= 0 && value <= 255) return Number(value);
  throw new XyliteError('bin:octet-out-of-range', `${value} is no octet: those run from 0 to 255.`);
}
