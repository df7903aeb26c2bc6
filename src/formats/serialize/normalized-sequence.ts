import { XyliteError } from '../../errors/xylite-error.js';
import { ATTRIBUTE, KIND_NAMES, NAMESPACE } from '../../table/kinds.js';
import { XArray } from '../../xdm/array.js';
import { describeValue } from '../../xdm/atomize.js';
import { FunctionItem } from '../../xdm/function-item.js';
import { XNode } from '../../xdm/node.js';
import { itemAt, lengthOf, type Item, type Sequence } from '../../xdm/sequence.js';
import { tick } from '../../errors/watchdog.js';
import type { Settings } from './settings.js';

export interface DocumentContent {
  text(text: string): void;
  node(node: XNode): void;
}

/** Hands on a sequence as the content of one document, as Serialization 3.1, section 2 says. */
export function writeNormalized(value: Sequence, settings: Settings, to: DocumentContent): void {
  const separator = settings.get('item-separator');
  let previous: Item | undefined;
  const visit = (sequence: Sequence): void => {
    const length = lengthOf(sequence);
    for (let index = 0; index < length; index++) {
      tick();
      const item = itemAt(sequence, index);
      if (item instanceof XArray) {
        item.members().forEach(visit);
        continue;
      }
      checkSerializable(item, settings.method);
      if (previous !== undefined) {
        to.text(separator ?? (item instanceof XNode || previous instanceof XNode ? '' : ' '));
      }
      if (item instanceof XNode) to.node(item);
      else to.text(String(item));
      previous = item;
    }
  };
  visit(value);
}

function checkSerializable(item: Item, method: string): void {
  const isLoose = item instanceof XNode && (item.kind === ATTRIBUTE || item.kind === NAMESPACE);
  if (!isLoose && !(item instanceof FunctionItem)) return;
  const what = item instanceof XNode ? `a lone ${KIND_NAMES[item.kind]}` : describeValue(item);
  throw new XyliteError(
    'SENR0001',
    `The output method ${method} cannot write ${what}. The methods adaptive and basex can.`,
  );
}
