/** `xsl:number`: finding the numbers. */
import {
  ANY_NODE,
  ANY_SEQUENCE,
  atomize,
  ATTRIBUTE,
  describeValue,
  formatDouble,
  freeVariables,
  INTEGER,
  integerOf,
  literal,
  names,
  one,
  RowTest,
  sequenceOf,
  tick,
  toArray,
  WALKS,
  XNode,
  XyliteError,
  zeroOrMore,
  type Compiler,
  type Evaluator,
  type Expr,
  type Integer,
  type NameId,
  type NodeTable,
  type Pre,
} from '../../../interface/index.js';
import { OPAQUE } from '../model/opaque.js';
import {
  computed,
  convertedTo,
  custom,
  inFocus,
  mapped,
  PER_ITEM,
  requiredContext,
  STRING,
} from '../run/operations.js';
import { firstAtomic, numberOf } from '../run/xpath1-values.js';
import type { SheetElement } from '../source/sheet-element.js';
import { ownerOf, parentOf } from '../trees/namespace-nodes.js';
import { expressionIn, optionalExpression } from '../xpath/expressions.js';
import { patternIn } from '../xpath/patterns.js';
import type { Scope } from '../xpath/scope.js';
import { templateIn } from '../xpath/value-templates.js';
import { textExpr } from './leaves.js';
import { numberFormatOf, type NumberFormat } from './number-format.js';
import { refuseAttributes } from './variables.js';

type NodeCondition = (node: XNode) => boolean;

export function compileNumber(element: SheetElement, scope: Scope): Expr {
  if (element.has('value'))
    refuseAttributes(element, ['select', 'level', 'count', 'from'], 'XTSE0975');
  const { asXslt1 } = scope.package.shared;
  const numbers = element.has('value') ? givenNumbers(element, scope) : placeMarker(element, scope);
  const attributes = [
    'format',
    'lang',
    'ordinal',
    'letter-value',
    'grouping-separator',
    'grouping-size',
    'start-at',
  ];
  const templates = attributes.map((name) => templateIn(name, element, scope));
  const format = computed(
    { name: 'number format', type: OPAQUE },
    templates,
    element.position,
    (texts) => numberFormatOf(texts as (string | undefined)[]),
  );
  const text = computed(
    { name: 'number', type: STRING },
    [numbers, format],
    element.position,
    ([values, chosen]) =>
      typeof values === 'string'
        ? asXslt1
          ? values
          : (chosen as NumberFormat).around(values)
        : (chosen as NumberFormat).format(toArray(values) as readonly Integer[]),
  );
  return textExpr(text);
}

/** Gives integers, or for XSLT 1.0 the text of a value that is none. */
function givenNumbers(element: SheetElement, scope: Scope): Expr {
  const { isBackwards } = element;
  return mapped('numbers', ANY_SEQUENCE, expressionIn('value', element, scope), (value) => {
    if (isBackwards) {
      const number = Math.round(numberOf(firstAtomic(value)));
      return Number.isFinite(number) && number >= 0
        ? integerOf(BigInt(number))
        : formatDouble(number);
    }
    const integers = atomize(value).map((each) => {
      const isExact = typeof each === 'bigint' || typeof each === 'number';
      const number = isExact ? each : Math.round(numberOf(each));
      if (number >= 0 && number !== Infinity) return isExact ? each : integerOf(BigInt(number));
      throw new XyliteError('XTDE0980', `xsl:number cannot format ${describeValue(each)}.`);
    });
    return sequenceOf(integers);
  });
}

function placeMarker(element: SheetElement, scope: Scope): Expr {
  const { position } = element;
  const select = optionalExpression('select', element, scope);
  const node = select
    ? convertedTo(one(ANY_NODE), select, 'The selection of xsl:number', 'XTTE1000')
    : convertedTo(
        one(ANY_NODE),
        requiredContext(scope.focus, 'XTTE0990', 'xsl:number', position),
        'The context item of xsl:number',
        'XTTE0990',
      );
  const [count, from] = ['count', 'from'].map((name) =>
    element.has(name) ? patternIn(name, element, scope) : literal(false, position),
  );
  const level = element.token('level') ?? 'single';

  const value = ([selected, ...patterns]: readonly Expr[], compiler: Compiler): Evaluator => {
    const nodeOf = compiler.value(selected);
    const [holdsCount, holdsFrom] = patterns.map((pattern) => compiler.condition(pattern));
    // Numbering a list then costs one step for each of its items.
    const isStable = patterns.every(
      (pattern) => freeVariables(pattern).size === 0 && compiler.mayKeep(pattern),
    );
    const memory = isStable ? new Counts() : undefined;
    const [hasCount, hasFrom] = [element.has('count'), element.has('from')];
    return (frame) => {
      const start = nodeOf(frame) as XNode;
      const name = names.expanded[start.table.name[start.pre]];
      const counts: NodeCondition = hasCount
        ? (each) => inFocus(frame, each, holdsCount)
        : (each) => names.expanded[each.table.name[each.pre]] === name;
      const isFrom: NodeCondition = (each) => hasFrom && inFocus(frame, each, holdsFrom);
      const known = memory?.of(start.table, hasCount ? -1 : name);
      if (level === 'any') return countBefore(start, counts, isFrom, known) || undefined;
      return sequenceOf(countLevels(start, counts, isFrom, level === 'multiple', known));
    };
  };
  return custom(
    { name: 'place', type: zeroOrMore(INTEGER.item), roles: [0, PER_ITEM, PER_ITEM], value },
    [node, count, from],
    position,
  );
}

/** The numbers that rows have been found to have, by table and by the name that was counted. */
class Counts {
  readonly #byTable = new WeakMap<NodeTable, Map<NameId, Map<Pre, number>>>();

  of(table: NodeTable, name: NameId): Map<Pre, number> {
    let byName = this.#byTable.get(table);
    if (!byName) this.#byTable.set(table, (byName = new Map<NameId, Map<Pre, number>>()));
    let known = byName.get(name);
    if (!known) byName.set(name, (known = new Map<Pre, number>()));
    return known;
  }
}

function countBefore(
  start: XNode,
  counts: NodeCondition,
  isFrom: NodeCondition,
  known?: Map<Pre, number>,
): number {
  const owner = ownerOf(start);
  if (owner)
    return Number(counts(start)) + (isFrom(start) ? 0 : countBefore(owner, counts, isFrom));
  const { table, pre } = start;
  let total = 0;
  for (let row = pre, root = table.root(pre); row >= root; row--) {
    tick();
    if (row !== pre && table.kind[row] === ATTRIBUTE) continue;
    const earlier = known?.get(row);
    const node = new XNode(table, row);
    total += earlier ?? Number(counts(node));
    if (earlier !== undefined || isFrom(node)) break;
  }
  known?.set(pre, total);
  return total;
}

function countLevels(
  start: XNode,
  counts: NodeCondition,
  isFrom: NodeCondition,
  takesAll: boolean,
  known?: Map<Pre, number>,
): number[] {
  const numbers: number[] = [];
  for (
    let node: XNode | undefined = start;
    node;
    node = isFrom(node) ? undefined : parentOf(node)
  ) {
    tick();
    if (!counts(node)) continue;
    numbers.push(placeAmongSiblings(node, counts, known));
    if (!takesAll) break;
  }
  return numbers.reverse();
}

const ANY_ROW = new RowTest({});

function placeAmongSiblings(
  { table, pre }: XNode,
  counts: NodeCondition,
  known?: Map<Pre, number>,
): number {
  let place = known?.get(pre);
  if (place !== undefined) return place;
  let before = 0;
  WALKS['preceding-sibling'](table, pre, ANY_ROW, (row) => {
    const earlier = known?.get(row);
    before += earlier ?? Number(counts(new XNode(table, row)));
    return earlier !== undefined;
  });
  place = before + 1;
  known?.set(pre, place);
  return place;
}
