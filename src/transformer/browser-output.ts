/** A result as the text that the browsers' XSLT gives to their parsers. */
import { serializationOf } from '../extensions/xslt/run/results.js';
import type { FinalResult } from '../extensions/xslt/run/transformation.js';
import { NO_BINDINGS } from '../extensions/xslt/trees/namespace-context.js';
import { OutputPool } from '../extensions/xslt/trees/output-pool.js';
import { serialize } from '../formats/serialize/serialize.js';
import { ATTRIBUTE, ELEMENT, TEXT } from '../table/kinds.js';
import { names } from '../table/names.js';
import type { Pre } from '../table/node-table.js';
import { attributeValue } from '../xdm/attribute-value.js';
import { XNode } from '../xdm/node.js';
import type { Sequence } from '../xdm/sequence.js';

export interface BrowserOutput {
  readonly method: 'html' | 'text' | 'xml';
  readonly text: string;
}

/** The elements around which libxml2 breaks lines. It knows no element of HTML 5. */
const BLOCKS = new Set(
  `address area base blockquote body caption center col colgroup dd dir div dl dt fieldset form frame
  frameset h1 h2 h3 h4 h5 h6 head hr html isindex legend li link menu meta noframes noscript ol
  optgroup option p param pre style table tbody td tfoot th thead title tr ul`.split(/\s+/),
);

/** @param byDefault The method if the stylesheet names none, in the place of XSLT's rule. */
export function browserOutput(
  { value, parameters }: FinalResult,
  byDefault?: 'html',
): BrowserOutput {
  const chosen = new Map(
    serializationOf({ value, parameters }, new Map(byDefault && [['method', byDefault]])),
  );
  const written = chosen.get('method');
  const method = written === 'html' || written === 'text' ? written : 'xml';
  const charset = chosen.get('encoding') ?? 'UTF-8';
  // The text is never bytes.
  for (const name of ['encoding', 'byte-order-mark', 'standalone']) chosen.delete(name);
  chosen.set('omit-xml-declaration', 'yes');
  if (method !== 'html' || !(value instanceof XNode))
    return { method, text: serialize(value, chosen) };
  const tree = asLibxmlWritesHtml(value, chosen.get('indent') === 'yes', charset);
  return {
    method,
    text: serialize(tree, chosen.set('indent', 'no').set('include-content-type', 'no')),
  };
}

/** A copy with the line breaks and the `meta` element that libxml2 adds. */
function asLibxmlWritesHtml({ table, pre }: XNode, indents: boolean, charset: string): Sequence {
  const nameAt = (row: Pre): string => names.get(table.name[row]).local.toLowerCase();
  const isBlock = (row: Pre): boolean =>
    table.kind[row] === ELEMENT && names.get(table.name[row]).uri === '' && BLOCKS.has(nameAt(row));
  const mayHoldBreaks = (row: Pre): boolean =>
    indents && table.kind[row] === ELEMENT && !nameAt(row).startsWith('p');
  const declaresEncoding = (node: XNode): boolean =>
    /content-type/i.test(attributeValue(node, 'http-equiv') ?? '') ||
    attributeValue(node, 'charset') !== undefined;
  const getsMeta = (row: Pre): boolean =>
    nameAt(row) === 'head' &&
    nameAt(table.parent(row)) === 'html' &&
    !new XNode(table, row).children().some(declaresEncoding);
  const hasManyChildren = (row: Pre, first: Pre): boolean =>
    first < table.end(row) && (table.end(first) < table.end(row) || getsMeta(row));
  const breaksInside = (row: Pre): boolean =>
    isBlock(row) && mayHoldBreaks(row) && hasManyChildren(row, table.firstChild(row));

  const pool = new OutputPool(true);
  return pool.collect((out) => {
    out.openDocument(undefined);
    const open = [pre];
    let previous = pre;
    for (let row = pre + 1; open.length > 0;) {
      const parent = open[open.length - 1];
      const isFirst = row === table.firstChild(parent);
      if (isFirst && getsMeta(parent)) {
        if (indents && table.kind[row] !== TEXT) out.text('\n');
        out.open(names.intern(ELEMENT, 'meta'), NO_BINDINGS, undefined);
        out.plainAttribute(names.intern(ATTRIBUTE, 'charset'), charset);
        out.close();
      }
      if (row === table.end(parent)) {
        if (breaksInside(parent) && table.kind[previous] !== TEXT) out.text('\n');
        out.close();
        previous = open.pop() as Pre;
        continue;
      }
      const kind = table.kind[row];
      const breaks = isFirst ? breaksInside(parent) : isBlock(previous) && mayHoldBreaks(parent);
      if (breaks && kind !== TEXT && kind !== ATTRIBUTE) out.text('\n');
      if (kind === ELEMENT) {
        out.open(table.name[row], pool.bindings.ofElement(table, row), undefined);
        open.push(row);
      } else {
        out.copy(table, row, true);
      }
      previous = row++;
    }
  });
}
