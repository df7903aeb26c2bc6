import { XyliteError } from '../errors/xylite-error.js';
import { copyBytes, joinBytes } from './common/bytes.js';
import { detectArchive, detectFormat, type Head } from './detect.js';
import { documentInput } from './document-input.js';
import { limitExceeded, resolveLimits, type Limits } from './common/limits.js';
import { checkLoadOptions, type LoadOptions } from './options/load-options.js';
import { isCorruption } from './common/corruption.js';
import type { Loaded } from './loaded.js';
import { requireFrom } from '../registry/missing-extension.js';
import { binaryWarning, packerAdvice } from './unparsed.js';
import { unpackers, type Compression, type Unpacker } from './unpacker.js';
import { formatReaders } from './format-readers.js';

export type { Loaded, LoadOptions };

export type Chunk = Uint8Array | string;

interface Sink {
  write(chunk: Chunk): void;
  end(): Loaded[];
}

interface InnerOptions extends LoadOptions {
  /** Set inside gzip or bzip2, which is unpacked once and not again. */
  readonly decompressed?: boolean;
}

/** How much of an input decides its format. */
const HEAD_LENGTH = 1 << 16;
const MAX_WARNINGS = 100;
const PACKED_TWICE = 'Stored as binary, as it is packed twice. Put it again to unpack it.';

/** Reads one input of any format, which arrives in pieces cut anywhere. It keeps none of them. */
export class Loader {
  /** One for each guess and leniency. Those about a file of an archive start with its path. */
  readonly warnings: string[] = [];
  readonly #options: InnerOptions;
  readonly #limits: Limits;
  #early: Chunk[] = [];
  #earlyLength = 0;
  #sink: Sink | undefined;
  #skipped = false;

  constructor(options: LoadOptions) {
    checkLoadOptions(
      options,
      formatReaders.all().flatMap(({ names }) => names),
    );
    this.#options = options;
    this.#limits = resolveLimits(options.limits);
  }

  write(chunk: Chunk): void {
    this.#attempt(() => {
      if (this.#sink) {
        this.#sink.write(chunk);
        return;
      }
      this.#earlyLength += chunk.length;
      const isEnough = this.#earlyLength > HEAD_LENGTH;
      this.#early.push(isEnough || typeof chunk === 'string' ? chunk : copyBytes(chunk));
      if (isEnough) this.#start();
    });
  }

  /** One resource, or several for an archive, or none if `skipCorrupt` left it out. */
  end(): Loaded[] {
    return this.#attempt(() => (this.#sink ?? this.#start()).end()) ?? [];
  }

  #attempt<T>(step: () => T): T | undefined {
    try {
      return this.#skipped ? undefined : step();
    } catch (error) {
      if (!this.#options.skipCorrupt || !isCorruption(error)) throw error;
      this.#skipped = true;
      this.#warn(`Left out, as it is corrupt: ${error.message}`);
      return undefined;
    }
  }

  readonly #warn = (message: string): void => {
    const { warnings } = this;
    if (warnings.length > MAX_WARNINGS || warnings.includes(message)) return;
    warnings.push(warnings.length < MAX_WARNINGS ? message : 'There are more warnings.');
  };

  #start(): Sink {
    const early = this.#early;
    const starts = early.map((chunk) =>
      typeof chunk === 'string' ? chunk.slice(0, HEAD_LENGTH) : chunk.subarray(0, HEAD_LENGTH),
    );
    const content = joinChunks(starts).slice(0, HEAD_LENGTH);
    const sink = this.#sinkFor({ content, complete: this.#earlyLength <= HEAD_LENGTH });
    this.#sink = sink;
    this.#early = [];
    for (const chunk of early) sink.write(chunk);
    return sink;
  }

  #sinkFor(head: Head): Sink {
    const options = this.#options;
    const { path, format = 'auto', addArchives = true } = options;
    const archive = format === 'binary' ? undefined : detectArchive(head);
    const isCompressed = archive === 'gzip' || archive === 'bzip2';
    if (isCompressed && addArchives && !options.decompressed) return this.#compressedSink(archive);
    if (format === 'zip' || (archive && !isCompressed && addArchives)) {
      const unpacker = this.#unpacker();
      const context = { options, limits: this.#limits, warn: this.#warn };
      return this.#wholeSink('unpackedSize', (bytes) =>
        unpacker.loadArchive(archive === 'tar' ? archive : 'zip', bytes, context),
      );
    }
    const { warnings } = this;
    const chosen =
      format === 'auto' ? detectFormat(withoutPadding(head), options, this.#warn) : format;
    if (chosen === 'binary' || archive) {
      if (archive && addArchives) this.#warn(PACKED_TWICE);
      const isUnexplained = format === 'auto' && addArchives && warnings.length === 0;
      const warning = isUnexplained ? binaryWarning(head, path) : undefined;
      if (warning) this.#warn(warning);
      return this.#wholeSink('documentSize', (bytes) => [
        { path, warnings, type: 'binary', bytes },
      ]);
    }
    const advice = packerAdvice(head);
    if (advice) throw new XyliteError('xylite:archive', `${advice} (${path})`);
    const input = documentInput(chosen, { ...options, warn: this.#warn });
    return {
      write: (chunk) => input.write(chunk),
      end: () => [{ path, warnings, type: 'xml', table: input.end(), layout: input.layout() }],
    };
  }

  #unpacker(): Unpacker {
    return requireFrom(unpackers, 'archives', `Unpacking ${this.#options.path || 'an archive'}`);
  }

  #wholeSink(limit: keyof Limits, finish: (bytes: Uint8Array) => Loaded[]): Sink {
    const chunks: Chunk[] = [];
    const most = this.#limits[limit];
    let size = 0;
    return {
      write: (chunk) => {
        size += chunk.length;
        if (size > most) throw limitExceeded(limit, `${this.#options.path} has over ${most} bytes`);
        chunks.push(typeof chunk === 'string' ? chunk : copyBytes(chunk));
      },
      end: () => finish(bytesOf(joinChunks(chunks.splice(0)))),
    };
  }

  #compressedSink(kind: Compression): Sink {
    const { path, sourceName } = this.#options;
    const unpackedName = (name: string): string =>
      name.replace(/(?<=[^/])\.(gz|bz2)$/i, '').replace(/\.(tgz|tbz2?)$/i, '.tar');
    const options: InnerOptions = {
      archivePrefix: `${path}/`,
      ...this.#options,
      path: unpackedName(path),
      sourceName: sourceName && unpackedName(sourceName),
      decompressed: true,
    };
    const inner = new Loader(options);
    const reader = this.#unpacker().decompress(kind, this.#limits, (bytes) => inner.write(bytes));
    return {
      write: (chunk) => reader.write(bytesOf(chunk)),
      end: () => {
        reader.end();
        const loaded = inner.end();
        inner.warnings.forEach(this.#warn);
        return loaded;
      },
    };
  }
}

/** The zeros that fill a file up after its last tag do not make it binary. */
function withoutPadding(head: Head): Head {
  const { content } = head;
  const codeAt = (index: number): number =>
    typeof content === 'string' ? content.charCodeAt(index) : content[index];
  let end = content.length;
  while (end > 0 && codeAt(end - 1) <= 0x20) end--;
  const followsTag = end < content.length && codeAt(end - 1) === 0x3e && codeAt(0) === 0x3c;
  return followsTag && codeAt(1) !== 0 ? { ...head, content: content.slice(0, end) } : head;
}

export function bytesOf(chunk: Chunk): Uint8Array {
  return typeof chunk === 'string' ? new TextEncoder().encode(chunk) : chunk;
}

export function joinChunks(chunks: readonly Chunk[]): Chunk {
  if (chunks.length === 1) return chunks[0];
  const areStrings = chunks.every((chunk) => typeof chunk === 'string');
  return areStrings ? chunks.join('') : joinBytes(chunks.map(bytesOf));
}

export function load(input: Uint8Array | string, options: LoadOptions): Loaded[] {
  const loader = new Loader({ ...options, size: input.length });
  loader.write(input);
  return loader.end();
}
