import { encodeText, headerValue, parseHeaders, tick } from '../../../interface/index.js';
import { HttpError } from './errors.js';
import { parseMediaType, type MediaType } from './media-types.js';

const MOST_PARTS = 10_000;
const LONGEST_HEAD = 16_384;
const [CARRIAGE_RETURN, LINE_FEED, HYPHEN] = [0x0d, 0x0a, 0x2d];

export interface Part {
  readonly type: MediaType;
  readonly name: string | undefined;
  readonly fileName: string | undefined;
  readonly bytes: Uint8Array;
}

/** The parts of a `multipart` body. */
export function splitParts(body: Uint8Array, { parameters }: MediaType): Part[] {
  const boundary = parameters.get('boundary');
  if (!boundary) throw new HttpError(400, 'The multipart type names no boundary.');
  const delimiter = encodeText(`--${boundary}`);
  const parts: Part[] = [];
  for (let at = findDelimiter(body, delimiter, 0); at >= 0;) {
    if (body[at + delimiter.length] === HYPHEN) return parts;
    const start = body.indexOf(LINE_FEED, at) + 1;
    at = start > 0 ? findDelimiter(body, delimiter, start) : -1;
    const end = at - (body[at - 2] === CARRIAGE_RETURN ? 2 : 1);
    if (at >= 0 && parts.push(readPart(body.subarray(start, end))) > MOST_PARTS) {
      throw new HttpError(413, `The body has over ${MOST_PARTS} parts.`);
    }
  }
  throw new HttpError(400, 'The multipart body ends before its closing boundary.');
}

/** A delimiter is a line of its own, or has two more hyphens. `from` is the start of a line. */
function findDelimiter(body: Uint8Array, delimiter: Uint8Array, from: number): number {
  let line = from;
  do {
    tick();
    if (body[line] === HYPHEN && delimiter.every((byte, index) => body[line + index] === byte)) {
      const after = line + delimiter.length;
      if (body[after] <= 0x20 || (body[after] === HYPHEN && body[after + 1] === HYPHEN))
        return line;
    }
    line = body.indexOf(LINE_FEED, line) + 1;
  } while (line > 0);
  return -1;
}

function readPart(bytes: Uint8Array): Part {
  let headLength = 0;
  for (let isBlank = false; !isBlank && headLength < bytes.length;) {
    const next = bytes.indexOf(LINE_FEED, headLength) + 1 || bytes.length;
    isBlank = next - headLength <= 2;
    headLength = next;
    if (headLength > LONGEST_HEAD) throw new HttpError(400, 'The headers of a part are too long.');
  }
  const headers = parseHeaders(new TextDecoder().decode(bytes.subarray(0, headLength)));
  const { parameters } = parseMediaType(headerValue(headers, 'content-disposition') ?? '');
  return {
    type: parseMediaType(headerValue(headers, 'content-type') ?? 'text/plain'),
    name: parameters.get('name'),
    fileName: parameters.get('filename'),
    bytes: bytes.subarray(headLength),
  };
}
