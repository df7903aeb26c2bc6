import type { QName } from '../../xdm/atomic/atomic.js';

/** A name for a message. */
export function showName(name: QName): string {
  return name.prefix === '' && name.uri !== '' ? name.expanded : String(name);
}
