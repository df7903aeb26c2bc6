/** Functions on the shape of a sequence. Where they can, they make no item that they pass on. */
import { XyliteError } from '../../errors/xylite-error.js';
import type { Integer } from '../../xdm/atomic/atomic.js';
import { describeValue } from '../../xdm/atomize.js';
import { concatenate } from '../../xdm/sequence-concat.js';
import { firstItem, isMany, lengthOf, reverse, sliceOf } from '../../xdm/sequence.js';
import type { Sequence } from '../../xdm/sequence.js';
import { builtin, type Builtin } from '../../xquery/plan/builtin.js';

function subsequence(items: Sequence, start: number, length?: number): Sequence {
  const first = Math.round(start) - 1;
  return sliceOf(items, first, length === undefined ? Infinity : first + Math.round(length));
}

function insertBefore(target: Sequence, position: Integer, inserts: Sequence): Sequence {
  const index = Number(position) - 1;
  return concatenate(concatenate(sliceOf(target, 0, index), inserts), sliceOf(target, index));
}

function remove(target: Sequence, position: Integer): Sequence {
  if (position < 1 || position > lengthOf(target)) return target;
  const index = Number(position) - 1;
  return concatenate(sliceOf(target, 0, index), sliceOf(target, index + 1));
}

function wrongCount(code: string, expected: string, items: Sequence): never {
  throw new XyliteError(code, `Expected ${expected}, but got ${describeValue(items)}.`);
}

export const sequenceFunctions: Builtin[] = [
  builtin('fn:count($arg as item()*) as xs:integer', lengthOf),
  builtin('fn:empty($arg as item()*) as xs:boolean', (items) => items === undefined),
  builtin('fn:exists($arg as item()*) as xs:boolean', (items) => items !== undefined),
  builtin('fn:head($arg as item()*) as item()?', firstItem),
  builtin('fn:tail($arg as item()*) as item()*', (items) => sliceOf(items, 1)),
  builtin(
    'fn:insert-before($target as item()*, $position as xs:integer, $inserts as item()*) as item()*',
    insertBefore,
  ),
  builtin('fn:remove($target as item()*, $position as xs:integer) as item()*', remove),
  builtin('fn:reverse($arg as item()*) as item()*', reverse),
  builtin(
    'fn:subsequence($source as item()*, $start as xs:double, $length? as xs:double) as item()*',
    subsequence,
  ),
  builtin('fn:unordered($source as item()*) as item()*', (items) => items),
  builtin('fn:zero-or-one($arg as item()*) as item()?', (items) =>
    isMany(items) ? wrongCount('FORG0003', 'one item at most', items) : items,
  ),
  builtin(
    'fn:one-or-more($arg as item()*) as item()+',
    (items) => items ?? wrongCount('FORG0004', 'at least one item', items),
  ),
  builtin('fn:exactly-one($arg as item()*) as item()', (items) =>
    lengthOf(items) === 1 ? items : wrongCount('FORG0005', 'exactly one item', items),
  ),
];
