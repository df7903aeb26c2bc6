/** What the functions need of the store's tree and of a disk. They check their arguments first. */
import { ExtensionPoint, type DynamicContext } from '../../../interface/index.js';

export interface PathRules {
  readonly separator: string;
  /** What stands between the paths of a list. */
  readonly delimiter: string;
  readonly lineSeparator: string;
  currentDirectory(): string;
  temporaryDirectory(): string;
  roots(): string[];
  isAbsolute(path: string): boolean;
  /** An absolute path without `.` and `..`. Only a root ends in a separator. */
  resolve(directory: string, path: string): string;
  /** Of a resolved path. A root is its own parent. */
  parent(path: string): string;
  name(path: string): string;
  toUri(path: string): string;
  /** Throws for a URI that names no local file. */
  fromUri(uri: string): string;
}

export interface FileStatus {
  readonly kind: 'file' | 'directory' | 'other';
  readonly size: number;
  /** Milliseconds since 1970. */
  readonly modified: number;
}

export interface DirectoryEntry {
  readonly name: string;
  readonly isDirectory: boolean;
  /** No walk descends through a symbolic link. */
  readonly isLink: boolean;
}

/** All paths are resolved ones. */
export interface FileSystem {
  readonly paths: PathRules;
  /** Of what a link leads to. */
  status(path: string): FileStatus | undefined;
  isLink(path: string): boolean;
  /** Of a path that exists, without links. */
  realPath(path: string): string;
  list(directory: string): DirectoryEntry[];
  read(path: string, range?: { readonly offset: number; readonly length: number }): Uint8Array;
  /** Without an offset, the bytes replace the file. */
  write(path: string, bytes: Uint8Array, offset?: number | 'end'): void;
  /** Its parent exists. */
  makeDirectory(path: string): void;
  /** A file, a link or an empty directory. */
  remove(path: string): void;
  /** A file, or a link to a directory. */
  copy(source: string, target: string): void;
  /** The target is absent, or both are files. */
  move(source: string, target: string): void;
}

/** Gives the files that one attempt at a query works on. */
export const fileSystems = new ExtensionPoint<(dynamic: DynamicContext) => FileSystem>();
