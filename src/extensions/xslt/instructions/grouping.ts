/** `xsl:for-each-group` and `xsl:analyze-string`, which both loop over `Turn`s. */
import {
  ANY_SEQUENCE,
  atomize,
  BOOLEAN,
  coerced,
  compileRegex,
  describeValue,
  itemAt,
  lengthOf,
  literal,
  located,
  recoded,
  sameValue,
  sequenceOf,
  tick,
  trimWhitespace,
  typeOf,
  Untyped,
  XNode,
  XyliteError,
  type Atomic,
  type Collation,
  type Compiler,
  type Evaluator,
  type Expr,
  type Item,
  type Regex,
  type Sequence,
} from '../../../interface/index.js';
import { Turn, type Ambient, type Group } from '../model/ambient.js';
import { KeyIds } from '../run/keys.js';
import { computed, custom, ifExpr, mapped, PER_ITEM, STRING } from '../run/operations.js';
import { stringOfFirst } from '../run/xpath1-values.js';
import type { SheetElement } from '../source/sheet-element.js';
import { firstString } from '../xpath/compatibility.js';
import { expressionIn } from '../xpath/expressions.js';
import { patternIn } from '../xpath/patterns.js';
import { refocused, type Scope } from '../xpath/scope.js';
import { templateIn } from '../xpath/value-templates.js';
import { forEachTurn, turnScope } from './control.js';
import { compileContent } from './sequence-constructor.js';
import { collationAt, sortedBy } from './sorting.js';
import { refuseAttributes } from './variables.js';

const METHODS = ['group-by', 'group-adjacent', 'group-starting-with', 'group-ending-with'];

interface OpenGroup {
  readonly items: Item[];
  readonly key?: Group['key'];
}

/** Takes the items one by one, each with the value of the grouping attribute. */
type Grouper = (item: Item, value: Sequence, index: number) => void;

function asKey(value: Atomic): Atomic {
  return value instanceof Untyped ? value.value : value;
}

function groupByValue(groups: OpenGroup[], ids: KeyIds, isComposite: boolean): Grouper {
  /** The index of each group's last item, which two equal keys must not add twice. */
  const latest: number[] = [];
  const add = (id: number, key: Sequence, item: Item, index: number): void => {
    if (id === groups.length) groups.push({ items: [item], key: { value: key } });
    else if (latest[id] !== index) groups[id].items.push(item);
    latest[id] = index;
  };
  return (item, value, index) => {
    if (isComposite) {
      const keys = atomize(value).map(asKey);
      add(ids.ofComposite(keys), sequenceOf(keys), item, index);
    } else if (value instanceof XNode) {
      const text = value.stringValue();
      add(ids.ofText(text), text, item, index);
    } else {
      for (const key of atomize(value)) add(ids.of(key), asKey(key), item, index);
    }
  };
}

function groupAdjacent(groups: OpenGroup[], collation: Collation, isComposite: boolean): Grouper {
  let previous: readonly Atomic[] | undefined;
  return (item, value) => {
    const keys = atomize(value).map(asKey);
    if (keys.length !== 1 && !isComposite)
      throw new XyliteError(
        'XTTE1100',
        `group-adjacent must give one value, not ${describeValue(value)}.`,
      );
    const isSame =
      previous?.length === keys.length &&
      previous.every((key, index) => sameValue(key, keys[index], collation));
    if (isSame) groups[groups.length - 1].items.push(item);
    else groups.push({ items: [item], key: { value: sequenceOf(keys) } });
    previous = keys;
  };
}

function groupByPattern(groups: OpenGroup[], isAtEnd: boolean): Grouper {
  let hasEnded = true;
  return (item, matches) => {
    if (hasEnded || (matches === true && !isAtEnd)) groups.push({ items: [item] });
    else groups[groups.length - 1].items.push(item);
    hasEnded = isAtEnd && matches === true;
  };
}

export function compileForEachGroup(element: SheetElement, scope: Scope): Expr {
  const [method, ...others] = METHODS.filter((name) => element.has(name)) as [string | undefined];
  if (!method || others.length > 0)
    throw element.error('XTSE1080', `${element} needs exactly one of ${METHODS.join(', ')}.`);
  const byPattern = method.endsWith('with');
  if (byPattern) refuseAttributes(element, ['collation', 'composite'], 'XTSE1090');

  const select = expressionIn('select', element, scope);
  const { item: focus } = typeOf(select);
  const key = byPattern
    ? patternIn(method, element, scope)
    : expressionIn(method, element, refocused(scope, focus));
  const collation = templateIn('collation', element, scope, element.inherited.collation);
  const isComposite = element.flag('composite');
  const grouperOf = (groups: OpenGroup[], uri: string): Grouper => {
    if (byPattern) return groupByPattern(groups, method === 'group-ending-with');
    const chosen = collationAt(trimWhitespace(uri), element, 'XTDE1110');
    return method === 'group-by'
      ? groupByValue(groups, new KeyIds(chosen), isComposite)
      : groupAdjacent(groups, chosen, isComposite);
  };

  const value = (operands: readonly Expr[], compiler: Compiler): Evaluator => {
    const [itemsOf, keyOf, collationOf, ambientOf] = operands.map((operand) =>
      compiler.value(operand),
    );
    return (frame) => {
      const items = itemsOf(frame);
      const groups: OpenGroup[] = [];
      const add = grouperOf(groups, collationOf(frame) as string);
      const { item, position, size } = frame;
      frame.size = lengthOf(items);
      try {
        for (let index = 0; index < frame.size; index++) {
          tick();
          const each = (frame.item = itemAt(items, index));
          frame.position = index + 1;
          add(each, keyOf(frame), index);
        }
      } catch (error) {
        throw located(error, element.position);
      }
      frame.item = item;
      frame.position = position;
      frame.size = size;
      const outer = ambientOf(frame) as Ambient;
      return sequenceOf(groups.map((group) => turnOfGroup(group, outer)));
    };
  };
  const operation = { name: method, type: ANY_SEQUENCE, roles: [0, PER_ITEM], value };
  const groups = custom(operation, [select, key, collation, scope.ambient], element.position);
  const turn = turnScope(scope, focus);
  const body = compileContent(element, turn.scope, element.except('sort'));
  return forEachTurn(sortedBy(element, groups, scope, turnScope(scope, focus)), turn.ambient, body);
}

function turnOfGroup({ items, key }: OpenGroup, outer: Ambient): Turn {
  const ambient = outer.copy();
  ambient.group = { items: sequenceOf(items), key };
  return new Turn(items[0], ambient);
}

const REGEX_CODES = new Map([
  ['FORX0001', 'XTDE1145'],
  ['FORX0002', 'XTDE1140'],
]);

function substringsOf(text: string, pattern: string, flags: string, outer: Ambient): Turn[] {
  let regex: Regex;
  try {
    regex = compileRegex(text, pattern, flags);
  } catch (error) {
    throw recoded(error, REGEX_CODES);
  }
  const between = outer.copy();
  between.captures = undefined;
  const turns: Turn[] = [];
  let end = 0;
  for (const match of text.matchAll(regex.every)) {
    tick(regex.steps);
    if (match.index > end) turns.push(new Turn(text.slice(end, match.index), between));
    const ambient = outer.copy();
    ambient.captures = match;
    turns.push(new Turn(match[0], ambient));
    end = match.index + match[0].length;
  }
  regex.guard?.confirmNoneFrom(text, end);
  if (end < text.length) turns.push(new Turn(text.slice(end), between));
  return turns;
}

export function compileAnalyzeString(element: SheetElement, scope: Scope): Expr {
  const { position } = element;
  const branches = [element.first('matching-substring'), element.first('non-matching-substring')];
  if (!branches.some(Boolean))
    throw element.error(
      'XTSE1130',
      `${element} needs xsl:matching-substring or xsl:non-matching-substring.`,
    );
  const written = expressionIn('select', element, scope);
  const select = element.isBackwards
    ? firstString(written)
    : coerced('convert', written, { ...STRING, min: 0 }, 'The input of xsl:analyze-string');
  const operands = [
    select,
    templateIn('regex', element, scope),
    templateIn('flags', element, scope, ''),
    scope.ambient,
  ];
  const turns = computed(
    { name: 'analyze-string', type: ANY_SEQUENCE },
    operands,
    position,
    ([text, regex, flags, ambient]) =>
      sequenceOf(
        substringsOf(stringOfFirst(text), regex as string, flags as string, ambient as Ambient),
      ),
  );

  const turn = turnScope(scope, STRING.item);
  const [whenTrue, whenFalse] = branches.map((branch) =>
    branch ? compileContent(branch, turn.scope) : literal(undefined, position),
  );
  const isMatch = mapped(
    'is match',
    BOOLEAN,
    turn.scope.ambient,
    (ambient) => (ambient as Ambient).captures !== undefined,
  );
  return forEachTurn(turns, turn.ambient, ifExpr(isMatch, whenTrue, whenFalse));
}
