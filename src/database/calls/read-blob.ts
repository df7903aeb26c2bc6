import { XyliteError } from '../../errors/xylite-error.js';

const BUFFER_LENGTH = 1 << 20;

interface PieceReader {
  /** Gives `undefined` at the end. */
  read(): Promise<Uint8Array | undefined>;
  cancel(): Promise<void>;
}

/** Hands a blob's bytes to `take`, which must be done with them when it resolves. */
export async function readBlob(
  blob: Blob,
  take: (piece: Uint8Array) => Promise<void>,
): Promise<void> {
  const stream = blob.stream();
  const reader = reusingReader(stream, blob.size) ?? plainReader(stream);
  const next = (): Promise<Uint8Array | undefined> =>
    reader.read().catch((cause: unknown) => {
      const message = 'The file cannot be read; it may have changed since it was chosen.';
      throw new XyliteError('FODC0002', message, undefined, { cause });
    });
  try {
    for (let piece = await next(); piece; piece = await next()) await take(piece);
  } finally {
    reader.cancel().catch(() => undefined);
  }
}

/** Fresh memory for every piece would cost a tenth of a load. Not every browser has such readers. */
function reusingReader(stream: ReadableStream<Uint8Array>, size: number): PieceReader | undefined {
  if (size <= BUFFER_LENGTH) return undefined;
  let reader: ReadableStreamBYOBReader;
  try {
    reader = stream.getReader({ mode: 'byob' });
  } catch {
    return undefined;
  }
  let buffer = new ArrayBuffer(BUFFER_LENGTH);
  let remaining = size;
  return {
    async read() {
      // Some platforms never answer such a reader at the end.
      if (remaining === 0) return undefined;
      const { done, value } = await reader.read(new Uint8Array(buffer));
      if (done) return undefined;
      buffer = value.buffer;
      remaining -= value.length;
      return value;
    },
    cancel: () => reader.cancel(),
  };
}

function plainReader(stream: ReadableStream<Uint8Array>): PieceReader {
  const reader = stream.getReader();
  return { read: async () => (await reader.read()).value, cancel: () => reader.cancel() };
}
