import { contentTypeOf } from '../../catalog/content-types.js';
import { directoryOf, normalizePath, resourcePath } from '../../catalog/names.js';
import type { NewResource } from '../../catalog/operations.js';
import { copyBytes, latin1 } from '../../formats/common/bytes.js';
import { DEFAULT_LIMITS } from '../../formats/common/limits.js';
import { joinChunks, Loader, type Chunk } from '../../formats/load.js';
import type { FormatOptions, SiblingReader } from '../../formats/options/load-options.js';
import type { Host } from '../host/host.js';
import type { Control, FileDescription, PutResult } from '../protocol/calls.js';
import { controlled } from '../scheduling/job.js';

/** A longer stream is parsed as it arrives, unless its start refers to other files. */
const MOST_HELD = 1 << 22;
const START_LENGTH = 1 << 16;

type Parsed = NewResource & PutResult;

export interface UploadResult {
  readonly resources: Parsed[];
  readonly results: PutResult[];
}

/** A path that is a directory takes the file's name, or an archive's files. */
export function pathOf({ path, fileName = '' }: FileDescription): string {
  const given = normalizePath(path);
  return given === directoryOf(given) ? given + fileName : given;
}

function refersToFiles(chunks: readonly Chunk[]): boolean {
  const start = joinChunks(chunks).slice(0, START_LENGTH);
  return /<!DOCTYPE|\/XInclude/.test(typeof start === 'string' ? start : latin1(start));
}

/** One input on its way in. */
export class Upload {
  readonly #extensions: Host['extensions'];
  readonly #loader: Loader;
  readonly #path: string;
  readonly #mediaType: string | undefined;
  #held: Chunk[] | undefined;
  #heldLength = 0;

  constructor(
    { extensions }: Host,
    file: FileDescription,
    size?: number,
    readSibling?: SiblingReader,
  ) {
    const { path, fileName, mediaType, options } = file;
    const formatOptions: FormatOptions = { mediaType, ...options };
    this.#path = pathOf(file);
    this.#mediaType = formatOptions.mediaType;
    this.#extensions = extensions;
    this.#loader = extensions.run(
      () =>
        new Loader({
          ...formatOptions,
          path: this.#path,
          size,
          sourceName: fileName || undefined,
          archivePrefix: directoryOf(normalizePath(path)),
          readSibling,
        }),
    );
  }

  /** Keeps a stream unparsed until the files that it may need, or that may need it, are there. */
  hold(): void {
    this.#held = [];
  }

  takeHeld(): Chunk | undefined {
    return this.#held && joinChunks(this.#held.splice(0));
  }

  write(chunk: Chunk, control: Control): this {
    const held = this.#held;
    if (!held) {
      this.#parse(control, () => this.#loader.write(chunk));
      return this;
    }
    held.push(typeof chunk === 'string' ? chunk : copyBytes(chunk));
    const wasShort = this.#heldLength <= MOST_HELD;
    this.#heldLength += chunk.length;
    const hasBecomeLong = wasShort && this.#heldLength > MOST_HELD;
    if ((hasBecomeLong && !refersToFiles(held)) || this.#heldLength > DEFAULT_LIMITS.documentSize) {
      this.#held = undefined;
      for (const each of held) this.write(each, control);
    }
    return this;
  }

  /** Without resources, there is still a result if there is something to warn of. */
  end(control: Control): UploadResult {
    const resources = this.#parse(control, () => this.#loader.end()).map((loaded) => ({
      ...loaded,
      path: resourcePath(loaded.path),
      warnings: [...loaded.warnings],
      ...(loaded.type === 'binary' && loaded.path === this.#path && this.#contentType()),
    }));
    const results = resources.map(({ path, warnings }) => ({ path, warnings }));
    const attributed = new Set(results.flatMap(({ warnings }) => warnings));
    const others = this.#loader.warnings.filter((warning) => !attributed.has(warning));
    if (results.length === 0) results.push({ path: this.#path, warnings: [] });
    results[0].warnings = [...results[0].warnings, ...others];
    return { resources, results };
  }

  #parse<T>(control: Control, work: () => T): T {
    return this.#extensions.run(() => controlled(control, work));
  }

  #contentType(): { contentType: string } | undefined {
    const contentType = this.#mediaType;
    const saysNothing = !contentType || contentType === contentTypeOf('');
    return saysNothing ? undefined : { contentType };
  }
}
