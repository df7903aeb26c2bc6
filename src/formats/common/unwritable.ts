import { XyliteError } from '../../errors/xylite-error.js';
import { ATTRIBUTE, COMMENT, ELEMENT, TEXT } from '../../table/kinds.js';
import { isAllWhitespace } from '../../xdm/atomic/lexical.js';
import type { XNode } from '../../xdm/node.js';

/** The error for a document that updates have changed beyond what its file's format can hold. */
export function unwritableFile(fault: string): XyliteError {
  return new XyliteError(
    'xylite:file',
    `The document no longer fits the format of its file: ${fault}. The method get gives it as XML.`,
  );
}

export function noPlaceFor(node: XNode): XyliteError {
  const place = node.parent()?.name.lexical;
  return unwritableFile(`there is no place for ${describe(node)}${place ? ` in <${place}>` : ''}`);
}

/** The child elements of a node that has nothing else but whitespace. */
export function onlyElements(parent: XNode): XNode[] {
  refuseAttributes(parent);
  return parent.children().filter((child) => {
    if (child.kind === ELEMENT) return true;
    if (child.kind === TEXT && isAllWhitespace(child.stringValue())) return false;
    throw noPlaceFor(child);
  });
}

/** The text of an element that has nothing else, but for the attribute `allowed`. */
export function onlyText(element: XNode, allowed?: string): string {
  refuseAttributes(element, allowed);
  const other = element.children().find(({ kind }) => kind !== TEXT);
  if (other) throw noPlaceFor(other);
  return element.stringValue();
}

/** The root of a document that has nothing else. The format may imply its `name`. */
export function onlyRoot(document: XNode, name?: string): XNode {
  const roots = onlyElements(document);
  if (roots.length !== 1) throw unwritableFile(`it has ${roots.length} root elements`);
  if (name !== undefined && roots[0].name.lexical !== name) throw noPlaceFor(roots[0]);
  return roots[0];
}

function describe({ kind, name }: XNode): string {
  if (kind === ELEMENT) return `<${name.lexical}>`;
  if (kind === ATTRIBUTE) return `the attribute ${name.lexical}`;
  if (kind === TEXT) return 'text';
  return kind === COMMENT ? 'a comment' : 'a processing instruction';
}

function refuseAttributes(element: XNode, allowed?: string): void {
  const other = element.attributes().find(({ name }) => name.lexical !== allowed);
  if (other) throw noPlaceFor(other);
}
