import { childElements, parseXmlDocument, type XNode } from '../../../interface/index.js';
import { HttpError } from '../http/errors.js';
import { XML_TYPE, type WebRequest, type WebResponse } from '../http/messages.js';

export const DAV = 'DAV:';

const LARGEST_BODY = 2 ** 20;

/** The root of the request's body, which must be this element; `undefined` without a body. */
export function bodyElement({ body }: WebRequest, local: string): XNode | undefined {
  if (!body?.length) return undefined;
  if (body.length > LARGEST_BODY) {
    throw new HttpError(413, `This request's body has at most ${LARGEST_BODY} bytes.`);
  }
  const root = davChild(parseXmlDocument(body, { strict: true }), local);
  if (!root) throw new HttpError(400, `The body must be a <${local}> in the namespace ${DAV}.`);
  return root;
}

export function davChild(parent: XNode | undefined, local: string): XNode | undefined {
  return childElements(parent).find(({ name }) => name.local === local && name.uri === DAV);
}

export function davResponse(status: number, root: string, content: string): WebResponse {
  const body = `<?xml version="1.0" encoding="UTF-8"?>\n<D:${root} xmlns:D="DAV:">${content}</D:${root}>\n`;
  return { status, headers: [['Content-Type', XML_TYPE]], body };
}

/** Throws unless it is one of those `allowed`. */
export function depthOf({ headers }: WebRequest, allowed: readonly string[]): number {
  const depth = headers.depth?.trim().toLowerCase() ?? 'infinity';
  if (!allowed.includes(depth))
    throw new HttpError(400, `The depth must be ${allowed.join(' or ')}.`);
  return depth === 'infinity' ? Infinity : Number(depth);
}
