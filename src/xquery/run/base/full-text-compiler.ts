import { ExtensionPoint } from '../../../registry/extension-point.js';
import { requireFrom } from '../../../registry/missing-extension.js';
import type { NodeTable } from '../../../table/node-table.js';
import type { RowTest } from '../../../xdm/node-test.js';
import type { Expr, FullText } from '../../plan/expr.js';
import type { Compiler, Evaluator, Frame } from './compiler.js';

/** The ascending rows of a table that pass the test and may pass the predicate, if that is known. */
export type Candidates = (frame: Frame, table: NodeTable, test: RowTest) => Int32Array | undefined;

/** Asked while an expression is compiled, so that running it costs no lookup. */
export interface FullTextCompiler {
  value(expr: FullText, compiler: Compiler): Evaluator;
  /** `undefined` if the full-text index cannot serve the predicate. */
  candidates(predicate: Expr, compiler: Compiler): Candidates | undefined;
}

export const fullTextCompiler = new ExtensionPoint<FullTextCompiler>();

export function compileFullText(expr: FullText, compiler: Compiler): Evaluator {
  return requireFrom(fullTextCompiler, 'fulltext', 'Full-text search').value(expr, compiler);
}

export function fullTextCandidates(predicate: Expr, compiler: Compiler): Candidates | undefined {
  return fullTextCompiler.first()?.candidates(predicate, compiler);
}
