import { tick } from '../../../errors/watchdog.js';
import { located, XyliteError } from '../../../errors/xylite-error.js';
import { XArray } from '../../../xdm/array.js';
import type { Atomic } from '../../../xdm/atomic/atomic.js';
import { atomize, atomizeOptional, describeValue } from '../../../xdm/atomize.js';
import { MapBuilder, XMap } from '../../../xdm/map.js';
import { LEAF_LENGTH, type Rope } from '../../../xdm/rope.js';
import { ANY_ITEM, one } from '../../../xdm/sequence-type.js';
import {
  appendItems,
  isMany,
  itemAt,
  lengthOf,
  RopeList,
  sequenceOf,
  toArray,
  type Item,
  type Sequence,
} from '../../../xdm/sequence.js';
import { matchesType } from '../../../xdm/type-match.js';
import type { ArrayConstructor, Lookup, MapConstructor } from '../../plan/expr.js';
import type { Compiler, Evaluator } from '../base/compiler.js';

export function compileMap({ entries, position }: MapConstructor, compiler: Compiler): Evaluator {
  const values = entries.map(({ value }) => compiler.value(value));
  const names = entries.flatMap(({ key }) =>
    key.kind === 'literal' && typeof key.value === 'string' ? key.value : [],
  );
  if (new Set(names).size === entries.length) {
    return (frame) => {
      const pairs: Sequence[] = [];
      for (let index = 0; index < values.length; index++)
        pairs.push(names[index], values[index](frame));
      return XMap.ofDistinct(pairs);
    };
  }
  const keys = entries.map(({ key }) => compiler.value(key));
  return (frame) => {
    try {
      if (keys.length === 1) return XMap.of(requireKey(keys[0](frame)), values[0](frame));
      const builder = new MapBuilder();
      for (let index = 0; index < keys.length; index++) {
        const key = requireKey(keys[index](frame));
        if (!builder.add(key, values[index](frame)))
          throw new XyliteError('XQDY0137', `The map has the key "${String(key)}" twice.`);
      }
      return builder.build();
    } catch (error) {
      throw located(error, position);
    }
  };
}

function requireKey(value: Sequence): Atomic {
  const key = atomizeOptional(value);
  if (key === undefined)
    throw new XyliteError('XPTY0004', 'The key of a map entry cannot be an empty sequence.');
  return key;
}

export function compileArray({ kind, operands }: ArrayConstructor, compiler: Compiler): Evaluator {
  const members = operands.map((operand) => compiler.value(operand));
  if (kind === 'curly-array') return (frame) => arrayOfItems(members[0](frame));
  return (frame) => new XArray(members.map((member) => member(frame)));
}

function arrayOfItems(items: Sequence): XArray {
  if (items instanceof RopeList) return new XArray(items.rope, items.start, items.length);
  return new XArray(toArray(items));
}

export function compileLookup({ input, key, position }: Lookup, compiler: Compiler): Evaluator {
  const evaluate = compiler.value(input);
  const keyValue = key && compiler.value(key);
  return (frame) => {
    const containers = evaluate(frame);
    if (containers === undefined) return undefined;
    try {
      const wanted = keyValue?.(frame);
      if (containers instanceof XMap && typeof wanted === 'string')
        return containers.get(wanted) ?? containers.lookUpEmpty?.(wanted);
      if (containers instanceof XArray && typeof wanted === 'number') return containers.get(wanted);
      if (!keyValue && isLongArrayOfItems(containers))
        return new RopeList(containers.rope as Rope<Item>, containers.start, containers.length);
      const keys = keyValue && atomize(wanted);
      if (keys?.length === 1 && !isMany(containers)) return lookUp(containers, keys)[0];
      const found: Item[] = [];
      for (let index = 0, length = lengthOf(containers); index < length; index++) {
        tick();
        for (const value of lookUp(itemAt(containers, index), keys)) appendItems(found, value);
      }
      return sequenceOf(found);
    } catch (error) {
      throw located(error, position);
    }
  };
}

const ARRAY_OF_ITEMS = one({ kind: 'array', member: one(ANY_ITEM) });

/** Such an array's members are a sequence as they stand. */
function isLongArrayOfItems(value: Sequence): value is XArray {
  return (
    value instanceof XArray && value.length > LEAF_LENGTH && matchesType(value, ARRAY_OF_ITEMS)
  );
}

function lookUp(container: Item, keys: readonly Atomic[] | undefined): readonly Sequence[] {
  if (container instanceof XMap)
    return keys
      ? keys.map((key) => container.get(key) ?? container.lookUpEmpty?.(key))
      : container.values();
  if (container instanceof XArray)
    return keys ? keys.map((key) => container.call([key])) : container.members();
  throw new XyliteError(
    'XPTY0004',
    `The operator ? needs a map or an array, but got ${describeValue(container)}.`,
  );
}
