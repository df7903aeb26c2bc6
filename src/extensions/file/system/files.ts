import {
  compareCodepoints,
  ContextKey,
  quoted,
  requireFrom,
  tick,
  XyliteError,
  type BuiltinTraits,
  type Call,
} from '../../../interface/index.js';
import { fileSystems, type DirectoryEntry, type FileStatus } from './file-system.js';
import type { FileSystem, PathRules } from './file-system.js';

export const READS: BuiltinTraits = { nondeterministic: true, permission: 'read' };
export const WRITES: BuiltinTraits = { nondeterministic: true, stores: true, permission: 'create' };

const PROBLEMS = {
  'not-found': 'does not exist',
  exists: 'exists, and is no directory',
  'no-dir': 'is no directory',
  'is-dir': 'is a directory',
};

export function fileError(code: keyof typeof PROBLEMS, path: string): XyliteError {
  return new XyliteError(`file:${code}`, `'${path}' ${PROBLEMS[code]}.`);
}

/** Something below a directory. */
export interface Descendant extends DirectoryEntry {
  readonly path: string;
  /** From the directory where the walk began. That of a directory ends in a separator. */
  readonly relative: string;
  /** 0 for a child. */
  readonly depth: number;
}

/** A file system with EXPath's checks and errors. Only `locate` and `native` take a user's path. */
export class Files {
  readonly paths: PathRules;

  constructor(readonly system: FileSystem) {
    this.paths = system.paths;
  }

  /** A path or a `file:` URI as a path, which may be relative. */
  native(given: string): string {
    let path = given;
    try {
      if (/^file:[/\\]/i.test(given)) path = this.paths.fromUri(given);
    } catch {
      throw new XyliteError('file:invalid-path', `${quoted(given)} is no URI of a local file.`);
    }
    if (!path.includes('\0')) return path;
    throw new XyliteError('file:invalid-path', `The path ${quoted(given)} holds U+0000.`);
  }

  locate(given: string): string {
    return this.paths.resolve(this.paths.currentDirectory(), this.native(given));
  }

  /** `name` is one step, or several of which none is `..`. */
  child(directory: string, name: string): string {
    return this.paths.resolve(directory, `./${name}`);
  }

  asDirectory(path: string): string {
    const { separator } = this.paths;
    return path.endsWith(separator) ? path : path + separator;
  }

  /** As functions return it. */
  shown(path: string): string {
    return this.isDirectory(path) ? this.asDirectory(path) : path;
  }

  isDirectory(path: string): boolean {
    return this.system.status(path)?.kind === 'directory';
  }

  existing(path: string): FileStatus {
    const status = this.system.status(path);
    if (!status) throw fileError('not-found', path);
    return status;
  }

  readable(path: string): FileStatus {
    const status = this.existing(path);
    if (status.kind === 'directory') throw fileError('is-dir', path);
    return status;
  }

  read(path: string): Uint8Array {
    this.readable(path);
    return this.system.read(path);
  }

  /** Gives the file's size so far. */
  writable(path: string): number {
    const status = this.system.status(path);
    if (status?.kind === 'directory') throw fileError('is-dir', path);
    if (!status) this.requireDirectory(this.paths.parent(path));
    return status?.size ?? 0;
  }

  write(path: string, bytes: Uint8Array): void {
    this.writable(path);
    this.system.write(path, bytes);
  }

  requireDirectory(path: string): void {
    if (!this.isDirectory(path)) throw fileError('no-dir', path);
  }

  /** With the directories above it. */
  makeDirectories(path: string): void {
    const [nearest, missing] = this.splitAtExisting(path);
    if (!this.isDirectory(nearest)) throw fileError('exists', nearest);
    for (const directory of missing) this.system.makeDirectory(directory);
  }

  /** The nearest of the path and its ancestors that exists, and those below that, from the top. */
  splitAtExisting(path: string): [nearest: string, missing: string[]] {
    const missing: string[] = [];
    let nearest = path;
    while (!this.system.status(nearest) && this.paths.parent(nearest) !== nearest) {
      missing.push(nearest);
      nearest = this.paths.parent(nearest);
    }
    return [nearest, missing.reverse()];
  }

  /** By name, each directory before what it holds. */
  *walk(
    directory: string,
    entersDirectory: (entry: Descendant) => boolean = () => true,
  ): Generator<Descendant> {
    const waiting = this.#childrenOf(directory, '', 0);
    for (let entry = waiting.pop(); entry; entry = waiting.pop()) {
      tick();
      yield entry;
      if (!entry.isDirectory || entry.isLink || !entersDirectory(entry)) continue;
      const { path, relative, depth } = entry;
      for (const child of this.#childrenOf(path, relative, depth + 1)) waiting.push(child);
    }
  }

  /** The last comes first. */
  #childrenOf(directory: string, prefix: string, depth: number): Descendant[] {
    const parent = this.asDirectory(directory);
    return this.system
      .list(directory)
      .map((entry) => {
        const relative = prefix + entry.name + (entry.isDirectory ? this.paths.separator : '');
        return { ...entry, path: parent + entry.name, relative, depth };
      })
      .sort((left, right) => compareCodepoints(right.name, left.name));
  }
}

const files = new ContextKey(
  (dynamic) => new Files(requireFrom(fileSystems, 'file', 'Using files')(dynamic)),
);

export function filesOf({ dynamic }: Call): Files {
  return dynamic.get(files);
}

/** File 4.0 has changed a few errors, which an earlier query may be catching. */
export function followsVersion4(call: Call): boolean {
  return call.static.version === '4.0';
}
