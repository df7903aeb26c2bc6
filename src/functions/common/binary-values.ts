/** What the modules on binary data share: conversion between bytes, items and text. */
import { XyliteError } from '../../errors/xylite-error.js';
import { byteOrderMark, decodeText } from '../../formats/common/decode.js';
import { encodeText } from '../../formats/common/encode.js';
import { createDecoder, encodingName } from '../../formats/common/encodings.js';
import {
  describeIllegalCharacter,
  withLegalCharacters,
} from '../../formats/common/xml-characters.js';
import type { Atomic } from '../../xdm/atomic/atomic.js';
import { Binary } from '../../xdm/atomic/binary.js';
import { textOf } from '../../xdm/atomic/compare.js';
import { xs } from '../../xdm/atomic/types.js';
import { describeValue } from '../../xdm/atomize.js';

const REPLACEMENT_CHARACTER = '\uFFFD';

/** Each module has its own error codes for the same two faults. */
export interface CodingErrors {
  readonly unknownEncoding: string;
  readonly conversion: string;
}

export function base64Of(bytes: Uint8Array): Binary {
  return new Binary(xs.base64Binary, bytes);
}

/** The bytes of either binary type. */
export function binaryBytes(value: Atomic): Uint8Array {
  if (value instanceof Binary) return value.bytes;
  throw new XyliteError('XPTY0004', `Expected binary data, but got ${describeValue(value)}.`);
}

/** The bytes of a binary, or of a string in UTF-8. */
export function bytesOf(value: Atomic): Uint8Array {
  if (value instanceof Binary) return value.bytes;
  const text = textOf(value);
  if (text !== undefined) return encodeText(text);
  throw new XyliteError(
    'XPTY0004',
    `Expected a string or binary data, but got ${describeValue(value)}.`,
  );
}

function withCodes<Result>(codes: CodingErrors, convert: () => Result): Result {
  try {
    return convert();
  } catch (error) {
    if (!(error instanceof XyliteError) || !error.code.endsWith('encoding')) throw error;
    const code = error.code === 'xylite:encoding' ? codes.conversion : codes.unknownEncoding;
    throw new XyliteError(code, error.message);
  }
}

export function encodeString(
  text: string,
  encoding: string | undefined,
  codes: CodingErrors,
): Uint8Array {
  return withCodes(codes, () => {
    // As in Java, UTF-16 without a stated byte order gets a mark.
    const marked = encoding !== undefined && text !== '' && encodingName(encoding) === 'utf-16';
    return marked ? encodeText(`\uFEFF${text}`, 'utf-16be') : encodeText(text, encoding);
  });
}

/** If `lenient`, U+FFFD stands for invalid bytes and for characters that XML does not allow. */
export function decodeString(
  bytes: Uint8Array,
  encoding: string | undefined,
  codes: CodingErrors,
  lenient = false,
): string {
  const text = withCodes(codes, () => {
    const name = encodingName(encoding ?? 'utf-8');
    return lenient ? decodeLeniently(bytes, name) : decodeText(bytes, name);
  });
  if (lenient) return withLegalCharacters(text);
  const character = describeIllegalCharacter(text);
  if (character === undefined) return text;
  throw new XyliteError(codes.conversion, `The data holds ${character}, which no string may.`);
}

function decodeLeniently(bytes: Uint8Array, given: string): string {
  const mark = byteOrderMark(bytes);
  const encoding = mark?.encoding ?? given;
  const content = bytes.subarray(mark?.length ?? 0);
  const { text, valid } = createDecoder(encoding)(content, true);
  if (valid) return text;
  if (!/^(us-ascii|windows-1252|utf-32.*)$/.test(encoding)) {
    return new TextDecoder(encoding === 'utf-16' ? 'utf-16be' : encoding).decode(content);
  }
  // The platform does not read these rightly, but their characters all have one width.
  const width = encoding.startsWith('utf-32') ? 4 : 1;
  let result = '';
  for (let start = 0; start < content.length; start += width) {
    const character = createDecoder(encoding)(content.subarray(start, start + width), true);
    result += character.valid ? character.text : REPLACEMENT_CHARACTER;
  }
  return result;
}
