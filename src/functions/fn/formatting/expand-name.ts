import { QName } from '../../../xdm/atomic/atomic.js';
import { isNCName, splitQName, trimWhitespace } from '../../../xdm/atomic/lexical.js';

/** Reads `local`, `prefix:local` or `Q{uri}local`; `undefined` if invalid or not declared. */
export function expandName(
  text: string,
  namespaces: ReadonlyMap<string, string>,
): QName | undefined {
  const trimmed = trimWhitespace(text);
  const braced = /^Q\{([^{}]*)\}(.*)$/.exec(trimmed);
  if (braced)
    return isNCName(braced[2]) ? new QName(trimWhitespace(braced[1]), braced[2]) : undefined;
  const name = splitQName(trimmed);
  if (name === undefined) return undefined;
  const uri = name.prefix === '' ? '' : namespaces.get(name.prefix);
  return uri === undefined ? undefined : new QName(uri, name.local, name.prefix);
}
