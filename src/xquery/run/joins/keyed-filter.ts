/** `input[key operator probe]` by the best means at hand: a database index, a join table or a scan. */
import { located } from '../../../errors/xylite-error.js';
import { CODEPOINT } from '../../../xdm/atomic/collation.js';
import { atomize } from '../../../xdm/atomize.js';
import { isMany, lengthOf, type Sequence } from '../../../xdm/sequence.js';
import { ANY_EFFECT, has, USES_POSITION, USES_SIZE } from '../../plan/dependencies.js';
import type { Compare, KeyedFilter } from '../../plan/expr.js';
import { Watch } from '../base/cached.js';
import type {
  Compiler,
  Condition,
  Counter,
  Evaluator,
  Frame,
  Producer,
  Sink,
} from '../base/compiler.js';
import { isLazy } from '../base/laziness.js';
import { produceItems } from '../base/producers.js';
import { filterSequence, withFocus } from '../paths/predicates.js';
import { compileStepOn } from '../paths/steps.js';
import { compileIndexLookup, NOT_INDEXED } from './index-lookup.js';
import { JoinTable, type Span } from './join-table.js';

/** A table costs about two scans, so it is built when an input is filtered for the third time. */
const SCANS_BEFORE_JOIN = 2;
const LEAST_JOINED_ITEMS = 8;
const LONGEST_MEAN_SCAN = 128;

/** How each means of finding the items becomes a result. */
interface Answer<Out, Result> {
  ofItems(items: Sequence, out: Out): Result;
  ofMatches(table: JoinTable, matches: readonly Span[], out: Out): Result;
  byScan(frame: Frame, items: Sequence, out: Out): Result;
  /** For a search that has no index and may stop early, so that the input need not be whole. */
  readonly early?: { scan(frame: Frame, out: Out): Result; pays(repeats: number): boolean };
}

class Search {
  readonly #lookUp;
  /** The input of the step, where an index may answer; else the filter's input itself. */
  readonly #source: Evaluator;
  readonly #finishInput: (frame: Frame, source: Sequence) => Sequence;
  readonly #probe: Evaluator;
  readonly #key: Evaluator;
  readonly #watch: Watch | undefined;
  /** These three hold for as long as the watch sees no change. */
  #repeats = 0;
  #input: { readonly items: Sequence } | undefined = undefined;
  #table: JoinTable | undefined = undefined;

  constructor(
    private readonly expr: KeyedFilter,
    private readonly compiler: Compiler,
  ) {
    const { input, comparison } = expr;
    this.#lookUp = compileIndexLookup(expr, compiler);
    const step = this.#lookUp && input.kind === 'step' ? input : undefined;
    this.#source = compiler.value(step?.input ?? input);
    this.#finishInput = step ? compileStepOn(step, compiler) : (_frame, source) => source;
    this.#probe = compiler.value(comparison.right);
    this.#key = compiler.value(comparison.left);
    const isRepeatable = !has(input, ANY_EFFECT | USES_POSITION | USES_SIZE);
    this.#watch = isRepeatable ? new Watch([input, comparison.left], input, compiler) : undefined;
  }

  /** Answers in the form that the caller wants. */
  find<Out, Result>(frame: Frame, answer: Answer<Out, Result>, out: Out): Result {
    const repeats = this.#countRepeats(frame);
    const isRepeated = repeats >= SCANS_BEFORE_JOIN;
    let input = this.#input;
    if (!input) {
      if (!this.#lookUp && answer.early?.pays(repeats)) return answer.early.scan(frame, out);
      const source = this.#source(frame);
      if (source === undefined) return answer.ofItems(undefined, out);
      // A join table has its ranges sorted once, where an index sorts each result.
      if (this.#lookUp && (!isRepeated || this.expr.comparison.operator === 'eq')) {
        const found = this.#lookUp(frame, source, repeats);
        if (found !== NOT_INDEXED) return answer.ofItems(found, out);
      }
      input = { items: this.#finishInput(frame, source) };
      // A recursive call may have begun a search of its own meanwhile.
      if (repeats > 0 && this.#watch?.isUnchanged(frame)) this.#input = input;
    }
    const table = isRepeated ? this.#tableFor(frame, input) : undefined;
    const matches = table?.match(this.#probeValues(frame));
    return table && matches
      ? answer.ofMatches(table, matches, out)
      : answer.byScan(frame, input.items, out);
  }

  /** How many searches just before this one had the same input. */
  #countRepeats(frame: Frame): number {
    if (this.#watch?.isUnchanged(frame)) return ++this.#repeats;
    this.#watch?.remember(frame);
    this.#repeats = 0;
    this.#input = undefined;
    this.#table = undefined;
    return 0;
  }

  #tableFor(frame: Frame, input: { readonly items: Sequence }): JoinTable | undefined {
    const { comparison } = this.expr;
    if (input !== this.#input || !isMany(input.items) || input.items.length < LEAST_JOINED_ITEMS)
      return undefined;
    if (this.#table || comparison.collation !== CODEPOINT) return this.#table;
    const table = new JoinTable(frame, input.items, this.#key, comparison);
    if (input === this.#input) this.#table = table;
    if (table.isUsable)
      this.compiler.runtime.noteIndex(
        comparison.operator === 'eq' ? 'hash join' : 'sorted-range join',
      );
    return table;
  }

  #probeValues(frame: Frame): ReturnType<typeof atomize> {
    try {
      return atomize(this.#probe(frame));
    } catch (error) {
      throw located(error, this.expr.comparison.position);
    }
  }
}

/** The comparison as a scan runs it, computing the probe once. */
function scanPredicate({ comparison }: KeyedFilter): Compare {
  const { right } = comparison;
  if (right.kind === 'literal' || right.kind === 'variable' || right.kind === 'cached')
    return comparison;
  return { ...comparison, right: { kind: 'cached', operand: right, position: right.position } };
}

export function compileKeyedFilter(expr: KeyedFilter, compiler: Compiler): Evaluator {
  const search = new Search(expr, compiler);
  const passes = compiler.condition(scanPredicate(expr));
  const answer: Answer<void, Sequence> = {
    ofItems: (items) => items,
    ofMatches: (table, matches) => table.select(matches),
    byScan: (frame, items) => filterSequence(frame, items, passes),
  };
  return (frame) => search.find(frame, answer, undefined);
}

export function countKeyedFilter(expr: KeyedFilter, compiler: Compiler): Counter {
  const search = new Search(expr, compiler);
  const passes = compiler.condition(scanPredicate(expr));
  const answer: Answer<void, number> = {
    ofItems: lengthOf,
    ofMatches: (table, matches) => table.count(matches),
    byScan: (frame, items) => lengthOf(filterSequence(frame, items, passes)),
  };
  return (frame) => search.find(frame, answer, undefined);
}

export function produceKeyedFilter(expr: KeyedFilter, compiler: Compiler): Producer {
  const search = new Search(expr, compiler);
  const passes = compiler.condition(scanPredicate(expr));
  const answer: Answer<Sink, boolean> = {
    ofItems: produceItems,
    ofMatches: (table, matches, sink) => produceItems(table.select(matches), sink),
    byScan: (frame, items, sink) =>
      produceItems(items, (item) => withFocus(frame, item, 1, passes) && sink(item)),
    early: earlyScan(expr, passes, compiler),
  };
  return (frame, sink) => search.find(frame, answer, sink);
}

/** Scans stay in the place of a table for as long as they stop early and are short on average. */
function earlyScan(
  { input }: KeyedFilter,
  passes: Condition,
  compiler: Compiler,
): Answer<Sink, boolean>['early'] {
  const first = compiler.producer(input);
  const isRepeatable = isLazy(input) && !has(input, ANY_EFFECT | USES_POSITION | USES_SIZE);
  const again = isRepeatable
    ? compiler.producer({ kind: 'cached', operand: input, position: input.position })
    : first;
  let produce = first;
  let scanned = 0;
  return {
    pays(repeats) {
      produce = repeats === 0 ? first : again;
      if (repeats === 0) scanned = 0;
      return repeats === 0 || (isRepeatable && scanned <= LONGEST_MEAN_SCAN * repeats);
    },
    scan(frame, sink) {
      const hasStopped = produce(frame, (item) => {
        scanned++;
        return withFocus(frame, item, 1, passes) && sink(item);
      });
      if (!hasStopped) scanned = Infinity;
      return hasStopped;
    },
  };
}
