/**
 * A flag is a bit that the page can set and a busy worker can read. Such a worker gets no
 * messages, and shared memory needs headers that few hosts send. But it can request a `blob:`
 * address synchronously, and that fails once the page has revoked the address.
 */

export function createFlag(): string {
  return URL.createObjectURL(new Blob([]));
}

/** Also frees the flag, so every flag is raised in the end. */
export function raiseFlag(flag: string): void {
  URL.revokeObjectURL(flag);
}

/** Takes a few milliseconds. Under a CSP whose `connect-src` lacks `blob:`, all flags look raised. */
export function looksRaised(flag: string): boolean {
  try {
    const request = new XMLHttpRequest();
    request.open('GET', flag, false);
    request.send();
    return request.status !== 200;
  } catch {
    return true;
  }
}
