import {
  base64Of,
  booleanOption,
  checkLength,
  contextual,
  DateTime,
  decodeString,
  optionsAt,
  optionValue,
  readOptions,
  stringOption,
  XMap,
  XyliteError,
  type Builtin,
  type Call,
  type Integer,
  type Item,
} from '../../../interface/index.js';
import type { FileStatus } from '../system/file-system.js';
import { filesOf, READS } from '../system/files.js';
import { CODING_ERRORS } from './file-bytes.js';

const TEXT_OPTIONS = { encoding: stringOption, fallback: booleanOption };

function statusOf(call: Call, path: string): FileStatus | undefined {
  const files = filesOf(call);
  return files.system.status(files.locate(path));
}

function sizeOf(call: Call, given: string, recursive: boolean | undefined): number {
  const files = filesOf(call);
  const path = files.locate(given);
  const { kind, size } = files.existing(path);
  if (kind !== 'directory') return size;
  let total = 0;
  for (const entry of recursive ? files.walk(path) : []) {
    if (!entry.isDirectory) total += files.system.status(entry.path)?.size ?? 0;
  }
  return total;
}

function readBinary(call: Call, given: string, start?: Integer, count?: Integer): Uint8Array {
  const files = filesOf(call);
  const path = files.locate(given);
  if (start === undefined && count === undefined) return files.read(path);
  const { size } = files.readable(path);
  const offset = Number(start ?? 0);
  const length = Number(count ?? size - offset);
  if (offset >= 0 && length >= 0 && offset + length <= size) {
    return files.system.read(path, { offset, length });
  }
  const range = count === undefined ? `offset ${offset}` : `${count} bytes at offset ${offset}`;
  throw new XyliteError('file:out-of-range', `'${path}' has ${size} bytes, and so no ${range}.`);
}

/** `given` is an encoding, or as in File 4.0 a map of options. */
function readText(call: Call, path: string, given: Item | undefined, fallback = false): string {
  const map = given instanceof XMap || given === undefined ? given : XMap.of('encoding', given);
  const options = readOptions(map, TEXT_OPTIONS, { owner: 'file:read-text', standard: true });
  const isLenient =
    fallback || options.fallback || optionValue(optionsAt(call), 'checkstrings') === false;
  return decodeString(readBinary(call, path), options.encoding, CODING_ERRORS, isLenient);
}

/** The lines count from 1, as the items of `fn:subsequence` do. */
function linesOf(text: string, first: Integer = 1, count?: Integer): string[] {
  const lines = text.split(/\r\n?|\n/);
  if (lines.at(-1) === '') lines.pop();
  checkLength(lines.length);
  const start = Number(first) - 1;
  return lines.slice(Math.max(start, 0), Math.max(start + Number(count ?? Infinity), 0));
}

export const readingFunctions: Builtin[] = [
  contextual(
    'file:exists($path as xs:string) as xs:boolean',
    (call, path) => statusOf(call, path) !== undefined,
    READS,
  ),
  contextual(
    'file:is-dir($path as xs:string) as xs:boolean',
    (call, path) => statusOf(call, path)?.kind === 'directory',
    READS,
  ),
  contextual(
    'file:is-file($path as xs:string) as xs:boolean',
    (call, path) => statusOf(call, path)?.kind === 'file',
    READS,
  ),
  contextual(
    'file:last-modified($path as xs:string) as xs:dateTime',
    (call, path) => {
      const files = filesOf(call);
      return DateTime.fromEpoch(files.existing(files.locate(path)).modified, 0);
    },
    READS,
  ),
  contextual(
    'file:size($path as xs:string, $recursive? as xs:boolean?) as xs:integer',
    sizeOf,
    READS,
  ),
  contextual(
    'file:read-binary($file as xs:string, $offset? as xs:integer?, $length? as xs:integer?) as xs:base64Binary',
    (call, path, offset, length) => base64Of(readBinary(call, path, offset, length)),
    READS,
  ),
  contextual(
    'file:read-text($file as xs:string, $options? as item()?, $fallback? as xs:boolean?) as xs:string',
    readText,
    READS,
  ),
  contextual(
    'file:read-text-lines($file as xs:string, $options? as item()?, $fallback? as xs:boolean?, $offset? as xs:integer?, $length? as xs:integer?) as xs:string*',
    (call, path, options, fallback, offset, length) =>
      linesOf(readText(call, path, options, fallback), offset, length),
    READS,
  ),
];
