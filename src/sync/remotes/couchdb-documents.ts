/** A resource as a CouchDB document. Other versions of sync read it, so its meaning never changes. */
import type { ContentOptions } from '../../client/api.js';
import { decode, encode, fromBase64, toBase64 } from '../common/bytes.js';
import type { RemoteFile, RemoteWrite } from '../common/remote.js';

export interface CouchDocument {
  readonly _id: string;
  readonly _rev?: string;
  readonly _deleted?: boolean;
  readonly _conflicts?: string[];
  readonly _attachments?: { readonly content?: { content_type: string; data: string } };
  /** The options that read the content. A document without them is another program's. */
  readonly xylite?: ContentOptions;
  readonly text?: string;
  readonly base64?: string;
}

/** A document may have 8 MB, and an attachment any size. Small attachments are slow. */
const LARGEST_INLINE = 1 << 20;

/** CouchDB keeps ids that start with `_` to itself, and no path starts with a slash. */
export function idOf(path: string): string {
  return path.startsWith('_') ? `/${path}` : path;
}

export function pathOf(id: string): string {
  return id.startsWith('/_') ? id.slice(1) : id;
}

export function documentOf({ path, bytes, ifVersion, options = {} }: RemoteWrite): CouchDocument {
  const head = { _id: idOf(path), _rev: ifVersion ?? undefined };
  if (!bytes) return { ...head, _deleted: true };
  if (bytes.length > LARGEST_INLINE) {
    const content = { content_type: 'application/octet-stream', data: toBase64(bytes) };
    return { ...head, xylite: options, _attachments: { content } };
  }
  // JSON spells a control character in six.
  const text = bytes.includes(0) ? undefined : decode(bytes);
  return {
    ...head,
    xylite: options,
    ...(text === undefined ? { base64: toBase64(bytes) } : { text }),
  };
}

export function fileOf(document: CouchDocument | null | undefined): RemoteFile | undefined {
  if (!document?.xylite || !document._rev || document._deleted) return undefined;
  const { text, base64 = document._attachments?.content?.data ?? '' } = document;
  const bytes = typeof text === 'string' ? encode(text) : fromBase64(base64);
  return { bytes, version: document._rev, options: document.xylite };
}
