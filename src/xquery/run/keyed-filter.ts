/** `input[key operator probe]` by the best means at hand: a database index, a join table or a scan. */
import { located } from '../../errors/xylite-error.js';
import { CODEPOINT } from '../../xdm/atomic/collation.js';
import { atomize } from '../../xdm/atomize.js';
import { isMany, lengthOf, type Sequence } from '../../xdm/sequence.js';
import { ANY_EFFECT, has, USES_POSITION, USES_SIZE } from '../plan/dependencies.js';
import type { KeyedFilter } from '../plan/expr.js';
import { Watch } from './cached.js';
import type { Compiler, Condition, Counter, Evaluator, Frame, Producer } from './compiler.js';
import { compileIndexLookup, NOT_INDEXED } from './index-lookup.js';
import { JoinTable } from './join-table.js';
import { filterSequence, produceFilter } from './predicates.js';
import { produceItems } from './sequences.js';
import { compileStepOn } from './steps.js';

/** A table costs about two scans, so it is built when an input is filtered for the third time. */
const SCANS_BEFORE_JOIN = 2;
const LEAST_JOINED_ITEMS = 8;

class Search {
  readonly #lookUp;
  /** The input of the step, where an index may answer; else the filter's input itself. */
  readonly #source: Evaluator;
  readonly #finishInput: (frame: Frame, source: Sequence) => Sequence;
  readonly #passes: Condition;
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
    this.#passes = compiler.condition(comparison);
    this.#probe = compiler.value(comparison.right);
    this.#key = compiler.value(comparison.left);
    const isRepeatable = !has(input, ANY_EFFECT | USES_POSITION | USES_SIZE);
    this.#watch = isRepeatable ? new Watch([input, comparison.left], input, compiler) : undefined;
  }

  /** Notes one more search, and tells whether its input is that of the last one. */
  begin(frame: Frame): boolean {
    if (this.#watch?.isUnchanged(frame)) return ++this.#repeats > 0;
    this.#watch?.remember(frame);
    this.#repeats = 0;
    this.#input = undefined;
    this.#table = undefined;
    return false;
  }

  get mayUseIndex(): boolean {
    return this.#lookUp !== undefined;
  }

  /** The items that pass, or with `counting` perhaps only their number. */
  find(frame: Frame, counting: boolean): Sequence | { readonly count: number } {
    const repeats = this.#repeats;
    const isRepeated = repeats >= SCANS_BEFORE_JOIN;
    let input = this.#input;
    if (!input) {
      const source = this.#source(frame);
      if (source === undefined) return undefined;
      // A join table has its ranges sorted once, where an index sorts each result.
      if (this.#lookUp && (!isRepeated || this.expr.comparison.operator === 'eq')) {
        const found = this.#lookUp(frame, source);
        if (found !== NOT_INDEXED) return found;
      }
      input = { items: this.#finishInput(frame, source) };
      // A recursive call may have begun a search of its own meanwhile.
      if (repeats > 0 && this.#watch?.isUnchanged(frame)) this.#input = input;
    }
    const table = isRepeated ? this.#tableFor(frame, input) : undefined;
    const matches = table?.match(this.#probeValues(frame));
    if (!table || !matches) return filterSequence(frame, input.items, this.#passes);
    return counting ? { count: table.count(matches) } : table.select(matches);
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

export function compileKeyedFilter(expr: KeyedFilter, compiler: Compiler): Evaluator {
  const search = new Search(expr, compiler);
  return (frame) => {
    search.begin(frame);
    return search.find(frame, false) as Sequence;
  };
}

export function countKeyedFilter(expr: KeyedFilter, compiler: Compiler): Counter {
  const search = new Search(expr, compiler);
  return (frame) => {
    search.begin(frame);
    const found = search.find(frame, true);
    return typeof found === 'object' && 'count' in found ? found.count : lengthOf(found);
  };
}

/** A search that is made once, and that no index serves, scans only as far as it must. */
export function produceKeyedFilter(expr: KeyedFilter, compiler: Compiler): Producer {
  const search = new Search(expr, compiler);
  const scan = produceFilter({ ...expr, kind: 'filter', predicate: expr.comparison }, compiler);
  return (frame, sink) => {
    const isRepeated = search.begin(frame);
    if (scan && !isRepeated && !search.mayUseIndex) return scan(frame, sink);
    return produceItems(search.find(frame, false) as Sequence, sink);
  };
}
