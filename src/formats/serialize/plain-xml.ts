/** XML without indentation or other parameters, straight from the columns. */
import {
  ATTRIBUTE,
  COMMENT,
  DOCUMENT,
  ELEMENT,
  PROCESSING_INSTRUCTION,
  TEXT,
  type NodeKind,
} from '../../table/kinds.js';
import { names, type NameId } from '../../table/names.js';
import type { NodeTable, Pre } from '../../table/node-table.js';
import { escapeAttribute, escapeText } from '../common/escape.js';
import { NamespaceDeclarations, namespaceAttribute } from '../common/namespace-declarations.js';
import type { Output } from '../common/output.js';
import { tagsOf } from './tags.js';

const ROWS_BETWEEN_FLUSHES = 1024;

/**
 * Writes any node. An attribute or a namespace comes out as `name="value"`.
 * @param around Those of the tree that is being written, if `root` is only a part of it.
 */
export function writePlainXml(
  table: NodeTable,
  root: Pre,
  output: Output,
  around?: NamespaceDeclarations,
): void {
  if (table.kind[root] > ELEMENT) {
    output.write(leafMarkupAt(table, root));
    return;
  }
  const { kind, name, size, parentDistance, textStart, text } = table;
  const declarations = table.namespaces.isEmpty
    ? undefined
    : (around ?? new NamespaceDeclarations(table, root));
  const first = kind[root] === DOCUMENT ? root + 1 : root;
  const end = root + size[root];
  let markup = output.text;
  let flushAt = root + ROWS_BETWEEN_FLUSHES;
  /** The innermost element whose end tag is due, and the row where it is; -1 if there is none. */
  let open = -1;
  let openEnd = -1;
  let row = first;
  while (row < end) {
    if (kind[row] === TEXT) {
      markup += escapeText(text.read(textStart[row], textStart[row + 1]));
      row++;
    } else if (kind[row] === ELEMENT) {
      const element = row++;
      const elementEnd = element + size[element];
      const tags = tagsOf(name[element]);
      const declared = declarations === undefined ? '' : declarations.markupAt(element);
      if (row < elementEnd && kind[row] !== ATTRIBUTE && declared === '') {
        markup += tags.whole;
        open = element;
        openEnd = elementEnd;
        continue;
      }
      markup += tags.start + declared;
      for (; row < elementEnd && kind[row] === ATTRIBUTE; row++) {
        const { start } = tagsOf(name[row]);
        markup += `${start}${escapeAttribute(text.read(textStart[row], textStart[row + 1]))}"`;
      }
      if (row < elementEnd) {
        markup += '>';
        open = element;
        openEnd = elementEnd;
        continue;
      }
      markup += '/>';
    } else {
      markup += leafMarkupAt(table, row++);
    }
    while (row === openEnd) {
      markup += tagsOf(name[open]).end;
      open = open === root ? -1 : open - parentDistance[open];
      openEnd = open < first ? -1 : open + size[open];
    }
    if (row >= flushAt) {
      output.text = markup;
      output.settle();
      markup = output.text;
      flushAt = row + ROWS_BETWEEN_FLUSHES;
    }
  }
  output.text = markup;
  output.settle();
}

export function leafMarkupAt(table: NodeTable, pre: Pre): string {
  return leafMarkup(table.kind[pre] as NodeKind, table.name[pre], table.value(pre));
}

/** The markup of a node that cannot have children. */
export function leafMarkup(kind: NodeKind, name: NameId, value: string): string {
  const { lexical } = names.get(name);
  switch (kind) {
    case TEXT:
      return escapeText(value);
    case ATTRIBUTE:
      return `${lexical}="${escapeAttribute(value)}"`;
    case COMMENT:
      return `<!--${value}-->`;
    case PROCESSING_INSTRUCTION:
      return value === '' ? `<?${lexical}?>` : `<?${lexical} ${value}?>`;
    default:
      return namespaceAttribute(lexical, value).slice(1);
  }
}
