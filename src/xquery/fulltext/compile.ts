import { XyliteError } from '../../errors/xylite-error.js';
import type { NodeTable } from '../../table/node-table.js';
import type { RowTest } from '../../xdm/node-test.js';
import type { Expr, FullText } from '../plan/expr.js';
import type { Compiler, Evaluator, Frame } from '../run/compiler.js';

export type Candidates = (frame: Frame, table: NodeTable, test: RowTest) => Int32Array | undefined;

export function compileFullText(expr: FullText, _compiler: Compiler): Evaluator {
  throw new XyliteError('XPST0003', 'Full text is not supported.', expr.position);
}

export function fullTextCandidates(_predicate: Expr, _compiler: Compiler): Candidates | undefined {
  return undefined;
}
