import type { WireNode } from '../database/protocol/calls.js';
import { isWireNode } from './link/packed-items.js';
import { toWire } from './values.js';

type NodeDescriber = (node: WireNode) => unknown;

/** A stored node is itself whatever has become of its content. */
export const byIdentity: NodeDescriber = (node) => (node.origin ? { ...node, xml: '' } : node);

function describe(value: unknown, describeNode: NodeDescriber): unknown {
  if (value === null || value === undefined) return null;
  if (typeof value !== 'object') return [typeof value, Object.is(value, -0) ? '-0' : String(value)];
  if (value instanceof Date) return ['date', value.getTime()];
  if (value instanceof Uint8Array) return ['bytes', value.join()];
  if (isWireNode(value)) return describeNode(value);
  const members = Object.entries(value).map(([key, each]) => [key, describe(each, describeNode)]);
  return [Array.isArray(value) ? 'array' : 'map', members];
}

/**
 * Text that is equal for values that a query cannot tell apart. Unlike a comparison with the
 * earlier value, it also notices what has been changed in place since.
 */
export function fingerprint(value: unknown, describeNode: NodeDescriber = (node) => node): string {
  try {
    return JSON.stringify(describe(toWire(value, 'A value'), describeNode));
  } catch (error) {
    // The query fails for the same reason, and reports it.
    return String(error);
  }
}
