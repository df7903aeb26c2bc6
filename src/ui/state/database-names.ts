import type { Store } from '../../index.js';
import { baseName } from '../files/paths.js';

const LONGEST_NAME = 60;

/** A valid database name for a file, a folder or an address. */
export function databaseNameFor(path: string): string {
  const stem = baseName(path).replace(/(\.\w+)+$/, '');
  const dashed = stem.replace(/[^\p{L}\p{N}_-]+/gu, '-').replace(/^-|-$/g, '');
  return dashed.slice(0, LONGEST_NAME) || 'data';
}

export async function databaseNames(store: Store): Promise<string[]> {
  return (await store.databases()).map(({ name }) => name);
}

export async function hasDatabase(store: Store, name: string): Promise<boolean> {
  return (await databaseNames(store)).includes(name);
}

/** `wanted`, with a number added if a database has that name. */
export async function freeDatabaseName(store: Store, wanted: string): Promise<string> {
  const taken = new Set(await databaseNames(store));
  let name = wanted;
  for (let number = 2; taken.has(name); number++) name = `${wanted}-${number}`;
  return name;
}
