/** What the client needs from the page that it runs on, all looked up on first use. */
import { badArgument } from './arguments.js';

/** The address that relative ones resolve against. Node has none. */
export function baseUrl(): string | undefined {
  return globalThis.document?.baseURI ?? globalThis.location?.href;
}

/** Relative addresses mean nothing in an inlined worker, so they are resolved here. */
export function absoluteUrl(address: string | URL): string {
  try {
    return new URL(address, baseUrl()).href;
  } catch {
    throw badArgument(`"${String(address)}" is not a valid URL.`);
  }
}

/** Calls the app. Its exception is reported as uncaught, and does not disturb the store. */
export function notify<Value>(listener: (value: Value) => void, value: Value): void {
  try {
    listener(value);
  } catch (error) {
    (globalThis.reportError ?? console.error)(error);
  }
}

/** Node has no `Worker`; Bun and Deno have one, but no IndexedDB. */
export function isServer(): boolean {
  const { process } = globalThis as { process?: { versions?: { node?: string } } };
  return !!process?.versions?.node && !('Worker' in globalThis && 'indexedDB' in globalThis);
}
