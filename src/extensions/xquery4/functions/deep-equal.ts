/** 4.0's `fn:deep-equal`, with its options. Only unordered content makes it recurse. */
import {
  atomicTypeOf,
  baseUriOf,
  booleanOption,
  choiceOption,
  collapseWhitespace,
  collationOf,
  COMMENT,
  compareCodepoints,
  DateTime,
  deepEqual,
  DOCUMENT,
  ELEMENT,
  FunctionItem,
  isAllWhitespace,
  isAtomic,
  QName,
  readType,
  sameTrees,
  stringOption,
  stringValueOf,
  TEXT,
  textOf,
  tick,
  toArray,
  XArray,
  XMap,
  XNode,
  type Atomic,
  type Call,
  type Collation,
  type Item,
  type Options,
  type OptionType,
  type Sequence,
} from '../../../interface/index.js';
import { draftOptions } from '../../common/draft-options.js';
import { coerce, coercingThroughout } from '../types/coercion.js';
import { functionIdentity } from './function-items.js';
import { namespaceMap } from './nodes.js';
import { sameByDrafts } from './ordering.js';

const anyValue: OptionType<Sequence> = (value) => value;

const OPTIONS = {
  'base-uri': booleanOption,
  collation: stringOption,
  comments: booleanOption,
  'in-scope-namespaces': booleanOption,
  'items-equal': (value: Sequence) =>
    coerce(
      value,
      coercingThroughout(readType('function(item(), item()) as xs:boolean?')),
      'The option items-equal',
    ) as FunctionItem,
  'map-order': booleanOption,
  'namespace-prefixes': booleanOption,
  'normalization-form': choiceOption('NFC', 'NFD', 'NFKC', 'NFKD'),
  ordered: booleanOption,
  'processing-instructions': booleanOption,
  timezones: booleanOption,
  'type-annotations': booleanOption,
  'unordered-elements': (value: Sequence) =>
    toArray(coerce(value, readType('xs:QName*'), 'The option unordered-elements')) as QName[],
  whitespace: choiceOption('preserve', 'strip', 'normalize'),
  // Without schemas these change nothing.
  debug: anyValue,
  'id-property': anyValue,
  'idrefs-property': anyValue,
  'nilled-property': anyValue,
  'type-variety': anyValue,
  'typed-values': anyValue,
};

type Rules = Omit<Options<typeof OPTIONS>, 'collation'> & { readonly collation: Collation };

/** Among children, adjacent text is one string. */
type Child = XNode | string;

/** Pairs that are still to compare. */
type Pending = [readonly (Item | Child)[], readonly (Item | Child)[]][];

export function deepEqualWith(
  call: Call,
  left: Sequence,
  right: Sequence,
  given: Item | undefined,
): boolean {
  const uri =
    given instanceof XMap ? undefined : coerce(given, readType('xs:string?'), 'The collation');
  const options = given instanceof XMap ? draftOptions(given, OPTIONS, 'fn:deep-equal') : {};
  const collation = collationOf(
    call,
    uri === undefined ? options.collation : stringValueOf(uri as Item),
  );
  // Under 3.1's rules, a comment parts the text around it.
  if (!(given instanceof XMap) && call.static.version !== '4.0')
    return deepEqual(left, right, collation);
  const rules = { ...options, collation };
  if (options.ordered === false) return sameInAnyOrder(toArray(left), toArray(right), rules);
  return equalByDrafts(left, right, rules);
}

export function equalByDrafts(left: Sequence, right: Sequence, rules: Rules): boolean {
  const pending: Pending = [[toArray(left), toArray(right)]];
  for (let pair = pending.pop(); pair; pair = pending.pop()) {
    const [first, second] = pair;
    tick(first.length);
    if (first.length !== second.length) return false;
    if (!first.every((item, index) => sameItem(item, second[index], rules, pending))) return false;
  }
  return true;
}

function sameInAnyOrder(left: readonly Item[], right: readonly Item[], rules: Rules): boolean {
  const unmatched = [...right];
  const findMatch = (item: Item): boolean => {
    const index = unmatched.findIndex((other) => equalByDrafts(item, other, rules));
    return index >= 0 && unmatched.splice(index, 1).length > 0;
  };
  return left.length === right.length && left.every(findMatch);
}

/** Compares the items themselves, and queues what they hold. */
function sameItem(left: Item, right: Item, rules: Rules, pending: Pending): boolean {
  const verdict = rules['items-equal']?.callTwo(left, right);
  if (verdict !== undefined) return verdict === true;
  if (isAtomic(left) && isAtomic(right)) return sameAtomic(left, right, rules);
  if (left instanceof XNode && right instanceof XNode) return sameNode(left, right, rules, pending);
  if (left instanceof XArray && right instanceof XArray) {
    if (left.length !== right.length) return false;
    left
      .members()
      .forEach((member, index) => pending.push([toArray(member), toArray(right.at(index))]));
    return true;
  }
  if (left instanceof XMap && right instanceof XMap) {
    if (left.size !== right.size || !left.keys().every((key) => right.has(key))) return false;
    if (rules['map-order']) pending.push([left.keys(), right.keys()]);
    left.forEach((value, key) => pending.push([toArray(value), toArray(right.get(key))]));
    return true;
  }
  return (
    left instanceof FunctionItem &&
    right instanceof FunctionItem &&
    functionIdentity(left) === functionIdentity(right)
  );
}

function sameText(left: string, right: string, rules: Rules): boolean {
  const form = rules['normalization-form'];
  const [first, second] = [left, right].map((text) => {
    const spaced = rules.whitespace === 'normalize' ? collapseWhitespace(text) : text;
    return form ? spaced.normalize(form) : spaced;
  });
  return first === second || rules.collation.compare(first, second) === 0;
}

function sameAtomic(left: Atomic, right: Atomic, rules: Rules): boolean {
  if (rules['type-annotations'] && atomicTypeOf(left) !== atomicTypeOf(right)) return false;
  const [leftText, rightText] = [textOf(left), textOf(right)];
  if (leftText !== undefined && rightText !== undefined)
    return sameText(leftText, rightText, rules);
  if (!sameByDrafts(left, right, rules.collation)) return false;
  if (left instanceof QName)
    return !rules['namespace-prefixes'] || left.prefix === (right as QName).prefix;
  return (
    !(rules.timezones && left instanceof DateTime) || left.timezone === (right as DateTime).timezone
  );
}

function sameNode(left: XNode, right: XNode, rules: Rules, pending: Pending): boolean {
  // The collation is the only rule, and equal trees are the common case.
  if (Object.keys(rules).length === 1 && sameTrees(left, right, rules.collation)) return true;
  const { kind, name } = left;
  if (kind !== right.kind || name.local !== right.name.local || name.uri !== right.name.uri)
    return false;
  if (rules['namespace-prefixes'] && name.prefix !== right.name.prefix) return false;
  if (rules['base-uri'] && baseUriOf(left) !== baseUriOf(right)) return false;
  if (kind !== ELEMENT && kind !== DOCUMENT)
    return sameText(left.stringValue(), right.stringValue(), rules);
  if (rules['in-scope-namespaces'] && kind === ELEMENT)
    pending.push([[namespaceMap(left)], [namespaceMap(right)]]);
  const byName = (node: XNode): XNode[] =>
    node
      .attributes()
      .sort(
        (first, second) =>
          compareCodepoints(first.name.local, second.name.local) ||
          compareCodepoints(first.name.uri, second.name.uri),
      );
  pending.push([byName(left), byName(right)]);
  const children: Pending[number] = [childrenOf(left, rules), childrenOf(right, rules)];
  const isUnordered = rules['unordered-elements']?.some(
    ({ uri, local }) => uri === name.uri && local === name.local,
  );
  if (isUnordered) return sameInAnyOrder(...children, rules);
  pending.push(children);
  return true;
}

function childrenOf(parent: XNode, rules: Rules): Child[] {
  const children: Child[] = [];
  for (const child of parent.children()) {
    const { kind } = child;
    const last = children.at(-1);
    if (kind !== TEXT) {
      if (kind === ELEMENT || rules[kind === COMMENT ? 'comments' : 'processing-instructions'])
        children.push(child);
    } else if (typeof last === 'string') {
      children[children.length - 1] = last + child.stringValue();
    } else {
      children.push(child.stringValue());
    }
  }
  if ((rules.whitespace ?? 'preserve') === 'preserve') return children;
  return children.filter((child) => typeof child !== 'string' || !isAllWhitespace(child));
}
