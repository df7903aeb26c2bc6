import { serializeNode } from '../formats/serialize/serialize.js';
import type { XNode } from '../xdm/node.js';
import { toDom } from './dom.js';
import { heldBy, hold } from './handles.js';
import { attributesOf, shadow, textOf } from './markup-parts.js';
import { kindOf, type XmlNodeKind } from './node-text.js';

/** A node. Passed to another query, it is the same node, in its place in its document. */
export class XmlNode {
  readonly kind: XmlNodeKind;
  /** As it is written, with its prefix. Empty for a node without a name. */
  readonly name: string;
  /** The namespace of an attribute, which its `xml` does not show. */
  declare readonly namespaceUri?: string;
  /** Its markup when the result was converted. A document from `parseXml` gives the current one. */
  declare readonly xml: string;

  /** @internal */
  constructor(node: XNode, markup: 'current' | 'fixed') {
    hold(this, node);
    this.kind = kindOf(node);
    this.name = node.name.lexical;
    if (this.kind === 'attribute' && node.name.uri !== '') this.namespaceUri = node.name.uri;
    if (markup === 'fixed') this.xml = serializeNode(node);
    else Object.defineProperty(this, 'xml', { enumerable: true, get: () => serializeNode(node) });
  }

  /** The string value: for an element, all the text inside it. Read from `xml` on each use. */
  get text(): string {
    return textOf(this);
  }

  set text(value: string) {
    shadow(this, 'text', value);
  }

  /** An element's attributes by their names as written, without namespace declarations. */
  get attributes(): Readonly<Record<string, string>> {
    return attributesOf(this);
  }

  set attributes(value: Readonly<Record<string, string>>) {
    shadow(this, 'attributes', value);
  }

  toString(): string {
    return this.xml;
  }

  /** A copy in the host's DOM. */
  toDOM(): Node {
    return toDom(heldBy(this) as XNode);
  }
}
