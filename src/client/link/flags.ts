/**
 * A flag is a bit that the page can set and a busy worker can read. Such a worker gets no
 * messages, and shared memory needs headers that few hosts send. But it can request a `blob:`
 * address synchronously, and that fails once the page has revoked the address.
 */
import { isWebKit } from '../../errors/browser-engine.js';

const SEPARATOR = ' ';

/**
 * In WebKit an address that is revoked while it is being requested goes on working. So there a flag
 * has two, of which only one can be in use at that moment.
 */
export function createFlag(): string {
  const addresses = Array.from({ length: isWebKit() ? 2 : 1 }, () =>
    URL.createObjectURL(new Blob([])),
  );
  return addresses.join(SEPARATOR);
}

/** Also frees the flag, so every flag is raised in the end. */
export function raiseFlag(flag: string): void {
  for (const address of flag.split(SEPARATOR)) URL.revokeObjectURL(address);
}

/** Takes a few milliseconds. Under a CSP whose `connect-src` lacks `blob:`, all flags look raised. */
export function looksRaised(flag: string): boolean {
  return flag.split(SEPARATOR).some(isGone);
}

function isGone(address: string): boolean {
  try {
    const request = new XMLHttpRequest();
    request.open('GET', address, false);
    request.send();
    return request.status !== 200;
  } catch {
    return true;
  }
}
