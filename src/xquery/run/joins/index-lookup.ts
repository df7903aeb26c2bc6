/** Answers `contexts/step[a/b operator probe]` from the values of `b`, walking back up to the step. */
import { tick } from '../../../errors/watchdog.js';
import { keepsIndex } from '../../../indexes/settings.js';
import type { ValueRange } from '../../../indexes/sorted-rows.js';
import {
  indexKindOf,
  tokenIndex,
  valueIndex,
  type ValueIndex,
} from '../../../indexes/value-index.js';
import { ATTRIBUTE, ELEMENT, TEXT } from '../../../table/kinds.js';
import type { NodeTable } from '../../../table/node-table.js';
import { CODEPOINT } from '../../../xdm/atomic/collation.js';
import type { Comparison } from '../../../xdm/atomic/compare.js';
import { isNumeric, toDouble } from '../../../xdm/atomic/numeric.js';
import { nodesOfRuns, type NodeRows } from '../../../xdm/node-rows.js';
import { nodeTestToString, RowTest } from '../../../xdm/node-test.js';
import { XNode } from '../../../xdm/node.js';
import { rowStack } from '../../../xdm/row-stack.js';
import type { NodeTest } from '../../../xdm/sequence-type.js';
import { itemAt, lengthOf, type Item, type Sequence } from '../../../xdm/sequence.js';
import { isCallOf } from '../../plan/build.js';
import { mayBePositional } from '../../plan/dependencies.js';
import type { Compare, Expr, KeyedFilter, Step } from '../../plan/expr.js';
import { typeOf } from '../../plan/static-type.js';
import type { Compiler, Frame } from '../base/compiler.js';
import { tentatively } from '../base/tentatively.js';
import { untypedText } from '../operators/comparisons.js';
import { compilePredicate, filterStack } from '../paths/predicates.js';
import { contextRuns, pushReachable } from '../paths/steps.js';

export const NOT_INDEXED = Symbol('not indexed');

/** Fewer rows are scanned in about the time of a lookup. */
const LEAST_INDEXED_ROWS = 256;
/** What a hit costs, in rows that a scan passes in the same time. */
const ROWS_PER_HIT = 16;
/** What a lookup costs, in keys that a join table takes in the same time. */
const KEYS_PER_LOOKUP = 8;
const LEAST_REPEATS_JOINED = 32;

type Probe = string | number;
type Operator = Comparison | 'token';
/** `repeats` counts the lookups just before this one that had the same contexts. */
export type IndexLookup = (
  frame: Frame,
  contexts: Sequence,
  repeats: number,
) => Sequence | typeof NOT_INDEXED;

/** The tests from the key's nodes up to the filtered step, if the key is a plain path down. */
function testsUpFrom(key: Expr, step: Step): NodeTest[] | undefined {
  if (key.kind === 'context') return [step.test];
  if (key.kind !== 'step' || key.predicates.length > 0) return undefined;
  const isOnAxis =
    key.axis === 'attribute'
      ? key.test.nodeKind === ATTRIBUTE
      : key.axis === 'child' && (key.test.nodeKind === ELEMENT || key.test.nodeKind === TEXT);
  const above = isOnAxis ? testsUpFrom(key.input, step) : undefined;
  return above && [key.test, ...above];
}

/** The nodes `K` of a key `tokenize(K)` or `K ! tokenize(.)`. */
function tokenizedNodes(key: Expr): Expr | undefined {
  if (key.kind === 'simple-map')
    return tokenizedNodes(key.each)?.kind === 'context' ? key.input : undefined;
  if (key.kind !== 'builtin-call' || !isCallOf(key, 'fn:tokenize') || key.args.length > 1)
    return undefined;
  // Several nodes would be an error.
  return typeOf(key.args[0]).max <= 1 ? key.args[0] : undefined;
}

export function compileIndexLookup(
  { input: step, comparison }: KeyedFilter,
  compiler: Compiler,
): IndexLookup | undefined {
  if (step.kind !== 'step' || !['child', 'descendant', 'descendant-attribute'].includes(step.axis))
    return undefined;
  if (step.predicates.some(mayBePositional) || comparison.collation !== CODEPOINT) return undefined;
  // With several keys, a value comparison is an error that only a scan would meet.
  if (comparison.kind === 'value-comparison' && typeOf(comparison.left).max > 1) return undefined;
  if ((step.axis === 'descendant-attribute') !== (step.test.nodeKind === ATTRIBUTE))
    return undefined;
  const tokenized = comparison.operator === 'eq' ? tokenizedNodes(comparison.left) : undefined;
  const operator = tokenized ? 'token' : comparison.operator;
  const path = testsUpFrom(tokenized ?? comparison.left, step);
  const tests = path?.map((test) => new RowTest(test));
  if (!path || !tests || tests[0].name < 0 || (path[0].nodeKind ?? 0) > TEXT) return undefined;

  const [{ name }] = tests;
  const parentName = tests.at(1)?.name ?? -1;
  const kind = tokenized ? 'token' : indexKindOf(name);
  const description = `${kind} index: ${path.slice(0, 2).reverse().map(nodeTestToString).join('/')}`;
  const probe = compiler.value(comparison.right);
  const predicates = step.predicates.map((each) => compilePredicate(each, compiler));
  const indexes = new Map<NodeTable, ValueIndex>();
  const indexOf = (table: NodeTable): ValueIndex => {
    const index =
      indexes.get(table) ?? (tokenized ? tokenIndex : valueIndex)(table, name, parentName);
    indexes.set(table, index);
    return index;
  };

  return (frame, contexts, repeats) => {
    if (contexts instanceof XNode && contexts.table.size[contexts.pre] < LEAST_INDEXED_ROWS)
      return NOT_INDEXED;
    const runs = contextRuns(contexts, step);
    const extent = runs.reduce((sum, run) => sum + extentOf(run), 0);
    if (extent < LEAST_INDEXED_ROWS || !runs.every(({ table }) => keepsIndex(table, kind)))
      return NOT_INDEXED;
    const probes = tentatively(frame, () => probesOf(probe(frame), comparison));
    if (!probes) return NOT_INDEXED;
    let hits = 0;
    let keys = 0;
    for (const { table } of runs) {
      const index = indexOf(table);
      for (const each of probes) hits += estimate(index, operator, each);
      keys += index.size(tokenized ? 'token' : 'equal');
    }
    if (isJoinPaidFor(repeats, keys, probes)) return NOT_INDEXED;
    if (hits * ROWS_PER_HIT > extent) return NOT_INDEXED;
    compiler.runtime.noteIndex(description);
    const mark = rowStack.top;
    const results = runs.map((run) => {
      const { table } = run;
      for (const each of probes) pushOwners(table, find(indexOf(table), operator, each), tests);
      rowStack.orderFrom(mark);
      const { rows, start, length } = rowStack.takeRun(mark, table);
      pushReachable(rows.subarray(start, start + length), step.axis, run);
      for (const passes of predicates) filterStack(frame, table, mark, passes);
      return rowStack.takeRun(mark, table);
    });
    return nodesOfRuns(results);
  };
}

/** A join table answers strings sooner than an index, which must check each hit in the table. */
function isJoinPaidFor(repeats: number, keys: number, probes: readonly Probe[]): boolean {
  if (repeats < LEAST_REPEATS_JOINED || repeats * KEYS_PER_LOOKUP < keys) return false;
  return probes.length > 0 && probes.every((probe) => typeof probe === 'string');
}

/** The rows from the first context to the end of the last, which is at most what a scan covers. */
function extentOf({ table, rows, start, length }: NodeRows): number {
  return Math.max(table.end(rows[start + length - 1]), table.end(rows[start])) - rows[start];
}

/** The values to look up, or `undefined` if they are of another type or a scan must judge them. */
function probesOf(value: Sequence, { kind }: Compare): Probe[] | undefined {
  const length = lengthOf(value);
  if (length > (kind === 'value-comparison' ? 1 : 1_000_000)) return undefined;
  const probes: Probe[] = [];
  for (let index = 0; index < length; index++) {
    const probe = probeOf(itemAt(value, index), kind);
    if (probe === undefined) return undefined;
    probes.push(probe);
  }
  return probes;
}

function probeOf(item: Item, kind: Compare['kind']): Probe | undefined {
  if (typeof item === 'string') return item;
  if (!isNumeric(item)) return untypedText(item);
  return kind === 'general-comparison' && !Number.isNaN(toDouble(item))
    ? toDouble(item)
    : undefined;
}

function rangeFor<Value>(operator: Comparison, value: Value): ValueRange<Value> {
  if (operator === 'eq') return { min: value, max: value };
  if (operator === 'lt' || operator === 'le') return { max: value, excludeMax: operator === 'lt' };
  return { min: value, excludeMin: operator === 'gt' };
}

function estimate(index: ValueIndex, operator: Operator, probe: Probe): number {
  tick();
  if (operator === 'token')
    return typeof probe === 'string' ? index.estimateWithToken(probe) : Infinity;
  // A value that is no number makes the comparison an error, which a scan must find or miss.
  if (typeof probe === 'number')
    return index.allNumeric() ? index.estimateNumberRange(rangeFor(operator, probe)) : Infinity;
  return operator === 'eq'
    ? index.estimateEqualTo(probe)
    : index.estimateStringRange(rangeFor(operator, probe));
}

function find(index: ValueIndex, operator: Operator, probe: Probe): Int32Array {
  if (operator === 'token') return index.withToken(String(probe));
  if (typeof probe === 'number') return index.inNumberRange(rangeFor(operator, probe));
  return operator === 'eq' ? index.equalTo(probe) : index.inStringRange(rangeFor(operator, probe));
}

/** Pushes the node that each hit is the key of. */
function pushOwners(table: NodeTable, hits: Int32Array, tests: readonly RowTest[]): void {
  for (let row of hits) {
    for (let level = 1; level < tests.length && row >= 0; level++) {
      row = table.parent(row);
      if (row >= 0 && !tests[level].matches(table, row)) row = -1;
    }
    if (row >= 0) rowStack.push(row);
  }
}
