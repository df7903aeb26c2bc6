import { crc32, type DynamicContext } from '../../../interface/index.js';
import type { DirectoryEntry, FileStatus, FileSystem, PathRules } from './file-system.js';

/** The journal keeps what was read until the query ends, so later files are read anew. */
const MOST_REMEMBERED_BYTES = 64 * 2 ** 20;

/** A disk for one attempt at a query, which sees what earlier ones saw and repeats no change. */
export class JournaledDisk implements FileSystem {
  readonly #disk: FileSystem;
  readonly #dynamic: DynamicContext;
  #rememberedBytes = 0;

  constructor(disk: FileSystem, dynamic: DynamicContext) {
    this.#disk = disk;
    this.#dynamic = dynamic;
  }

  get paths(): PathRules {
    return this.#disk.paths;
  }

  status(path: string): FileStatus | undefined {
    return this.#look(['status', path], () => this.#disk.status(path));
  }

  isLink(path: string): boolean {
    return this.#look(['link', path], () => this.#disk.isLink(path));
  }

  realPath(path: string): string {
    return this.#look(['real', path], () => this.#disk.realPath(path));
  }

  list(directory: string): DirectoryEntry[] {
    return this.#look(['list', directory], () => this.#disk.list(directory));
  }

  read(path: string, range?: { offset: number; length: number }): Uint8Array {
    this.#requirePermission();
    const read = (): Uint8Array => this.#disk.read(path, range);
    if (this.#rememberedBytes > MOST_REMEMBERED_BYTES) return read();
    const bytes = this.#look(['read', path, range], read);
    this.#rememberedBytes += bytes.length;
    return bytes;
  }

  write(path: string, bytes: Uint8Array, offset?: number | 'end'): void {
    const description = ['write', path, offset, bytes.length, crc32(bytes)];
    this.#change(description, () => this.#disk.write(path, bytes, offset));
  }

  makeDirectory(path: string): void {
    this.#change(['directory', path], () => this.#disk.makeDirectory(path));
  }

  remove(path: string): void {
    this.#change(['remove', path], () => this.#disk.remove(path));
  }

  copy(source: string, target: string): void {
    this.#change(['copy', source, target], () => this.#disk.copy(source, target));
  }

  move(source: string, target: string): void {
    this.#change(['move', source, target], () => this.#disk.move(source, target));
  }

  #look<T>(description: readonly unknown[], action: () => T): T {
    this.#requirePermission();
    return this.#dynamic.journal.recall(`file ${JSON.stringify(description)}`, action);
  }

  #change(description: readonly unknown[], action: () => void): void {
    this.#requirePermission();
    this.#dynamic.journal.once(`file ${JSON.stringify(description)}`, action);
  }

  #requirePermission(): void {
    this.#dynamic.access.requireOn(undefined, 'create', "Using the machine's files");
  }
}
