import { encodeText, type SystemDatabase } from '../../../interface/index.js';

export const FOLDER = 'webdav';

/** A file's bytes stay the same object until it changes, so it is parsed once. */
const parsed = new WeakMap<Uint8Array, unknown>();

export function readJson<T>(files: SystemDatabase, name: string): Readonly<T> | undefined {
  const bytes = files.read(FOLDER, name);
  if (!bytes) return undefined;
  if (!parsed.has(bytes)) parsed.set(bytes, JSON.parse(new TextDecoder().decode(bytes)));
  return parsed.get(bytes) as T;
}

/** An empty list is no file. */
export function encodeList(list: readonly unknown[]): Uint8Array | undefined {
  return list.length > 0 ? encodeText(JSON.stringify(list)) : undefined;
}
