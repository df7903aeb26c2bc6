import { ELEMENT } from '../../table/kinds.js';
import type { XNode } from '../../xdm/node.js';

export function childElements(parent: XNode | undefined): XNode[] {
  return parent?.children().filter(({ kind }) => kind === ELEMENT) ?? [];
}
