/** The objects that users get from the engine and may pass back to it. */
import type { Sequence } from '../xdm/sequence.js';
import { domNodeToText, isDomNode } from './dom.js';
import { HeldValue } from './held-value.js';
import { fromJs } from './js-values.js';
import { nodeFromText, type NodeText } from './node-text.js';

// Kept apart from the objects, so that these have no internals to show, copy or depend on.
const heldValues = new WeakMap<object, HeldValue>();

export function hold(handle: object, value: Sequence): void {
  heldValues.set(handle, new HeldValue(value));
}

export function heldBy(handle: object): Sequence {
  return heldValues.get(handle)?.get();
}

/** The XQuery value of whatever a user passes as a variable, the context or a resource. */
export function readValue(value: unknown, role: string): Sequence {
  return fromJs(value, readObject, role);
}

function readObject(object: object): { value: Sequence } | undefined {
  if (heldValues.has(object)) return { value: heldBy(object) };
  if (isDomNode(object)) {
    const uri = (object as Partial<Attr>).namespaceURI ?? undefined;
    return { value: nodeFromText(domNodeToText(object), uri) };
  }
  return isStoreNode(object) ? { value: nodeFromText(object, object.namespaceUri) } : undefined;
}

/** An `XmlNode` that a store returned. */
function isStoreNode(object: object): object is NodeText & { namespaceUri?: string } {
  const { xml, toDOM } = object as { xml?: unknown; toDOM?: unknown };
  return typeof xml === 'string' && typeof toDOM === 'function';
}
