import { ExtensionPoint } from '../../registry/extension-point.js';
import type { XNode } from '../../xdm/node.js';

export interface HtmlSupport {
  /** The characters of a reference such as `&nbsp;`, or the reference itself if HTML has none. */
  decodeReference(reference: string): string;
  parse(content: Uint8Array): XNode;
}

export const htmlSupport = new ExtensionPoint<HtmlSupport>();
