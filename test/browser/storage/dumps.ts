/** Dumps of IndexedDB databases, as JSON. */
import { readFileSync } from 'node:fs';
import { gunzipSync } from 'node:zlib';

export function fixture(name: string): string {
  return gunzipSync(readFileSync(new URL(`${name}.json.gz`, import.meta.url))).toString();
}

/** To be run in a page. */
export async function loadDump({ name, dump }: { name: string; dump: string }): Promise<void> {
  const decode = (_: string, value: any) =>
    value?.base64 === undefined
      ? value
      : Uint8Array.from(atob(value.base64), (character) => character.charCodeAt(0)).buffer;
  const { version, stores } = JSON.parse(dump, decode);
  const request = indexedDB.open(name, version);
  request.onupgradeneeded = () => {
    for (const { name, keyPath, indexes = [], records } of stores) {
      const objects = request.result.createObjectStore(name, { keyPath });
      for (const index of indexes) objects.createIndex(index.name, index.keyPath, index);
      for (const [key, value] of records) objects.put(value, keyPath ? undefined : key);
    }
  };
  await new Promise((resolve) => (request.onsuccess = resolve));
  request.result.close();
}

/** To be run in a page. */
export async function takeDump(name: string): Promise<string> {
  const result = <T>(request: IDBRequest<T>) =>
    new Promise<T>((resolve) => (request.onsuccess = () => resolve(request.result)));
  const database = await result(indexedDB.open(name));
  const stores = [];
  for (const name of Array.from(database.objectStoreNames)) {
    const objects = database.transaction(name).objectStore(name);
    const indexes = Array.from(objects.indexNames, (name) => {
      const { keyPath, unique } = objects.index(name);
      return { name, keyPath, unique };
    });
    const [keys, values] = await Promise.all([
      result(objects.getAllKeys()),
      result(objects.getAll()),
      new Promise((resolve) => (objects.transaction.oncomplete = resolve)),
    ]);
    const records = keys.map((key, index) => [key, values[index]]);
    stores.push({ name, keyPath: objects.keyPath, indexes, records });
  }
  database.close();
  return JSON.stringify({ version: database.version, stores }, (_, value) => {
    if (!(value instanceof ArrayBuffer)) return value;
    const characters = Array.from(new Uint8Array(value), (byte) => String.fromCharCode(byte));
    return { base64: btoa(characters.join('')) };
  });
}
