/** Nodes to and from the plain data in which they reach users. */
import { XyliteError } from '../errors/xylite-error.js';
import { escapeAttribute } from '../formats/common/escape.js';
import { serializeNode } from '../formats/serialize/serialize.js';
import { parseXmlDocument, parseXmlFragment } from '../formats/xml/parse.js';
import { copyTree } from '../table/copy-tree.js';
import { NAMESPACE, TEXT } from '../table/kinds.js';
import { names, TEXT_NAME } from '../table/names.js';
import { TableBuilder } from '../table/table-builder.js';
import { XNode } from '../xdm/node.js';

/** By the number of each kind. */
const KINDS = [
  'document',
  'element',
  'attribute',
  'text',
  'comment',
  'processing-instruction',
  'namespace',
] as const;

export type XmlNodeKind = (typeof KINDS)[number];

export interface NodeText {
  readonly kind: XmlNodeKind;
  /** As it is written, with its prefix. Empty for a node without a name. */
  readonly name: string;
  readonly xml: string;
}

export function kindOf(node: XNode): XmlNodeKind {
  return KINDS[node.kind];
}

export function nodeToText(node: XNode): NodeText {
  return { kind: kindOf(node), name: node.name.lexical, xml: serializeNode(node) };
}

/** A new node without a parent. `uri` is the namespace of an attribute that has a prefix. */
export function nodeFromText({ kind, name, xml }: NodeText, uri?: string): XNode {
  if (kind === 'document') return parseDocumentNode(xml);
  if (kind === 'attribute') return detach(parseAttribute(name, xml, uri), kind);
  if (kind === 'namespace') {
    const value = parseAttribute('uri', `uri${xml.slice(xml.indexOf('='))}`)?.stringValue();
    return leaf(NAMESPACE, names.intern(NAMESPACE, name), value ?? '');
  }
  const fragment = parseXmlFragment(xml);
  if (kind === 'text') return leaf(TEXT, TEXT_NAME, fragment.stringValue());
  return detach(fragment.children().at(0), kind);
}

function parseDocumentNode(xml: string): XNode {
  // A fragment may have several roots, which a constructed document can, but no DOCTYPE.
  return xml.includes('<!DOCTYPE') ? parseXmlDocument(xml) : parseXmlFragment(xml);
}

function parseAttribute(name: string, xml: string, uri?: string): XNode | undefined {
  const prefix = name.slice(0, Math.max(name.indexOf(':'), 0));
  let declaration = '';
  if (prefix !== '' && prefix !== 'xml') {
    if (uri === undefined) {
      const message = `The namespace of the attribute ${name} is unknown. Pass its element instead.`;
      throw new XyliteError('XPTY0004', message);
    }
    declaration = `xmlns:${prefix}="${escapeAttribute(uri)}"`;
  }
  return parseXmlDocument(`<holder ${declaration} ${xml}/>`).children()[0].attributes().at(0);
}

function detach(node: XNode | undefined, kind: string): XNode {
  if (node && kindOf(node) === kind) return new XNode(copyTree(node.table, node.pre), 0);
  throw new XyliteError('XPTY0004', `The XML of a node is not that of its kind, ${kind}.`);
}

function leaf(...row: Parameters<TableBuilder['leaf']>): XNode {
  const builder = new TableBuilder();
  builder.leaf(...row);
  return new XNode(builder.finish(), 0);
}
