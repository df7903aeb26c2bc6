import { tick } from '../../errors/watchdog.js';
import { XyliteError } from '../../errors/xylite-error.js';
import { DOCUMENT, TEXT } from '../../table/kinds.js';
import { XArray } from '../../xdm/array.js';
import { describeValue, isAtomic } from '../../xdm/atomize.js';
import { XNode } from '../../xdm/node.js';
import { toArray, type Sequence } from '../../xdm/sequence.js';
import { checkLength } from '../../xdm/size-limits.js';
import type { Content } from './primitives.js';

/** What a value adds to a tree, by the rules for an enclosed expression in a constructor. */
export function contentOf(value: Sequence): Content[] {
  const content: Content[] = [];
  let afterAtomic = false;

  const addText = (text: string): void => {
    if (text !== '') checkLength(content.push(text));
  };
  const addNode = (node: XNode): void => {
    if (node.kind === DOCUMENT) node.children().forEach(addNode);
    else if (node.kind === TEXT) addText(node.stringValue());
    else checkLength(content.push(node));
  };
  const addAll = (items: Sequence): void => {
    for (const item of toArray(items)) {
      tick();
      if (item instanceof XArray) {
        item.members().forEach(addAll);
      } else if (item instanceof XNode) {
        addNode(item);
        afterAtomic = false;
      } else if (isAtomic(item)) {
        addText(afterAtomic ? ` ${String(item)}` : String(item));
        afterAtomic = true;
      } else {
        throw new XyliteError('XQTY0105', `A node cannot contain ${describeValue(item)}.`);
      }
    }
  };

  addAll(value);
  return content;
}
