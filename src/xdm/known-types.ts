/**
 * Remembers which parts of long values have passed which type. Versions of a value share their
 * parts, so checking one that was cut, joined or grown looks only at what is new.
 */
import { tick } from '../errors/watchdog.js';
import { Leaf, LEAF_LENGTH, type Rope, type Source } from './rope.js';
import type { SequenceType } from './sequence-type.js';

/** A value seldom meets more types than this. The oldest is forgotten. */
const MOST_REMEMBERED = 6;

export function remembering<T>(known: readonly T[] | undefined, latest: T): T[] {
  return known ? [latest, ...known.slice(0, MOST_REMEMBERED - 1)] : [latest];
}

/** One check of the values in a container. */
export interface TypeCheck<T> {
  /** The type of each value. */
  readonly type: SequenceType;
  /** Whether values that have passed another type need no look. */
  readonly followsFrom: (other: SequenceType) => boolean;
  /** Looks at the values of a source from `from` up to `to`. */
  passesPart(source: Source<T>, from: number, to: number): boolean;
}

export function ropePasses<T>(
  rope: Rope<T>,
  from: number,
  to: number,
  check: TypeCheck<T>,
): boolean {
  if (from >= to || rope.passed?.some(check.followsFrom)) return true;
  if (rope instanceof Leaf) {
    if (!check.passesPart(rope.source, rope.start + from, rope.start + to)) return false;
  } else {
    const middle = rope.left.length;
    if (!ropePasses(rope.left, from, Math.min(to, middle), check)) return false;
    if (!ropePasses(rope.right, Math.max(from - middle, 0), to - middle, check)) return false;
  }
  if (to - from === rope.length) rope.passed = remembering(rope.passed, check.type);
  return true;
}

/** Entries of a store that have passed a type. */
interface PassedRun {
  readonly type: SequenceType;
  readonly version: number;
  readonly from: number;
  readonly to: number;
}

const runsByStore = new WeakMap<object, readonly PassedRun[]>();

/** Whether the entries of `store` from `from` up to `to` pass. They may change with `version`. */
export function runPasses(
  store: object,
  version: number,
  from: number,
  to: number,
  check: Pick<TypeCheck<unknown>, 'type' | 'followsFrom'>,
  passesAt: (index: number) => boolean,
): boolean {
  const firstMisfit = (start: number, end: number): number => {
    let index = start;
    for (; index < end && passesAt(index); index++) tick();
    return index;
  };
  if (to - from <= LEAF_LENGTH) return firstMisfit(from, to) === to;
  const runs = runsByStore.get(store);
  const overlap = (run: PassedRun): number => Math.min(run.to, to) - Math.max(run.from, from);
  let known: PassedRun | undefined;
  for (const run of runs ?? []) {
    const isBetter = run.version === version && overlap(run) > (known ? overlap(known) : 0);
    if (isBetter && check.followsFrom(run.type)) known = run;
  }
  if (known && known.from <= from && to <= known.to) return true;
  let end = firstMisfit(from, known?.from ?? to);
  if (known && end >= known.from) end = firstMisfit(known.to, to);
  if (end - from > LEAF_LENGTH) {
    const { type } = check;
    const isSame = ({ item, min, max }: SequenceType): boolean =>
      item === type.item && min === type.min && max === type.max;
    const start = known && end >= known.from ? Math.min(from, known.from) : from;
    const others = runs?.filter((run) => run.from < start || run.to > end || !isSame(run.type));
    runsByStore.set(store, remembering(others, { type, version, from: start, to: end }));
  }
  return end >= to;
}
