/** Chooses the merge for a format. */
import type { ContentOptions } from '../../client/api.js';
import { decode, decodeXml, encode } from '../common/bytes.js';
import { mergeLines, mergeWords } from './text.js';
import { attempt, isSameXml, mergeXml } from './xml.js';

type Format = ContentOptions['format'];

/** Lines added at one place would give JSON two values for a key, and HTML two half elements. */
const TEXT_MERGES: Partial<Record<Format & string, typeof mergeLines>> = {
  csv: mergeLines,
  tsv: mergeLines,
  jsonl: mergeLines,
  text: mergeLines,
  json: mergeWords,
  jsonml: mergeWords,
  html: mergeWords,
};

export function isMergeable(format: Format): boolean {
  return format !== 'binary' && format !== 'value';
}

/** Gives `undefined` if the versions conflict. */
export function mergeFiles(
  format: Format,
  ...versions: [base: Uint8Array, ours: Uint8Array, theirs: Uint8Array]
): string | Uint8Array | undefined {
  const [base, ours, theirs] = versions.map(format === 'xml' ? decodeXml : decode);
  if (base === undefined || ours === undefined || theirs === undefined) return undefined;
  if (format === 'xml') return mergeXml(base, ours, theirs);
  const [first, second] = [ours, theirs].sort();
  const merged = attempt(() => format && TEXT_MERGES[format]?.(base, first, second));
  return merged === undefined ? undefined : encode(merged);
}

/** Whether two files differ at most in the spelling of XML. */
export function isSameFile(format: Format, left: string | Uint8Array, right: Uint8Array): boolean {
  if (format !== 'xml') {
    const bytes = typeof left === 'string' ? encode(left) : left;
    return bytes.length === right.length && bytes.every((byte, index) => byte === right[index]);
  }
  const [first, second] = [typeof left === 'string' ? left : decodeXml(left), decodeXml(right)];
  if (first === undefined || second === undefined) return isSameFile('binary', left, right);
  return isSameXml(first, second);
}
