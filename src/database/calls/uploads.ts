/** `put`: its input is parsed once, however many attempts its commit takes. */
import { XyliteError } from '../../errors/xylite-error.js';
import { copyBytes } from '../../formats/common/bytes.js';
import { bytesOf, type Chunk } from '../../formats/load.js';
import { withSkipAdvice } from '../../formats/common/corruption.js';
import { entityFileWarning } from '../../formats/unparsed.js';
import { checkDatabaseName, resourcePath } from '../../catalog/names.js';
import type { NewResource, Operation } from '../../catalog/operations.js';
import { indexOptions } from '../../catalog/options.js';
import { planChanges } from '../changes/plan-changes.js';
import { checkDistinctPaths } from '../changes/resource-changes.js';
import type { Host } from '../host/host.js';
import type { Job } from '../scheduling/job.js';
import { checkVersion, versionAt } from '../model/versions.js';
import type { Control, InputFile, PutResult, RequestOf } from '../protocol/calls.js';
import type { Handlers } from '../host/extension.js';
import { nextTask } from '../scheduling/waiting.js';
import { PutSiblings } from './put-siblings.js';
import { readBlob } from './read-blob.js';
import { pathOf, Upload, type UploadResult } from './upload.js';

/** How much is parsed in one go. */
const PIECE_LENGTH = 1 << 18;
/** How many milliseconds parsing holds the thread before other calls get a chance. */
const SLICE_TIME = 15;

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

interface OpenedFile extends Omit<InputFile, 'content'> {
  readonly content: Chunk | Blob | Upload;
  /** Its progress has been reported by the page. */
  readonly wasStreamed?: boolean;
}

function openedFile(host: Host, file: InputFile): OpenedFile {
  const { content } = file;
  const isWhole = typeof content === 'string' || ArrayBuffer.isView(content);
  if (isWhole || content instanceof Blob) return { ...file, content };
  const upload = takeUpload(host, content.upload);
  return { ...file, content: upload.takeHeld() ?? upload, wasStreamed: true };
}

function sizeOf(content: InputFile['content']): number {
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
  #reported = 0;
  #sliceEnd = performance.now() + SLICE_TIME;

  constructor(files: readonly InputFile[], control: Control) {
    this.#control = control;
    this.#total = files.reduce((sum, file) => sum + sizeOf(file.content), 0);
  }

  async read(host: Host, given: readonly InputFile[]): Promise<void> {
    const files = given.map((file) => openedFile(host, file));
    const siblings = files.length > 1 ? new PutSiblings() : undefined;
    for (const file of files) {
      if (!(file.content instanceof Upload)) siblings?.contents.set(pathOf(file), file.content);
    }
    const outcomes: (UploadResult | XyliteError)[] = [];
    for (const file of files) {
      const parsing = this.#parse(host, file, siblings);
      outcomes.push(await (siblings ? parsing.catch(deferMalformed) : parsing));
    }
    for (const [index, outcome] of outcomes.entries()) {
      const isFault = outcome instanceof XyliteError;
      this.#add(isFault ? entityFile(pathOf(files[index]), outcome, siblings) : outcome);
    }
    checkDistinctPaths(this.resources);
  }

  #add({ resources, results }: UploadResult): void {
    const paths = new Set<string>();
    for (const resource of resources) {
      (paths.has(resource.path) ? this.duplicates : this.resources).push(resource);
      paths.add(resource.path);
    }
    for (const result of results) this.results.push(result);
  }

  async #parse(host: Host, file: OpenedFile, siblings?: PutSiblings): Promise<UploadResult> {
    const { content, url, wasStreamed } = file;
    if (content instanceof Upload) return content.end(this.#control);
    const readSibling = siblings?.readerFor(pathOf(file)) ?? host.siblingsOf(url);
    const before = this.#loaded;
    for (;;) {
      const upload = new Upload(host, file, sizeOf(content), readSibling);
      const write = (whole: Chunk): Promise<void> => this.#write(upload, whole, !wasStreamed);
      try {
        await (content instanceof Blob ? readBlob(content, write) : write(content));
        return upload.end(this.#control);
      } catch (error) {
        if (!(await siblings?.readWanted())) throw error;
        this.#loaded = before;
      }
    }
  }

  async #write(upload: Upload, content: Chunk, isCounted: boolean): Promise<void> {
    for (let start = 0; start === 0 || start < content.length; start += PIECE_LENGTH) {
      if (performance.now() > this.#sliceEnd) {
        await nextTask();
        this.#sliceEnd = performance.now() + SLICE_TIME;
      }
      const end = start + PIECE_LENGTH;
      const piece =
        typeof content === 'string' ? content.slice(start, end) : content.subarray(start, end);
      upload.write(piece, this.#control);
      if (isCounted) this.#count(piece.length);
    }
  }

  /** A file that starts again does not move the progress back. */
  #count(length: number): void {
    this.#loaded += length;
    if (this.#loaded <= this.#reported) return;
    this.#reported = this.#loaded;
    this.#control.progress?.({ loaded: this.#loaded, total: this.#total });
  }
}

/** A malformed file may yet turn out to be an entity of a later one. */
function deferMalformed(error: unknown): XyliteError {
  if (error instanceof XyliteError && error.code === 'FODC0006') return error;
  throw withSkipAdvice(error);
}

/** Keeps a file that is no document, if it is part of one. */
function entityFile(path: string, error: XyliteError, siblings?: PutSiblings): UploadResult {
  const content = siblings?.used.has(path) ? siblings.contents.get(path) : undefined;
  if (content === undefined || content instanceof Blob) throw withSkipAdvice(error);
  const result = { path: resourcePath(path), warnings: [entityFileWarning(error)] };
  const bytes = copyBytes(bytesOf(content));
  return { resources: [{ ...result, type: 'binary', bytes }], results: [result] };
}

function putJob(
  host: Host,
  { database, files, ifVersion }: RequestOf<'put'>,
  control: Control,
): Job<PutResult[]> {
  checkDatabaseName(database);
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
      const change = planChanges(workspace, operations);
      if (ifVersion === undefined) return { result: results, apply: change };
      for (const { path } of resources) checkVersion(workspace.find(database), path, ifVersion);
      const apply = (): void => {
        change?.();
        for (const result of results) {
          Object.assign(result, { version: versionAt(workspace.find(database), result.path) });
        }
      };
      return { result: results, apply };
    },
  };
}

export const uploadCalls = {
  put: (host, request, control) => host.submit(request, putJob(host, request, control)),
  openUpload: (host, file) => {
    checkDatabaseName(file.database);
    const upload = new Upload(host, file);
    if (file.hasSiblings) upload.hold();
    uploadsOf(host).set(++uploadsOpened, upload);
    return uploadsOpened;
  },
  writeUpload: (host, { upload, chunk }, control) =>
    void uploadsOf(host).set(upload, takeUpload(host, upload).write(chunk, control)),
  abortUpload: (host, { upload }) => void uploadsOf(host).delete(upload),
} satisfies Partial<Handlers>;
