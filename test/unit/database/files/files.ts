import type { Store } from '../../../../src/index.js';

export async function bytesOf(blob: Promise<Blob | undefined>): Promise<Uint8Array> {
  return new Uint8Array(await ((await blob) as Blob).arrayBuffer());
}

/** With its byte order mark, which `text()` would drop. */
export async function textOf(blob: Promise<Blob | undefined>): Promise<string> {
  return Buffer.from(await bytesOf(blob)).toString();
}

/** The file after it has been stored and updated. */
export async function edited(
  store: Store,
  path: string,
  content: string | Uint8Array,
  update: string,
  options = {},
) {
  const db = store.db('edited');
  await db.put(path, content, options);
  await db.query(update);
  return textOf(db.file(path));
}
