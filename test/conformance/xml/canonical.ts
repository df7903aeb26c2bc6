import { COMMENT, ELEMENT, PROCESSING_INSTRUCTION, TEXT } from '../../../src/table/kinds.js';
import type { NodeTable } from '../../../src/table/node-table.js';
import { XNode } from '../../../src/xdm/node.js';

const ESCAPES: Record<string, string> = { '&': '&amp;', '<': '&lt;', '>': '&gt;', '"': '&quot;' };

const escape = (text: string) =>
  text.replace(/[&<>"\t\n\r]/g, (each) => ESCAPES[each] ?? `&#${each.charCodeAt(0)};`);

/** The canonical form in which the suite gives its expected results. */
export function canonicalXml({ table, pre }: { table: NodeTable; pre: number }): string {
  const node = new XNode(table, pre);
  const name = node.name.lexical;
  if (node.kind === COMMENT) return '';
  if (node.kind === TEXT) return escape(node.stringValue());
  if (node.kind === PROCESSING_INSTRUCTION) return `<?${name} ${node.stringValue()}?>`;
  const content = node.children().map(canonicalXml).join('');
  if (node.kind !== ELEMENT) return content;
  const declarations = table.namespaces.get(pre) ?? [];
  const attributes = [
    ...node.attributes().map((each) => [each.name.lexical, each.stringValue()]),
    ...declarations.map(({ prefix, uri }) => [prefix ? `xmlns:${prefix}` : 'xmlns', uri]),
  ].sort(([left], [right]) => (left < right ? -1 : 1));
  const markup = attributes.map(([attribute, value]) => ` ${attribute}="${escape(value)}"`);
  return `<${name}${markup.join('')}>${content}</${name}>`;
}
