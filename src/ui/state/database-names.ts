import type { Store } from '../../index.js';
import { baseName } from '../files/transfer.js';

/** A valid database name for a file, a folder or an address. */
export function databaseNameFor(path: string): string {
  const stem = baseName(path).replace(/(\.\w+)+$/, '');
  return (
    stem
      .replace(/[^\p{L}\p{N}_-]+/gu, '-')
      .replace(/^-|-$/g, '')
      .slice(0, 60) || 'data'
  );
}

/** `wanted`, with a number added if a database has that name. */
export async function freeDatabaseName(store: Store, wanted: string): Promise<string> {
  const taken = new Set((await store.databases()).map(({ name }) => name));
  let name = wanted;
  for (let number = 2; taken.has(name); number++) name = `${wanted}-${number}`;
  return name;
}

/** The name of the file at an address. */
export function fileNameOf({ pathname, protocol }: URL): string {
  const name = (protocol.startsWith('http') && baseName(pathname)) || 'document.xml';
  try {
    return decodeURIComponent(name);
  } catch {
    return name;
  }
}
