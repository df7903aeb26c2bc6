/** Says why an input became a binary resource, where its owner may well expect a document. */
import { latin1 } from './common/bytes.js';
import { formatByName, type Head } from './detect.js';

/** How the packed formats that Xylite does not read start, with a character for each byte. */
const OTHER_PACKERS = [
  ['xz', '\xfd7zXZ\0'],
  ['Zstandard', '\x28\xb5\x2f\xfd'],
  ['7-Zip', '7z\xbc\xaf\x27\x1c'],
  ['RAR', 'Rar!\x1a\x07'],
  ['LZ4', '\x04\x22\x4d\x18'],
  ['lzip', 'LZIP\x01'],
  ['LZMA', '\x5d\0\0\x80\0'],
  ['compress', '\x1f\x9d\x90'],
] as const;

const SAMPLE_LENGTH = 1024;

function startOf({ content }: Head): string {
  if (typeof content === 'string') return content.slice(0, SAMPLE_LENGTH);
  return latin1(content.subarray(0, SAMPLE_LENGTH));
}

export function packerAdvice(head: Head): string | undefined {
  const start = startOf(head);
  const [packer] = OTHER_PACKERS.find(([, magic]) => start.startsWith(magic)) ?? [];
  return (
    packer &&
    `The file is packed with ${packer}, which no option unpacks. ` +
      'Unpack it first, or pack it with zip, gzip or bzip2.'
  );
}

export function binaryWarning(head: Head, path: string): string | undefined {
  const advice = packerAdvice(head);
  if (advice) return `Stored as binary, and not parsed. ${advice}`;
  const start = startOf(head);
  const isMarkup = /^\s*<[\w!?]/.test(start);
  const isText = /\S/.test(start) && !/[^\s!-\uffff]|^%PDF/.test(start);
  if (formatByName(path) === 'binary' || !(isMarkup || isText)) return undefined;
  return 'Stored as binary, and not parsed, as its format is unknown. The option format parses it.';
}

export function entityFileWarning(cause: Error): string {
  return `Stored as binary, as it is part of another document and none itself: ${cause.message}`;
}
