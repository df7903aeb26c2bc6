import { XyliteError } from '../../../../src/errors/xylite-error.js';
import {
  ATTRIBUTE,
  DOCUMENT,
  ELEMENT,
  PROCESSING_INSTRUCTION,
} from '../../../../src/table/kinds.js';
import { names } from '../../../../src/table/names.js';
import type { NodeTable } from '../../../../src/table/node-table.js';
import { TableBuilder } from '../../../../src/table/table-builder.js';
import { XNode } from '../../../../src/xdm/node.js';
import { sequenceOf } from '../../../../src/xdm/sequence.js';
import * as operations from '../../../../src/xquery/update/operations.js';
import { PendingUpdates } from '../../../../src/xquery/update/pending-updates.js';
import { NUMBERS, WORDS } from '../../../support/random-xml.js';
import type { Seeded } from '../../../support/seeded.js';
import { naiveText, naiveTree, type Naive, type NaiveUpdate } from './naive-tree.js';

const TYPES = [
  'before',
  'after',
  'first',
  'into',
  'last',
  'attributes',
  'replace',
  'rename',
  'value',
  'delete',
] as const;
const ELEMENT_NAMES = [
  ['a'],
  ['b'],
  ['n'],
  ['a', 'urn:d'],
  ['b', 'urn:p', 'p'],
  ['c', 'urn:q', 'q'],
];
const ATTRIBUTE_NAMES = [
  ['k'],
  ['n'],
  ['u'],
  ['v'],
  ['w'],
  ['k', 'urn:p', 'p'],
  ['k', 'urn:q', 'q'],
];
/** Errors that only say that this update does not suit this target. */
const UNSUITABLE = /^XUTY|^XUDY00(09|23|29|30)/;

/** Up to `count` updates of one table, as a pending list and for its naive twin `nodes`. */
export function randomUpdates(
  random: Seeded,
  table: NodeTable,
  count: number,
  nodes: Naive[] = [],
) {
  const pending = new PendingUpdates();
  const naive: NaiveUpdate[] = [];
  const taken = new Set<string>();
  const randomName = (kind: XNode['kind']) => {
    const [local, uri, prefix] = random.pick(kind === ELEMENT ? ELEMENT_NAMES : ATTRIBUTE_NAMES);
    return kind === PROCESSING_INSTRUCTION
      ? names.intern(kind, local)
      : names.intern(kind, local, uri, prefix);
  };
  const randomValue = () => random.pick(['', ...random.pick([WORDS, NUMBERS])]);
  const leaf = (kind: XNode['kind']) => {
    const builder = new TableBuilder();
    builder.leaf(kind, randomName(kind), randomValue());
    return new XNode(builder.finish(), 0);
  };
  const randomChild = () => {
    const node = new XNode(table, random.below(table.length));
    return node.kind === ATTRIBUTE || node.kind === DOCUMENT || table.size[node.pre] > 12
      ? []
      : [node];
  };

  // Neighbouring targets make the cases that are hard to get right.
  let pre = random.below(table.length);
  for (let attempt = 0; attempt < count; attempt++) {
    pre = random.chance(0.7) ? (pre + random.below(3)) % table.length : random.below(table.length);
    const node = new XNode(table, pre);
    const target = nodes[pre];
    const type = random.pick(TYPES);
    const removesMuch = table.size[pre] > 30 && ['replace', 'value', 'delete'].includes(type);
    if (removesMuch || taken.has(type + pre)) continue;
    if (['replace', 'rename', 'value'].includes(type)) taken.add(type + pre);
    const origin = {
      preserveNamespaces: random.chance(0.8),
      inheritNamespaces: random.chance(0.8),
    };
    const needsAttributes =
      type === 'attributes' || (type === 'replace' && node.kind === ATTRIBUTE);
    const items = needsAttributes
      ? random.some(0, 1, () => leaf(ATTRIBUTE))
      : [...random.some(0, 1, randomValue), ...random.some(0, 2, randomChild).flat()];
    const content = items.map((item) =>
      typeof item === 'string' ? naiveText(item) : naiveTree(item, () => false),
    );
    try {
      if (type === 'delete') {
        operations.deleteNodes(pending, origin, node);
        naive.push({ type, target });
      } else if (type === 'value') {
        const value = randomValue();
        operations.replaceValue(pending, origin, value, node);
        naive.push({ type, target, value });
      } else if (type === 'rename') {
        let name = 0;
        operations.renameNode(pending, origin, (kind) => (name = randomName(kind)), node);
        naive.push({ type, target, name });
      } else {
        const place = type === 'attributes' ? 'into' : type;
        if (place === 'replace') operations.replaceNode(pending, origin, sequenceOf(items), node);
        else operations.insertNodes(pending, origin, sequenceOf(items), place, node);
        naive.push({ type, target, content });
      }
    } catch (error) {
      if (!(error instanceof XyliteError && UNSUITABLE.test(error.code))) throw error;
    }
  }
  return { pending, naive };
}
