/** XML with indentation and no other parameters, straight from the columns. */
import { ELEMENT, TEXT } from '../../table/kinds.js';
import { XML_NAMESPACE } from '../../table/names.js';
import type { NodeTable, Pre } from '../../table/node-table.js';
import { isAllWhitespace } from '../../xdm/atomic/lexical.js';
import { attributeValue } from '../../xdm/attribute-value.js';
import { XNode } from '../../xdm/node.js';
import { escapeAttribute } from '../common/escape.js';
import { NamespaceDeclarations } from '../common/namespace-declarations.js';
import { indentAt, type Output } from '../common/output.js';
import { writePlainXml } from './plain-xml.js';
import { tagsOf } from './tags.js';

/** Mixed content is never changed, at any depth, so it is written as plain XML. */
export function writeIndentedXml({ table, pre }: XNode, indentation: string, output: Output): void {
  const declarations = new NamespaceDeclarations(table, pre);
  const lineStarts: string[] = [];
  const open: Pre[] = [];
  const startLine = (): void => {
    output.text += lineStarts[open.length] ??= indentAt(open.length, indentation);
  };
  let row = pre;
  do {
    // Within an element that is indented, text is only earlier indentation.
    if (row > pre && table.kind[row] !== TEXT) startLine();
    if (isIndented(table, row)) {
      output.write(startTag(table, row, declarations));
      open.push(row);
      row = table.firstChild(row);
    } else {
      if (table.kind[row] !== TEXT) writePlainXml(table, row, output, declarations);
      row = table.end(row);
    }
    while (open.length > 0 && table.end(open[open.length - 1]) === row) {
      const { end } = tagsOf(table.name[open.pop() as Pre]);
      startLine();
      output.write(end);
    }
  } while (open.length > 0);
}

function isIndented(table: NodeTable, pre: Pre): boolean {
  if (table.kind[pre] !== ELEMENT || table.firstChild(pre) === table.end(pre)) return false;
  const element = new XNode(table, pre);
  return !hasText(element) && !preservesSpace(element);
}

function startTag(table: NodeTable, pre: Pre, declarations: NamespaceDeclarations): string {
  let markup = tagsOf(table.name[pre]).start + declarations.markupAt(pre);
  const firstChild = table.firstChild(pre);
  for (let row = pre + 1; row < firstChild; row++) {
    markup += `${tagsOf(table.name[row]).start}${escapeAttribute(table.value(row))}"`;
  }
  return `${markup}>`;
}

export function preservesSpace(element: XNode): boolean {
  return attributeValue(element, 'space', XML_NAMESPACE) === 'preserve';
}

/** Whether an element has text beyond earlier indentation. A space between elements is text. */
export function hasText({ table, pre }: XNode): boolean {
  const first = table.firstChild(pre);
  const end = table.end(pre);
  for (let row = first; row < end; row = table.end(row)) {
    if (table.kind[row] !== TEXT) continue;
    if (end - first === 1) return true;
    const text = table.value(row);
    if (!text.includes('\n') || !isAllWhitespace(text)) return true;
  }
  return false;
}
