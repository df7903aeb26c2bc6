/** Decides whether the index can find the nodes that a predicate may hold for. */

import {
  ANY_EFFECT,
  ELEMENT,
  has,
  keepsIndex,
  located,
  popRows,
  rowStack,
  TEXT,
  TEXT_NAME,
  typeOf,
  USES_FOCUS,
  type Candidates,
  type Compiler,
  type Expr,
  type Frame,
  type FullText,
  type NodeTable,
  type RowTest,
} from '../../../interface/index.js';
import { compileSearch } from './bind.js';
import { candidateRows, withAncestors } from './candidates.js';
import type { Search } from './search.js';

export function fullTextCandidates(predicate: Expr, compiler: Compiler): Candidates | undefined {
  switch (predicate.kind) {
    case 'full-text':
      return searchCandidates(predicate, compiler);
    case 'and':
      for (const operand of predicate.operands) {
        const candidates = fullTextCandidates(operand, compiler);
        if (candidates) return candidates;
      }
      return undefined;
    case 'or': {
      const each = predicate.operands.map((operand) => fullTextCandidates(operand, compiler));
      if (!each.every((candidates) => candidates !== undefined)) return undefined;
      return (frame, table, test) =>
        union(each.map((candidates) => candidates(frame, table, test)));
    }
    default:
      return undefined;
  }
}

function union(lists: readonly (Int32Array | undefined)[]): Int32Array | undefined {
  if (!lists.every((rows) => rows !== undefined)) return undefined;
  const mark = rowStack.top;
  for (const rows of lists) rowStack.pushAll(rows, 0, rows.length);
  rowStack.orderFrom(mark);
  return popRows(mark);
}

function searchCandidates(expr: FullText, compiler: Compiler): Candidates | undefined {
  const { plan, position } = expr;
  if (plan.kind !== 'contains' || plan.ignored !== undefined) return undefined;
  const [source, ...values] = expr.operands;
  const levels = levelsBelowFocus(source);
  const { item } = typeOf(source);
  const kind = item.kind === 'node' ? item.test.nodeKind : undefined;
  if (levels === undefined || (kind !== TEXT && kind !== ELEMENT)) return undefined;
  if (values.some((value) => has(value, USES_FOCUS | ANY_EFFECT))) return undefined;

  const lookUp = (search: Search, table: NodeTable, test: RowTest): Int32Array | undefined => {
    const index = search.useIndex(table);
    const rows =
      kind === TEXT
        ? search.candidateTexts(table)
        : candidateRows(search.selection, index, index.joints);
    if (!rows) return undefined;
    compiler.runtime.noteIndex('full-text index');
    if (kind === TEXT && levels === 0 && test.name === TEXT_NAME) return rows;
    const accepts = (row: number): boolean => test.matches(table, row);
    return withAncestors(table, rows, accepts, kind === TEXT ? levels : Infinity);
  };

  let searchFor: (frame: Frame) => Search;
  try {
    searchFor = compileSearch(expr, plan, compiler);
  } catch (error) {
    throw located(error, position);
  }
  // A step in a loop asks again and again, mostly for the same words.
  const answers = new WeakMap<NodeTable, { search: Search; version: number; rows?: Int32Array }>();
  return (frame, table, test) => {
    if (!keepsIndex(table, 'fulltext')) return undefined;
    try {
      const search = searchFor(frame);
      const { version } = table;
      let answer = answers.get(table);
      if (answer?.search !== search || answer.version !== version) {
        answer = { search, version, rows: lookUp(search, table, test) };
        answers.set(table, answer);
      }
      return answer.rows;
    } catch (error) {
      throw located(error, position);
    }
  };
}

/** How far below the context item the nodes of `source` may lie; `undefined` if they may not. */
function levelsBelowFocus(source: Expr): number | undefined {
  if (source.kind === 'context') return 0;
  if (source.kind === 'filter') return levelsBelowFocus(source.input);
  if (source.kind === 'union' || source.kind === 'sequence') {
    const each = source.operands.map(levelsBelowFocus);
    if (!each.every((levels) => levels !== undefined)) return undefined;
    return each.reduce((most, levels) => Math.max(most, levels), 0);
  }
  if (source.kind !== 'step') return undefined;
  const above = levelsBelowFocus(source.input);
  if (above === undefined || source.axis === 'self') return above;
  if (source.axis === 'child') return above + 1;
  return source.axis === 'descendant' || source.axis === 'descendant-or-self'
    ? Infinity
    : undefined;
}
