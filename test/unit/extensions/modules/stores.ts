import { onTestFinished } from 'vitest';
import { open, type Extension } from '../../../../src/index.js';

/** `app:pause()` makes a query wait, and so start again. */
export const PAUSING_MODULE = `data:text/javascript,${encodeURIComponent(
  'export const pause = () => new Promise((resume) => setTimeout(resume));',
)}`;
export const PAUSE = 'Q{urn:app}pause()';

export async function storeWith(...extensions: Extension[]) {
  const store = await open({ extensions });
  onTestFinished(() => store.close());
  await store.registerModule('urn:app', PAUSING_MODULE);
  return store;
}

/** The serialized result, or the error's code. */
export function answerOf(store, query: string, options = {}): Promise<string> {
  return store.serialize(query, options).catch((error) => error.code);
}
