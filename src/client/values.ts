/**
 * JavaScript values to and from plain data. Copying here, on the page, unwraps proxies that
 * cannot be cloned, and keeps later changes by the caller out of the call.
 */
import type { WireNode, WireValue } from '../database/protocol/calls.js';
import { isWireNode, type PackedItems } from './link/packed-items.js';
import { badArgument, typeName } from './page/arguments.js';
import { escapeXml, type NodeKind, XmlNode } from './xml-node.js';

const DEEPEST_NESTING = 1000;

/** By `Node.nodeType`. */
const KIND_OF_DOM_TYPE: Record<number, NodeKind | undefined> = {
  1: 'element',
  2: 'attribute',
  3: 'text',
  4: 'text',
  7: 'processing-instruction',
  8: 'comment',
  9: 'document',
  11: 'document',
};

export function mapValues<From, To>(
  object: Readonly<Record<string, From>>,
  convert: (value: From, key: string) => To,
): Record<string, To> {
  return Object.fromEntries(
    Object.entries(object).map(([key, value]) => [key, convert(value, key)]),
  );
}

/** An option set to `undefined` counts as absent, so it must not hide another source's value. */
export function withoutUndefined(options: object): Record<string, unknown> {
  return Object.fromEntries(Object.entries(options).filter(([, value]) => value !== undefined));
}

/** A copy of exactly the bytes in view: cloning a view would take its whole buffer along. */
export function copyBytes(value: unknown): Uint8Array | undefined {
  if (ArrayBuffer.isView(value)) {
    return new Uint8Array(value.buffer, value.byteOffset, value.byteLength).slice();
  }
  const isBuffer = typeName(value).endsWith('ArrayBuffer');
  return isBuffer ? new Uint8Array(value as ArrayBuffer).slice() : undefined;
}

export function toBlobOrBytes(value: unknown, requirement: string): Blob | Uint8Array {
  if (['Blob', 'File'].includes(typeName(value))) return value as Blob;
  const bytes = copyBytes(value);
  if (bytes) return bytes;
  throw badArgument(`${requirement}, not ${typeName(value)}.`);
}

function markupOf(node: Node): string {
  // Firefox would put line breaks between a document's children, which would come back as text.
  const parts = node.nodeType === node.DOCUMENT_NODE ? [...node.childNodes] : [node];
  return parts.map((part) => new XMLSerializer().serializeToString(part)).join('');
}

function fromDom(node: Node, kind: NodeKind): WireNode {
  const name = kind === 'element' ? (node as Element).localName : node.nodeName;
  const base = { '\0node': true, kind, name: name.startsWith('#') ? '' : name } as const;
  if (kind === 'text') return { ...base, xml: escapeXml(node.nodeValue!) };
  if (kind !== 'attribute') return { ...base, xml: markupOf(node) };
  const { value, namespaceURI } = node as Attr;
  return { ...base, xml: `${name}="${escapeXml(value)}"`, namespaceUri: namespaceURI ?? undefined };
}

/** Recognised by their methods, so that those of other frames, and of `xylite/engine`, count. */
export function toWireNode(value: object): WireNode | undefined {
  if (typeof (value as XmlNode).toDOM === 'function') {
    const { kind, name, xml, db, path, id, origin, namespaceUri } = value as XmlNode;
    return { '\0node': true, kind, name, xml, db, path, id, origin, namespaceUri };
  }
  const node = value as Node;
  const kind = typeof node.cloneNode === 'function' && KIND_OF_DOM_TYPE[node.nodeType];
  return kind ? fromDom(node, kind) : undefined;
}

/** `what` names the value in errors. */
export function toWire(value: unknown, what: string, depth = 0): WireValue {
  const isPrimitive = !['object', 'function', 'symbol'].includes(typeof value) || value === null;
  if (isPrimitive) return value as WireValue;
  if (depth > DEEPEST_NESTING) {
    throw badArgument(`${what} contains itself, or is nested over ${DEEPEST_NESTING} deep.`);
  }

  const convert = (member: unknown): WireValue => toWire(member, what, depth + 1);
  const special = typeof value === 'object' && (toWireNode(value) ?? copyBytes(value));
  if (special) return special;
  switch (typeName(value)) {
    case 'Object':
      return mapValues(value as Record<string, unknown>, convert);
    case 'Map':
      return mapValues(Object.fromEntries(value as Map<string, unknown>), convert);
    case 'Array':
    case 'Set':
    case 'NodeList':
    case 'HTMLCollection':
      return Array.from(value as Iterable<unknown>, convert);
    case 'Date':
      return new Date(value as Date);
    case 'URL':
      return String(value);
    default:
      throw badArgument(`${what} holds a ${typeName(value)}, which XQuery has no value for.`);
  }
}

/** Turns the nodes of a result, which is ours alone and so is changed in place, into `XmlNode`s. */
export function reviveItems<Item>({ values, hasNodes, repeats }: PackedItems): Item[] {
  const containers: object[] = hasNodes ? [values] : [];
  let model: WireNode | undefined;
  let repeat = 0;
  while (containers.length > 0) {
    const container = containers.pop() as Record<string | number, unknown>;
    const keys = Array.isArray(container) ? container.keys() : Object.keys(container);
    for (const key of keys) {
      const value = container[key];
      if (typeof value !== 'object' || value === null || ArrayBuffer.isView(value)) continue;
      if (repeats && value === model) {
        container[key] = new XmlNode(model, repeats.xml[repeat], repeats.ids[repeat++]);
      } else if (isWireNode(value)) {
        model = value;
        container[key] = new XmlNode(value);
      } else {
        containers.push(value);
      }
    }
  }
  return values as Item[];
}
