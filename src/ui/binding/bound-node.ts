/** The node of a binding: which ones qualify, and the write that overwrites nobody else's. */
import { XmlNode } from '../../client/xml-node.js';
import { XyliteError } from '../../errors/xylite-error.js';
import type { Queryable } from '../../index.js';

const COMPARE_AND_SET = `
  if ($node/node()[not(self::text())]) then () else (
    update:output(string($node)),
    if (string($node) eq $expected) then replace value of node $node with $value else ()
  )`;

function whyUnfit(items: readonly unknown[]): string | undefined {
  const [node] = items;
  if (items.length !== 1)
    return `gives ${items.length === 0 ? 'nothing' : `${items.length} items`}`;
  if (!(node instanceof XmlNode) || node.db === undefined) return 'gives a value or a copy';
  // A text node would be gone as soon as the field is empty.
  if (node.kind !== 'element' && node.kind !== 'attribute') return `gives a ${node.kind} node`;
  const hasMarkup = /.<[^/]/s.test(node.xml);
  return hasMarkup ? `gives a <${node.name}> with markup, which typing would erase` : undefined;
}

/** The one node among the items, or else the error that says why it cannot be bound. */
export function nodeAmong(items: readonly unknown[]): XmlNode | XyliteError {
  const reason = whyUnfit(items);
  if (!reason) return items[0] as XmlNode;
  const message = `A binding needs one stored element or attribute, but its query ${reason}.`;
  return new XyliteError('xylite:binding', message);
}

export function isSameNode(item: unknown, { db, id }: XmlNode): boolean {
  return item instanceof XmlNode && item.db === db && item.id === id;
}

export function isGone(error: unknown): boolean {
  return error instanceof XyliteError && error.code === 'db:node';
}

/**
 * Stores `value` if the node holds `expected`. Gives what the node held, or nothing if it is gone
 * or has gained markup.
 */
export async function compareAndSet(
  source: Queryable,
  variables: { node: XmlNode; expected: string; value: string },
): Promise<string | undefined> {
  try {
    const [held] = await source.query<string>(COMPARE_AND_SET, { variables });
    return held;
  } catch (error) {
    if (isGone(error)) return undefined;
    throw error;
  }
}
