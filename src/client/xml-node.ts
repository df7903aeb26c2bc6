import type { WireNode, WireNodeKind } from '../database/protocol/calls.js';
import { attributesOf, shadow, textOf } from '../engine/markup-parts.js';
import { XyliteError } from '../errors/xylite-error.js';
import { trusted } from './page/trusted-types.js';

export type NodeKind = WireNodeKind;

/** For text and attribute values alike. */
export function escapeXml(text: string): string {
  return text.replace(/[&<>"\t\n\r]/g, (character) => `&#${character.charCodeAt(0)};`);
}

function parse(xml: string): Document | undefined {
  const parsed = new DOMParser().parseFromString(trusted().createHTML(xml), 'application/xml');
  // Browsers report an error as an element. One that the XML has itself is no error.
  const hasFailed = parsed.querySelector('parsererror') && !xml.includes('<parsererror');
  return hasFailed ? undefined : parsed;
}

function toAttribute({ name, xml, namespaceUri = '' }: XmlNode): Attr | undefined {
  const prefix = name.includes(':') ? name.split(':')[0] : undefined;
  const declaration = prefix ? `xmlns:${prefix}="${escapeXml(namespaceUri)}"` : '';
  const holder = parse(`<holder ${prefix === 'xml' ? '' : declaration} ${xml}/>`)?.documentElement;
  const attribute = holder?.getAttributeNode(name);
  return attribute ? holder!.removeAttributeNode(attribute) : undefined;
}

function toDom(node: XmlNode): Node | undefined {
  const { kind, xml } = node;
  if (kind === 'element') return parse(xml)?.documentElement;
  if (kind === 'attribute') return toAttribute(node);
  if (kind === 'namespace') return parse(`<holder ${xml}/>`)?.documentElement.attributes[0];
  const whole = kind === 'document' && parse(xml);
  if (whole) return whole;

  const parsed = parse(`<holder>${xml}</holder>`);
  if (!parsed) return undefined;
  const content = parsed.createRange();
  content.selectNodeContents(parsed.documentElement);
  const fragment = content.extractContents();
  return kind === 'document' ? fragment : (fragment.firstChild ?? parsed.createTextNode(''));
}

/** A node in a result: a copy, which later updates do not change. */
export class XmlNode {
  readonly kind: NodeKind;
  /** The name as written, with its prefix. Empty for kinds of node that have none. */
  readonly name: string;
  /** The node, serialized. */
  readonly xml: string;
  /** The database of a stored node. */
  declare readonly db?: string;
  /** The resource of a stored node. */
  declare readonly path?: string;
  /** The id of a stored node in its database. It survives updates and restarts. */
  declare readonly id?: number;
  /** The namespace of an attribute whose name has a prefix. */
  declare readonly namespaceUri?: string;
  /** @internal */
  declare readonly origin?: string;

  /** @internal */
  constructor(wire: WireNode, xml = wire.xml, id = wire.id) {
    const { kind, name, namespaceUri, db, path, origin } = wire;
    this.kind = kind;
    this.name = name;
    this.xml = xml;
    if (namespaceUri !== undefined) this.namespaceUri = namespaceUri;
    if (db === undefined) return;
    this.db = db;
    this.path = path;
    this.id = id;
    // Hidden from JSON and comparisons. A private field could not be read through a proxy.
    Object.defineProperty(this, 'origin', { value: origin });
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

  /** The node in a new XML document. A document without a single root gives a fragment. */
  toDOM(): Node {
    if (typeof DOMParser === 'undefined') {
      throw new XyliteError('xylite:dom', 'toDOM() needs a DOMParser, and there is none here.');
    }
    const node = toDom(this);
    if (node) return node;
    throw new XyliteError('xylite:dom', `The browser's DOMParser refuses this ${this.kind}.`);
  }
}
