/** ETags, conditional requests and ranges. */
import type { Header } from '../../../interface/index.js';
import { HttpError } from './errors.js';
import { withHeaders, type WebRequest, type WebResponse } from './messages.js';

/** Of something that exists. */
export interface State {
  readonly version: string;
  readonly modified?: number;
}

export function entityTag({ version }: State): string {
  return `"${version}"`;
}

export function stateHeaders(state: State): Header[] {
  const headers: Header[] = [['ETag', entityTag(state)]];
  if (state.modified) headers.push(['Last-Modified', new Date(state.modified).toUTCString()]);
  return headers;
}

function lists(header: string, state: State | undefined, weakToo: boolean): boolean {
  if (!state || header.trim() === '*') return state !== undefined;
  const tags = header.split(',').map((tag) => tag.trim());
  return tags.includes(entityTag(state)) || (weakToo && tags.includes(`W/${entityTag(state)}`));
}

function isNewer({ modified = 0 }: State, date = ''): boolean {
  return Math.floor(modified / 1000) * 1000 > Date.parse(date);
}

/** Throws 412, or 304 for a reading. To be called in the job that then reads or writes. */
export function checkConditions({ method, headers }: WebRequest, state: State | undefined): void {
  const { 'if-match': match, 'if-none-match': noneMatch } = headers;
  const hasChanged =
    match === undefined
      ? state && isNewer(state, headers['if-unmodified-since'])
      : !lists(match, state, false);
  if (hasChanged) throw new HttpError(412, 'It has changed since it was read, or is gone.');
  // `If-Modified-Since` is not asked, as it cannot tell two changes in one second apart.
  if (!state || noneMatch === undefined || !lists(noneMatch, state, true)) return;
  if (method === 'GET' || method === 'HEAD') throw new HttpError(304, '', stateHeaders(state));
  throw new HttpError(412, 'It exists already.');
}

/** A stored file, or the one range of it that the request asks for. */
export function fileResponse(
  { headers }: WebRequest,
  state: State,
  contentType: Header,
  body: Uint8Array,
): WebResponse {
  const whole: WebResponse = {
    status: 200,
    headers: [contentType, ...stateHeaders(state), ['Accept-Ranges', 'bytes']],
    body,
  };
  const [, first, last] = /^bytes=(\d*)-(\d*)$/.exec(headers.range ?? '') ?? [];
  const isSameFile = (headers['if-range'] ?? entityTag(state)) === entityTag(state);
  if ((!first && !last) || !isSameFile) return whole;
  const { length } = body;
  const start = first ? Number(first) : Math.max(0, length - Number(last));
  const end = first && last ? Math.min(Number(last) + 1, length) : length;
  if (start >= end) {
    throw new HttpError(416, 'The file has no such range.', [
      ['Content-Range', `bytes */${length}`],
    ]);
  }
  return withHeaders({ ...whole, status: 206, body: body.subarray(start, end) }, [
    ['Content-Range', `bytes ${start}-${end - 1}/${length}`],
  ]);
}
