import type { FileDescription, InputFile, PutResult } from '../database/protocol/calls.js';
import { XyliteError } from '../errors/xylite-error.js';
import { typeName } from './page/arguments.js';
import { throwIfCancelled } from './link/failures.js';
import type { Call } from './link/messages.js';
import { wrapFailure } from './link/wire-error.js';
import { notify } from './page/page.js';
import type { PutTarget } from './put.js';
import type { PutOptions } from './types.js';
import { copyBytes } from './values.js';

export type StreamedInput = URL | Request | Response | ReadableStream;

interface Source {
  readonly body: ReadableStream | null;
  readonly size?: number;
  readonly description?: Pick<FileDescription, 'fileName' | 'mediaType'>;
}

export function isStreamed(input: unknown): input is StreamedInput {
  return ['URL', 'Request', 'Response', 'ReadableStream'].includes(typeName(input));
}

async function openSource(input: StreamedInput, signal?: AbortSignal): Promise<Source> {
  if ('getReader' in input) return { body: input };
  const { ok, status, url, headers, body } = 'ok' in input ? input : await fetch(input, { signal });
  if (!ok) {
    throw new XyliteError('xylite:input', `${url || 'The response'} has the status ${status}.`);
  }
  // The length of a compressed response says nothing of the bytes that come out of it.
  const length = headers.has('Content-Encoding') ? 0 : Number(headers.get('Content-Length'));
  const fileName = url ? new URL(url).pathname.split('/').at(-1) : undefined;
  const mediaType = headers.get('Content-Type') ?? undefined;
  return { body, size: length || undefined, description: { fileName, mediaType } };
}

/** The streams of one `put`. Not every browser can hand a stream to a worker, so chunks go. */
export class Uploads {
  readonly #target: PutTarget;
  readonly #options: PutOptions;
  readonly #numbers: number[] = [];
  /** From the first upload on, all calls must reach the same worker. */
  #pinned: Call | undefined;
  #loaded = 0;

  constructor(target: PutTarget, options: PutOptions) {
    this.#target = target;
    this.#options = options;
  }

  async send(
    { stream, ...file }: FileDescription & { stream: StreamedInput },
    hasSiblings: boolean,
  ): Promise<InputFile> {
    const { channel, call, database } = this.#target;
    const { signal } = this.#options;
    try {
      throwIfCancelled(signal);
      const source = await openSource(stream, signal);
      const description = { ...file, ...source.description };
      const upload = await (this.#pinned ?? call)('openUpload', {
        ...description,
        database,
        hasSiblings,
      });
      this.#pinned ??= channel.pinned();
      this.#numbers.push(upload);
      if (source.body) await this.#pump(source.body.getReader(), upload, source.size);
      return { ...description, content: { upload } };
    } catch (error) {
      throwIfCancelled(signal);
      throw wrapFailure(error, 'xylite:input', `The input for ${file.path} could not be read`);
    }
  }

  put(files: InputFile[]): Promise<PutResult[]> {
    const { database } = this.#target;
    const { signal, ifVersion } = this.#options;
    return this.#pinned!('put', { database, files, ifVersion }, { signal });
  }

  abort(): void {
    // An upload that failed has ended already.
    for (const upload of this.#numbers) this.#pinned!('abortUpload', { upload }).catch(() => {});
  }

  async #pump(reader: ReadableStreamDefaultReader, upload: number, size?: number): Promise<void> {
    const { signal, onProgress } = this.#options;
    const total = size && this.#loaded + size;
    const stopReading = (): void => void reader.cancel().catch(() => {});
    signal?.addEventListener('abort', stopReading);
    try {
      for (;;) {
        throwIfCancelled(signal);
        const { done, value } = await reader.read();
        if (done) break;
        const chunk = typeof value === 'string' ? value : copyBytes(value);
        if (chunk === undefined) throw new TypeError('a stream must give bytes or strings');
        await this.#pinned!('writeUpload', { upload, chunk });
        this.#loaded += chunk.length;
        const loaded = this.#loaded;
        if (onProgress) notify(onProgress, { loaded, total: total && Math.max(total, loaded) });
      }
      // Cancelling ends the stream as if it were complete.
      throwIfCancelled(signal);
    } finally {
      signal?.removeEventListener('abort', stopReading);
      stopReading();
    }
  }
}
