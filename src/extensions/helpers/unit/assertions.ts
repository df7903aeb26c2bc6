import {
  builtin,
  collationOf,
  contextual,
  deepEqual,
  effectiveBooleanValue,
  firstItem,
  FunctionItem,
  lengthOf,
  QName,
  RaisedError,
  showItem,
  sliceOf,
  stringValueOf,
  type Builtin,
  type Call,
  type Item,
  type Sequence,
} from '../../../interface/index.js';

export const UNIT_NAMESPACE = 'http://basex.org/modules/unit';

/** The first place at which two sequences differ. */
export interface Difference {
  readonly position: number;
  readonly returned: Item | undefined;
  readonly expected: Item | undefined;
}

export class AssertionFailure extends RaisedError {
  constructor(
    info: Item | undefined,
    readonly difference?: Difference,
  ) {
    super(new QName(UNIT_NAMESPACE, 'fail', 'unit'), messageFor(info, difference), info);
  }
}

function messageFor(info: Item | undefined, difference: Difference | undefined): string {
  if (info !== undefined)
    return info instanceof FunctionItem ? showItem(info) : stringValueOf(info);
  if (!difference) return 'Assertion failed.';
  const { position, expected, returned } = difference;
  const show = (item: Item | undefined): string => (item === undefined ? '()' : showItem(item));
  return `Item ${position}: ${show(expected)} expected, ${show(returned)} returned.`;
}

function assertEquals(call: Call, result: Sequence, wanted: Sequence, info?: Item): undefined {
  const collation = collationOf(call, undefined);
  const length = Math.max(lengthOf(result), lengthOf(wanted));
  for (let position = 1; position <= length; position++) {
    const returned = firstItem(sliceOf(result, position - 1, position));
    const expected = firstItem(sliceOf(wanted, position - 1, position));
    if (deepEqual(returned, expected, collation)) continue;
    throw new AssertionFailure(info, { position, returned, expected });
  }
  return undefined;
}

function fail(info: Item | undefined): never {
  throw new AssertionFailure(info);
}

const NEVER_DROPPED = { nondeterministic: true };

export const assertionFunctions: Builtin[] = [
  builtin(
    'unit:assert($test as item()*, $info? as item()) as empty-sequence()',
    (test, info) => (effectiveBooleanValue(test) ? undefined : fail(info)),
    NEVER_DROPPED,
  ),
  contextual(
    'unit:assert-equals($returned as item()*, $expected as item()*, $info? as item()) as empty-sequence()',
    assertEquals,
    NEVER_DROPPED,
  ),
  builtin('unit:fail($info? as item()) as empty-sequence()', fail, NEVER_DROPPED),
];
