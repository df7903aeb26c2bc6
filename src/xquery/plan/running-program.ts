import type { SourcePosition } from '../../errors/xylite-error.js';
import type { QName } from '../../xdm/atomic/atomic.js';
import type { FunctionItem } from '../../xdm/function-item.js';
import type { Sequence } from '../../xdm/sequence.js';
import type { WriterPool } from '../trees/writer-pool.js';
import type { Focus } from './builtin.js';
import type { GlobalVariable, Program, UserFunction } from './declarations.js';
import type { QueryOptions } from './query-options.js';
import type { StaticContext } from './static-context.js';

export interface GlobalValue {
  /** Computes it if this is the first use, to which `position` points. */
  get(position: SourcePosition): Sequence;
}

/** What a built-in may ask of the run that calls it. */
export interface RunningProgram {
  readonly program: Program;
  readonly options: QueryOptions;
  readonly writers: WriterPool;
  /** Records for `explain` that an index or a join was used. */
  noteIndex(description: string): void;
  cellOf(global: GlobalVariable): GlobalValue;
  /** `name#arity` as it would be at a place with this static context and focus. */
  findFunction(
    name: QName,
    arity: number,
    context: StaticContext,
    focus?: Focus,
  ): FunctionItem | undefined;
  functionItemOf(declared: UserFunction): FunctionItem;
}
