/** Nodes to and from a DOM, where the host has one. */
import { XyliteError } from '../errors/xylite-error.js';
import { escapeAttribute } from '../formats/serialize/escape.js';
import { ATTRIBUTE, COMMENT, DOCUMENT, ELEMENT, NAMESPACE, TEXT } from '../table/kinds.js';
import { XMLNS_NAMESPACE } from '../table/names.js';
import { XNode } from '../xdm/node.js';
import type { NodeText, XmlNodeKind } from './node-text.js';

/** The engine needs no DOM. Only these conversions use one, if the host has it. */
const host: Partial<typeof globalThis> = globalThis;

const KINDS_BY_NODE_TYPE: Partial<Record<number, XmlNodeKind>> = {
  1: 'element',
  2: 'attribute',
  3: 'text',
  4: 'text',
  7: 'processing-instruction',
  8: 'comment',
  9: 'document',
  11: 'document',
};

export function isDomNode(object: object): object is Node {
  const { nodeType, cloneNode } = object as Partial<Node>;
  return typeof nodeType === 'number' && typeof cloneNode === 'function';
}

export function domNodeToText(node: Node): NodeText {
  const kind = KINDS_BY_NODE_TYPE[node.nodeType];
  if (!kind) throw new XyliteError('XPTY0004', `XQuery has no node like ${node.nodeName}.`);
  const name = node.nodeName;
  if (kind !== 'attribute' && kind !== 'text') return { kind, name, xml: markupOf(node) };
  const text = escapeAttribute(node.nodeValue ?? '');
  return { kind, name, xml: kind === 'text' ? text : `${name}="${text}"` };
}

function markupOf(node: Node): string {
  if (host.XMLSerializer) {
    // Firefox would put line breaks between a document's children, which would come back as text.
    if (node.nodeName === '#document') return Array.from(node.childNodes, markupOf).join('');
    return new host.XMLSerializer().serializeToString(node);
  }
  // The DOM libraries for Node give their markup in one of these two ways.
  const root = (node as Partial<Document>).documentElement ?? (node as Partial<Element>);
  return root.outerHTML ?? (node as { toString(): string }).toString();
}

/** Builds the nodes one by one, as Trusted Types may forbid `DOMParser`. */
export function toDom(root: XNode): Node {
  if (!host.document) {
    throw new XyliteError('xylite:dom', 'toDOM() needs a DOM, and there is none here. Use .xml.');
  }
  const owner = host.document.implementation.createDocument(null, null);
  const { table } = root;
  const made = [createDomNode(owner, root)];
  for (let row = root.pre + 1; row < table.end(root.pre); row++) {
    const node = createDomNode(owner, new XNode(table, row));
    const parent = made[table.parent(row) - root.pre];
    if (table.kind[row] === ATTRIBUTE) (parent as Element).setAttributeNodeNS(node as Attr);
    else parent.appendChild(node);
    made.push(node);
  }
  return made[0];
}

function createDomNode(owner: Document, node: XNode): Node {
  const { uri, lexical } = node.name;
  const value = node.table.value(node.pre);
  switch (node.kind) {
    case DOCUMENT:
      return isWellFormed(node) ? owner : owner.createDocumentFragment();
    case ELEMENT: {
      const element = owner.createElementNS(uri, lexical);
      for (const binding of node.table.namespaces.get(node.pre) ?? []) {
        element.setAttributeNodeNS(createDeclaration(owner, binding.prefix, binding.uri));
      }
      return element;
    }
    case ATTRIBUTE:
      return Object.assign(owner.createAttributeNS(uri, lexical), { value });
    case NAMESPACE:
      return createDeclaration(owner, lexical, value);
    case TEXT:
      return owner.createTextNode(value);
    case COMMENT:
      return owner.createComment(value);
    default:
      return owner.createProcessingInstruction(lexical, value);
  }
}

function createDeclaration(owner: Document, prefix: string, uri: string): Attr {
  const name = prefix === '' ? 'xmlns' : `xmlns:${prefix}`;
  return Object.assign(owner.createAttributeNS(XMLNS_NAMESPACE, name), { value: uri });
}

/** A DOM document takes no text and only one element. */
function isWellFormed(documentNode: XNode): boolean {
  const kinds = documentNode.children().map((child) => child.kind);
  return !kinds.includes(TEXT) && kinds.indexOf(ELEMENT) === kinds.lastIndexOf(ELEMENT);
}
