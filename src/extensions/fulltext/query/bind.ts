/** Puts the values of a selection's operands into it. */
import {
  ContextKey,
  toArray,
  toDouble,
  XyliteError,
  type Atomic,
  type BoundsPlan,
  type Compiler,
  type ContainsPlan,
  type DynamicContext,
  type FilterPlan,
  type Frame,
  type FullText,
  type Numeric,
  type Permission,
  type SelectionPlan,
  type Sequence,
} from '../../../interface/index.js';
import { withFuzzyErrors } from './options.js';
import { Search } from './search.js';
import { filtered, type Bounds, type Filter, type Selection } from './selection.js';
import { wordsParser } from './words.js';

type Values = readonly Sequence[];
type SearchMaker = (values: Values) => Search;
type Binder = (values: Values) => Selection;

const MAX_WEIGHT = 1000;

/** One for each plan, so that a predicate and the index lookup for it share their search. */
const searchMakers = new ContextKey(() => new Map<Permission, Map<ContainsPlan, SearchMaker>>());

/** A maker holds the word lists that it has read, and a kept plan may run with less permission. */
function sharedMaker(plan: ContainsPlan, dynamic: DynamicContext): SearchMaker {
  const { permission } = dynamic.access;
  const byPermission = dynamic.get(searchMakers);
  const makers = byPermission.get(permission) ?? new Map<ContainsPlan, SearchMaker>();
  const maker = makers.get(plan) ?? searchMaker(plan, dynamic);
  byPermission.set(permission, makers.set(plan, maker));
  return maker;
}

/** Gives the same search for as long as the operands keep their values. */
export function compileSearch(
  expr: FullText,
  plan: ContainsPlan,
  compiler: Compiler,
): (frame: Frame) => Search {
  const searchFor = sharedMaker(plan, compiler.dynamic);
  const operands = expr.operands.map((operand, index) =>
    index === 0 || index === plan.ignored ? undefined : operand,
  );
  const evaluators = operands.map((operand) => operand && compiler.value(operand));
  const evaluate = (frame: Frame): Search => searchFor(evaluators.map((each) => each?.(frame)));
  if (!operands.every((operand) => !operand || operand.kind === 'literal')) return evaluate;
  let search: Search | undefined;
  return (frame) => (search ??= evaluate(frame));
}

function searchMaker(plan: ContainsPlan, dynamic: DynamicContext): SearchMaker {
  const bind = binderOf(plan.selection, plan, dynamic);
  let last: { values: Values; search: Search } | undefined;
  return (values) => {
    if (!last?.values.every((value, index) => isSame(value, values[index]))) {
      last = { values, search: new Search(bind(values), dynamic) };
    }
    return last.search;
  };
}

function isSame(left: Sequence, right: Sequence): boolean {
  if (left === right) return true;
  const [first, second] = [toArray(left), toArray(right)];
  return (
    first.length === second.length &&
    first.every((item, index) => String(item as Atomic) === String(second[index] as Atomic))
  );
}

function binderOf(selection: SelectionPlan, plan: ContainsPlan, dynamic: DynamicContext): Binder {
  if (selection.kind === 'words') {
    const { value, mode, occurs } = selection;
    const options = withFuzzyErrors(selection.options, plan.static, dynamic);
    const parse = wordsParser(options, { dynamic, baseUri: plan.static.baseUri });
    return (values) => {
      const operand = parse(toArray(values[value]).map(String), mode);
      return occurs ? { kind: 'occurs', operand, times: boundsOf(occurs, values) } : operand;
    };
  }
  if ('operands' in selection) {
    const binders = selection.operands.map((operand) => binderOf(operand, plan, dynamic));
    return (values) => ({ kind: selection.kind, operands: binders.map((bind) => bind(values)) });
  }
  const bind = binderOf(selection.operand, plan, dynamic);
  switch (selection.kind) {
    case 'ftnot':
      return (values) => ({ kind: 'ftnot', operand: bind(values) });
    case 'weight':
      return (values) => ({
        kind: 'weight',
        operand: bind(values),
        weight: weightOf(values[selection.weight]),
      });
    case 'filtered':
      return (values) =>
        filtered(
          bind(values),
          selection.filters.map((each) => filterOf(each, values)),
        );
  }
}

function filterOf(filter: FilterPlan, values: Values): Filter {
  if (filter.kind === 'window') return { ...filter, size: numberOf(values[filter.size]) };
  return filter.kind === 'distance'
    ? { ...filter, bounds: boundsOf(filter.bounds, values) }
    : filter;
}

function boundsOf({ min, max }: BoundsPlan, values: Values): Bounds {
  return {
    min: min === undefined ? -Infinity : numberOf(values[min]),
    max: max === undefined ? Infinity : numberOf(values[max]),
  };
}

function weightOf(value: Sequence): number {
  const weight = numberOf(value);
  if (Math.abs(weight) <= MAX_WEIGHT) return weight;
  const message = `A weight must lie between -${MAX_WEIGHT} and ${MAX_WEIGHT}, and ${weight} does not.`;
  throw new XyliteError('FTDY0016', message);
}

function numberOf(value: Sequence): number {
  return toDouble(value as Numeric);
}
