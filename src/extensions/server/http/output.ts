/** A query's result as the body of a response. */
import {
  Binary,
  encodeText,
  joinBytes,
  lengthOf,
  serialize,
  toArray,
  type Header,
  type Parameters,
  type Sequence,
} from '../../../interface/index.js';
import { checkedHeader, type WebResponse } from './messages.js';

const MEDIA_TYPES: Readonly<Record<string, string | undefined>> = {
  html: 'text/html',
  xhtml: 'text/html',
  json: 'application/json',
  text: 'text/plain',
  csv: 'text/plain',
};

const isOn = (flag: string | undefined): boolean => /^(yes|true|1)$/.test(flag ?? '');

export function resultResponse(value: Sequence, parameters: Parameters): WebResponse {
  return { status: 200, headers: [contentTypeFor(parameters)], body: bodyOf(value, parameters) };
}

export function contentTypeFor(parameters: Parameters, usual = 'application/xml'): Header {
  const type = parameters.get('media-type') || MEDIA_TYPES[parameters.get('method') ?? ''] || usual;
  const isText = /^text\/|xml|json|javascript|xquery/.test(type) && !/charset=/i.test(type);
  const charset = isText ? `; charset=${parameters.get('encoding') ?? 'UTF-8'}` : '';
  return checkedHeader('Content-Type', type + charset);
}

/** BaseX's own method writes binary items as their bytes, which no string could hold. */
export function bodyOf(value: Sequence, parameters: Parameters): string | Uint8Array {
  const isRaw =
    (parameters.get('method') ?? 'basex') === 'basex' && isOn(parameters.get('binary') ?? 'yes');
  const items = isRaw && lengthOf(value) > 0 ? toArray(value) : [];
  if (!items.some((item) => item instanceof Binary)) {
    return encoded(serialize(value, parameters), parameters);
  }
  const encoding = parameters.get('encoding');
  const separator = encodeText(parameters.get('item-separator') ?? '\n', encoding);
  const parts = items.flatMap((item) => [
    separator,
    item instanceof Binary ? item.bytes : encodeText(serialize(item, parameters), encoding),
  ]);
  return joinBytes(parts.slice(1));
}

export function encoded(text: string, parameters: Parameters): string | Uint8Array {
  const encoding = parameters.get('encoding') ?? 'utf-8';
  const hasMark = /^utf-?16$/i.test(encoding) || isOn(parameters.get('byte-order-mark'));
  const marked = hasMark && /^utf/i.test(encoding) ? text.replace(/^\ufeff?/, '\ufeff') : text;
  return /^utf-?8$/i.test(encoding) ? marked : encodeText(marked, encoding);
}
