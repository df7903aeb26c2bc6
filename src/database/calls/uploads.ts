/** `put`: its input is parsed once, however many attempts its commit takes. */
import { XyliteError } from '../../errors/xylite-error.js';
import type { FormatOptions } from '../../formats/options/load-options.js';
import { Loader } from '../../formats/load.js';
import { contentTypeOf } from '../../catalog/content-types.js';
import { checkDatabaseName, directoryOf } from '../../catalog/names.js';
import { normalizePath, resourcePath } from '../../catalog/names.js';
import type { NewResource, Operation } from '../../catalog/operations.js';
import { indexOptions } from '../../catalog/options.js';
import { planChanges } from '../changes/plan-changes.js';
import { checkDistinctPaths } from '../changes/resource-changes.js';
import type { Host } from '../host/host.js';
import { controlled, type Job } from '../scheduling/job.js';
import type { Control, FileDescription, InputFile, PutResult } from '../protocol/calls.js';
import type { Handlers } from '../host/extension.js';
import { nextTask } from '../scheduling/waiting.js';
import { readBlob } from './read-blob.js';

/** How much is parsed in one go. */
const PIECE_LENGTH = 1 << 18;
/** How many milliseconds parsing holds the thread before other calls get a chance. */
const SLICE_TIME = 15;

type Parsed = NewResource & PutResult;

/** One input on its way in. */
class Upload {
  readonly #extensions: Host['extensions'];
  readonly #loader: Loader;
  readonly #path: string;
  readonly #mediaType: string | undefined;

  /** A path that is a directory takes the file's name, or an archive's files. */
  constructor(
    { extensions }: Host,
    { path, fileName = '', mediaType, options }: FileDescription,
    size?: number,
  ) {
    const given = normalizePath(path);
    const isDirectory = given === directoryOf(given);
    const formatOptions: FormatOptions = { mediaType, ...options };
    this.#path = isDirectory ? given + fileName : given;
    this.#mediaType = formatOptions.mediaType;
    this.#extensions = extensions;
    this.#loader = extensions.run(
      () =>
        new Loader({
          ...formatOptions,
          path: this.#path,
          size,
          sourceName: fileName || undefined,
          archivePrefix: directoryOf(given),
        }),
    );
  }

  write(chunk: string | Uint8Array, control: Control): this {
    this.#parse(control, () => this.#loader.write(chunk));
    return this;
  }

  /** Without resources, there is still a result if there is something to warn of. */
  end(control: Control): { resources: Parsed[]; results: PutResult[] } {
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

const openUploads = new WeakMap<Host, Map<number, Upload>>();
let uploadsOpened = 0;

function uploadsOf(host: Host): Map<number, Upload> {
  const uploads = openUploads.get(host) ?? new Map<number, Upload>();
  openUploads.set(host, uploads);
  return uploads;
}

/** Takes it out, so that a failure ends it. */
function takeUpload(host: Host, id: number): Upload {
  const upload = uploadsOf(host).get(id);
  if (!upload) throw new XyliteError('xylite:closed', 'The upload has ended.');
  uploadsOf(host).delete(id);
  return upload;
}

function sizeOf({ content }: InputFile): number {
  if (content instanceof Blob) return content.size;
  return typeof content === 'string' || ArrayBuffer.isView(content) ? content.length : 0;
}

class PutInput {
  readonly resources: NewResource[] = [];
  /** The further documents of a path that an exported archive has more than once. */
  readonly duplicates: NewResource[] = [];
  readonly results: PutResult[] = [];
  readonly #control: Control;
  readonly #total: number;
  #loaded = 0;
  #sliceEnd = performance.now() + SLICE_TIME;

  constructor(files: readonly InputFile[], control: Control) {
    this.#control = control;
    this.#total = files.reduce((sum, file) => sum + sizeOf(file), 0);
  }

  async read(host: Host, files: readonly InputFile[]): Promise<void> {
    for (const file of files) {
      const { content } = file;
      const isWhole = typeof content === 'string' || ArrayBuffer.isView(content);
      const isOpen = !isWhole && !(content instanceof Blob);
      const upload = isOpen
        ? takeUpload(host, content.upload)
        : new Upload(host, file, sizeOf(file));
      const write = (whole: string | Uint8Array): Promise<void> => this.#write(upload, whole);
      if (isWhole) await write(content);
      if (content instanceof Blob) await readBlob(content, write);
      const { resources, results } = upload.end(this.#control);
      const paths = new Set<string>();
      for (const resource of resources) {
        (paths.has(resource.path) ? this.duplicates : this.resources).push(resource);
        paths.add(resource.path);
      }
      for (const result of results) this.results.push(result);
    }
    checkDistinctPaths(this.resources);
  }

  async #write(upload: Upload, content: string | Uint8Array): Promise<void> {
    for (let start = 0; start === 0 || start < content.length; start += PIECE_LENGTH) {
      if (performance.now() > this.#sliceEnd) {
        await nextTask();
        this.#sliceEnd = performance.now() + SLICE_TIME;
      }
      const end = start + PIECE_LENGTH;
      const piece =
        typeof content === 'string' ? content.slice(start, end) : content.subarray(start, end);
      upload.write(piece, this.#control);
      this.#loaded += piece.length;
      if (this.#total > 0) this.#control.progress?.({ loaded: this.#loaded, total: this.#total });
    }
  }
}

function putJob(
  host: Host,
  database: string,
  files: readonly InputFile[],
  control: Control,
): Job<PutResult[]> {
  const input = new PutInput(files, control);
  let failure: { error: unknown } | undefined;
  const state: { database: string; reading: Promise<void> | undefined } = {
    database,
    reading: input
      .read(host, files)
      .catch((error: unknown) => (failure = { error }))
      .then(() => (state.reading = undefined)),
  };
  return {
    control,
    input: state,
    writes: () => !state.reading,
    plan(workspace) {
      if (failure) throw failure.error;
      const { resources, duplicates, results } = input;
      const options = indexOptions(host.session.options);
      const operations: Operation[] = workspace.entry(database)
        ? [
            { name: 'put', database, resources },
            { name: 'add', database, resources: duplicates },
          ]
        : [{ name: 'create', database, resources: [...resources, ...duplicates], options }];
      return { result: results, apply: planChanges(workspace, operations) };
    },
  };
}

export const uploadCalls = {
  put: (host, request, control) =>
    host.submit(request, putJob(host, checkDatabaseName(request.database), request.files, control)),
  openUpload: (host, file) => {
    checkDatabaseName(file.database);
    uploadsOf(host).set(++uploadsOpened, new Upload(host, file));
    return uploadsOpened;
  },
  writeUpload: (host, { upload, chunk }, control) =>
    void uploadsOf(host).set(upload, takeUpload(host, upload).write(chunk, control)),
  abortUpload: (host, { upload }) => void uploadsOf(host).delete(upload),
} satisfies Partial<Handlers>;
