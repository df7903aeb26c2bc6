/** It imports no code, as sharing the client's conversions would cost every element a chunk. */
import type { XmlNode } from './xml-node.js';

type NodeDescriber = (node: XmlNode) => unknown;

const byContent: NodeDescriber = (node) => [node.origin, { ...node }];

/** A stored node is itself whatever has become of its content. */
export const byIdentity: NodeDescriber = (node) =>
  node.origin ? [node.db, node.id, node.origin] : byContent(node);

function contentOf(value: object, describeNode: NodeDescriber): unknown {
  if (typeof (value as XmlNode).toDOM === 'function') return describeNode(value as XmlNode);
  const node = value as Node;
  if (typeof node.cloneNode === 'function') {
    const markup = new XMLSerializer().serializeToString(node);
    return [markup, node.nodeName, node.nodeValue, (node as Attr).namespaceURI];
  }
  // A date or a URL.
  if (typeof (value as Date).toJSON === 'function' && Object.keys(value).length === 0) return value;
  if (typeOf(value).includes('ArrayBuffer')) return new Uint8Array(value as ArrayBuffer).join();
  if (ArrayBuffer.isView(value)) {
    return new Uint8Array(value.buffer, value.byteOffset, value.byteLength).join();
  }
  const members = Symbol.iterator in value ? [...(value as unknown[])] : Object.entries(value);
  return members.map((member) => describe(member, describeNode));
}

const typeOf = (value: unknown): string => Object.prototype.toString.call(value);

function describe(value: unknown, describeNode: NodeDescriber): unknown {
  if (value === null || value === undefined) return null;
  if (typeof value === 'object') return [typeOf(value), contentOf(value, describeNode)];
  return [typeof value, Object.is(value, -0) ? '-0' : String(value)];
}

/**
 * Text that is equal for values with equal content. Unlike a comparison with the earlier value, it
 * also notices what has been changed in place since.
 */
export function fingerprint(value: unknown, describeNode = byContent): string {
  try {
    return JSON.stringify(describe(value, describeNode));
  } catch {
    // It contains itself. The query fails for the same reason, and reports it.
    return 'circular';
  }
}
