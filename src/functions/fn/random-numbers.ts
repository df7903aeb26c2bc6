import { XsDouble } from '../../xdm/atomic/numeric.js';
import { xs } from '../../xdm/atomic/types.js';
import { FunctionItem } from '../../xdm/function-item.js';
import { XMap } from '../../xdm/map.js';
import { ANY_ITEM, ANY_SEQUENCE, one, type FunctionSignature } from '../../xdm/sequence-type.js';
import { sequenceOf, toArray, type Sequence } from '../../xdm/sequence.js';
import { contextual, type Builtin } from '../../xquery/plan/builtin.js';
import { ContextKey } from '../../xquery/context/dynamic-context.js';
import { SeededRandom } from '../common/seeded-random.js';

const NEXT: FunctionSignature = {
  parameters: [],
  result: one({ kind: 'map', key: xs.string, value: one(ANY_ITEM) }),
};
const PERMUTE: FunctionSignature = { parameters: [ANY_SEQUENCE], result: ANY_SEQUENCE };

/** Calls without a seed agree within a run, as the specification demands, and differ between runs. */
const defaultSeed = new ContextKey(({ journal }) =>
  journal.shared('default seed', () => String(journal.random.double())),
);

class GeneratorMethod extends FunctionItem {
  constructor(
    readonly signature: FunctionSignature,
    readonly call: (args: Sequence[]) => Sequence,
  ) {
    super();
  }
}

/** Neighbouring seeds would start the generator alike, so each character is stirred in. */
function hashOf(text: string): bigint {
  let hash = 1n;
  for (let index = 0; index < text.length; index++) {
    hash = BigInt.asUintN(64, (hash + BigInt(text.charCodeAt(index))) * 0x9e3779b97f4a7c15n);
    hash ^= hash >> 29n;
  }
  return hash;
}

function generator(seed: bigint): XMap {
  const random = new SeededRandom(seed);
  const number = new XsDouble(random.double());
  const nextSeed = BigInt(random.bits(24) * 2 ** 24 + random.bits(24));
  const next = new GeneratorMethod(NEXT, () => generator(nextSeed));
  const permute = new GeneratorMethod(PERMUTE, ([items]) =>
    sequenceOf(new SeededRandom(seed).shuffled(toArray(items))),
  );
  return XMap.ofDistinct(['number', number, 'next', next, 'permute', permute]);
}

export const randomNumberFunctions: Builtin[] = [
  contextual(
    'fn:random-number-generator($seed? as xs:anyAtomicType?) as map(xs:string, item())',
    (call, seed) => generator(hashOf(String(seed ?? call.dynamic.get(defaultSeed)))),
  ),
];
