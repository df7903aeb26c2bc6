import {
  atomize,
  isMany,
  located,
  sequenceOf,
  tick,
  toArray,
  XArray,
  XNode,
  XsDouble,
  type Compiler,
  type ContainsPlan,
  type Evaluator,
  type FullText,
  type NodeTable,
  type Pre,
  type Sequence,
} from '../../../interface/index.js';
import { compileSearch } from './bind.js';
import { recording, type Recorder, type Recording } from './recorder.js';
import type { Ignores, Search, Subject } from './search.js';

export function compileFullText(expr: FullText, compiler: Compiler): Evaluator {
  const { plan } = expr;
  if (plan.kind === 'contains') return compileContains(expr, plan, compiler);
  const operand = compiler.value(expr.operands[0]);
  const state = compiler.dynamic.get(recording);
  switch (plan.kind) {
    case 'observe':
      return (frame) => {
        const { value, recorder } = state.record(() => operand(frame));
        state.observed.push(recorder);
        return value;
      };
    case 'score':
      return (frame) => {
        const { value, recorder } = state.record(() => operand(frame));
        return new XsDouble(scoreOfValue(value, recorder));
      };
    case 'scored-items':
      return (frame) => {
        const { value, recorder } = state.record(() => operand(frame));
        const items = toArray(value);
        const scores = recorder.scoresOf(items);
        return sequenceOf(
          items.map((item, index) => new XArray([item, new XsDouble(scores[index])])),
        );
      };
    case 'scored-item':
      return (frame) => (operand(frame) as XArray | undefined)?.at(0);
    case 'item-score':
      return (frame) => (operand(frame) as XArray | undefined)?.at(1) ?? new XsDouble(0);
  }
}

function scoreOfValue(value: Sequence, recorder: Recorder): number {
  return recorder.scoresOf(toArray(value)).reduce((best, score) => Math.max(best, score), 0);
}

function compileContains(expr: FullText, plan: ContainsPlan, compiler: Compiler): Evaluator {
  const { operands, position } = expr;
  try {
    const source = compiler.value(operands[0]);
    const searchFor = compileSearch(expr, plan, compiler);
    const ignored = plan.ignored === undefined ? undefined : compiler.value(operands[plan.ignored]);
    const state = compiler.dynamic.get(recording);
    return (frame) => {
      try {
        const search = searchFor(frame);
        return containsText(
          source(frame),
          search,
          state,
          frame.item,
          ignored && ignoring(ignored(frame)),
        );
      } catch (error) {
        throw located(error, position);
      }
    };
  } catch (error) {
    throw located(error, position);
  }
}

/** Whether any item matches. Under a recorder, it goes on to find all that do. */
export function containsText(
  input: Sequence,
  search: Search,
  state: Recording,
  focus?: Sequence,
  ignores?: Ignores,
): boolean {
  if (input instanceof XNode && !ignores && state.active.length === 0) {
    tick();
    return search.matches(input);
  }
  return matchesAny(input, search, state, focus, ignores);
}

function matchesAny(
  input: Sequence,
  search: Search,
  state: Recording,
  focus: Sequence,
  ignores: Ignores | undefined,
): boolean {
  const matches = (subject: Subject): boolean => {
    tick();
    if (subject instanceof XNode && ignores?.(subject)) return false;
    return search.matches(subject, ignores);
  };
  if (state.active.length === 0) return subjectsOf(input).some(matches);
  const subjects = subjectsOf(input).filter(matches);
  if (subjects.length > 0) state.note({ search, subjects, ignores, focus });
  return subjects.length > 0;
}

function subjectsOf(input: Sequence): Subject[] {
  if (isMany(input)) return toArray(input).flatMap(subjectsOf);
  return input instanceof XNode ? [input] : atomize(input).map(String);
}

function ignoring(nodes: Sequence): Ignores {
  const rows = new Map<NodeTable, Set<Pre>>();
  for (const { table, pre } of toArray(nodes) as readonly XNode[]) {
    rows.set(table, (rows.get(table) ?? new Set<Pre>()).add(pre));
  }
  return ({ table, pre }) => rows.get(table)?.has(pre) ?? false;
}
