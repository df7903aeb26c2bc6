export interface Columns {
  readonly kind: Uint8Array;
  readonly name: Int32Array;
  readonly size: Int32Array;
  readonly parentDistance: Int32Array;
  readonly textStart: Int32Array;
}

/** V8 keeps shorter columns on its own heap, where they cost next to nothing. */
const LEAST_SHARED = 16;
/**
 * Beyond this many rows each column has a buffer of its own: a shared one would save nothing, and
 * might not fit where five would.
 */
export const LARGE_TABLE = 1 << 16;

/** Columns for `capacity` rows. Small tables come by the thousand, so theirs share one buffer. */
export function allocateColumns(capacity: number): Columns {
  if (capacity < LEAST_SHARED || capacity > LARGE_TABLE) {
    return {
      kind: new Uint8Array(capacity),
      name: new Int32Array(capacity),
      size: new Int32Array(capacity),
      parentDistance: new Int32Array(capacity),
      textStart: new Int32Array(capacity + 1),
    };
  }
  const stride = (capacity + 1) * Int32Array.BYTES_PER_ELEMENT;
  const buffer = new ArrayBuffer(4 * stride + capacity);
  return {
    kind: new Uint8Array(buffer, 4 * stride, capacity),
    name: new Int32Array(buffer, 0, capacity),
    size: new Int32Array(buffer, stride, capacity),
    parentDistance: new Int32Array(buffer, 2 * stride, capacity),
    textStart: new Int32Array(buffer, 3 * stride, capacity + 1),
  };
}

/**
 * In a large table this is most of an edit's work, and four at a time takes two thirds as long. An
 * `amount` of -0 would have it compiled for floating point, which takes three times as long.
 */
export function addToAll(values: Int32Array, amount: number): void {
  let index = 0;
  for (const end = values.length - 3; index < end; index += 4) {
    values[index] += amount;
    values[index + 1] += amount;
    values[index + 2] += amount;
    values[index + 3] += amount;
  }
  for (; index < values.length; index++) values[index] += amount;
}
