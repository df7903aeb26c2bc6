/** Global variables, functions, keys and accumulators. */
import {
  ANY_NODE,
  ANY_SEQUENCE,
  atomicTypeOf,
  BOOLEAN,
  cast,
  HAS_EFFECT,
  isAtomic,
  isSubtype,
  QName,
  reference,
  sequenceOf,
  stringOf,
  toArray,
  toShortestDecimal,
  typeOf,
  variableOfType,
  XNode,
  xs,
  XsDouble,
  type Compiler,
  type Evaluator,
  type Expr,
  type Item,
  type Sequence,
  type SequenceType,
  type UserFunction,
  type Variable,
} from '../../../interface/index.js';
import { compileContent, selectOrContent } from '../instructions/sequence-constructor.js';
import { collationAt } from '../instructions/sorting.js';
import { convertedValue, isMandatory } from '../instructions/variables.js';
import { focusedFunction, type Accumulator, type Global } from '../model/components.js';
import type { Package } from '../model/package.js';
import {
  computed,
  convertedTo,
  custom,
  failure,
  ifExpr,
  mapped,
  valuesOf,
  withoutFocus,
} from '../run/operations.js';
import { RunKey, runOf } from '../run/transformation.js';
import type { SheetElement } from '../source/sheet-element.js';
import { declaredTypeOf, expressionIn, optionalExpression } from '../xpath/expressions.js';
import { compileAlternatives } from '../xpath/patterns.js';
import { detachedScope, refocused, withLocal, type Scope } from '../xpath/scope.js';
import { componentNameOf, groupedBy, soleWinner, type Declared } from './components.js';
import type { Declaration } from './loader.js';
import { abstractBody, declarationScopeOf } from './templates.js';

/** A value from outside. JavaScript has one kind of fraction, which also serves for a decimal. */
export function suppliedValue(value: Expr, type: SequenceType | undefined, name: QName): Expr {
  const target = type?.item.kind === 'atomic' ? type.item.type : undefined;
  const asTarget = (item: Item): Item =>
    target && item instanceof XsDouble && Number.isFinite(item.value)
      ? cast(toShortestDecimal(item), target)
      : item;
  const given =
    target === xs.decimal || target === xs.float
      ? mapped('supplied', ANY_SEQUENCE, value, (items) => sequenceOf(toArray(items).map(asTarget)))
      : value;
  return convertedTo(type, given, `The parameter $${name}`, 'XTTE0590');
}

/** @param hasFocus Whether it sees the global context item. */
export function defineGlobal(declared: Declared, owner: Package, hasFocus: boolean): void {
  const { element, definition } = declared;
  const global = definition.target as Global;
  const { name, position } = global;
  const scope = detachedScope(owner, { ...declarationScopeOf(declared), global });
  if (element.flag('tunnel'))
    throw element.error('XTSE0020', 'A global parameter cannot be a tunnel parameter.');
  if (definition.isAbstract) {
    global.written = abstractBody(element);
    return;
  }
  const value =
    element.xsl === 'param'
      ? globalParameter(element, scope, name)
      : convertedValue(element, scope, name);
  global.written = hasFocus ? value : withoutFocus(value);
  if (element.xsl === 'variable' && !element.has('as')) global.type = typeOf(global.written);
  else if (!isSubtype(typeOf(value), global.type))
    global.written = { kind: 'treat', operand: global.written, type: global.type, position };
}

function globalParameter(element: SheetElement, scope: Scope, name: QName): Expr {
  const { position } = element;
  const type = declaredTypeOf(element, scope);
  const byDefault = isMandatory(element, type)
    ? failure('XTDE0050', `The parameter $${name} needs a value.`, position)
    : convertedValue(element, scope, name, 'XTTE0600');
  const isSupplied = computed(
    { name: 'is supplied', type: BOOLEAN },
    [],
    position,
    (_values, run) => run.settings.parameters?.has(name.expanded) === true,
  );
  const supplied = computed(
    { name: 'supplied', type: ANY_SEQUENCE },
    [],
    position,
    (_values, run) => run.settings.parameters?.get(name.expanded),
  );
  return ifExpr(isSupplied, suppliedValue(supplied, type, name), byDefault);
}

export function defineFunction(declared: Declared, owner: Package): void {
  const { element, definition } = declared;
  const target = definition.target as UserFunction;
  const { parameters, signature, name } = target;
  if (
    element.has('override') &&
    element.has('override-extension-function') &&
    element.flag('override') !== element.flag('override-extension-function')
  )
    throw element.error(
      'XTSE0020',
      'The attributes override and override-extension-function disagree.',
    );
  if (
    parameters.length === 0 &&
    (element.token('streamability') ?? 'unclassified') !== 'unclassified'
  )
    throw element.error('XTSE3155', 'A function without parameters cannot have a streamability.');

  const scope = parameters.reduce(withLocal, detachedScope(owner, declarationScopeOf(declared)));
  const content = definition.isAbstract
    ? abstractBody(element)
    : compileContent(element, scope, element.except('param'));
  const body = convertedTo(signature.result, content, `The result of ${name}`, 'XTTE0780');
  const isRemembered = element.flag('cache') || !element.flag('new-each-time', true);
  target.body = isRemembered ? remembered(body, parameters) : body;
}

/** The results of a function in one run, by its arguments. */
class Memo {
  readonly results = new Map<string, { value: Sequence }>();
  readonly #ids = new Map<object, number>();

  keyOf(args: readonly Sequence[]): string {
    return JSON.stringify(args.map((arg) => toArray(arg).map((item) => this.#keyOfItem(item))));
  }

  #keyOfItem(item: Item): unknown {
    if (item instanceof QName) return [item.expanded, item.prefix];
    if (isAtomic(item)) return [atomicTypeOf(item).name, stringOf(item)];
    if (item instanceof XNode) return [item.table.order, item.pre];
    if (!this.#ids.has(item)) this.#ids.set(item, this.#ids.size);
    return this.#ids.get(item);
  }
}

function remembered(body: Expr, parameters: readonly Variable[]): Expr {
  const { position } = body;
  const memos = new RunKey(() => new Memo());
  const value = ([result, ...args]: readonly Expr[], compiler: Compiler): Evaluator => {
    const memo = runOf(compiler).part(memos);
    const evaluate = compiler.value(result);
    const evaluators = args.map((arg) => compiler.value(arg));
    const lookUp = compiler.once((_frame, key: string) => memo.results.get(key));
    return (frame) => {
      const key = memo.keyOf(valuesOf(evaluators, frame));
      const known = lookUp(frame, key) ?? { value: evaluate(frame) };
      memo.results.set(key, known);
      return known.value;
    };
  };
  const operands = [body, ...parameters.map((parameter) => reference(parameter, position))];
  return custom({ name: 'memo', type: typeOf(body), flags: HAS_EFFECT, value }, operands, position);
}

export function defineKeys(declarations: readonly Declaration[], owner: Package): void {
  const scope = detachedScope(owner);
  for (const { element } of declarations.filter((each) => each.element.xsl === 'key')) {
    const name = element.declaredName();
    const collation = collationAt(
      element.token('collation') ?? element.inherited.collation,
      element,
      'XTSE1210',
    );
    const isComposite = element.flag('composite');
    const key = owner.keys.get(name.expanded) ?? { name, collation, isComposite, definitions: [] };
    owner.keys.set(name.expanded, key);
    if (key.collation.uri !== collation.uri)
      throw element.error(
        'XTSE1220',
        `The declarations of the key ${name} have different collations.`,
      );
    if (key.isComposite !== isComposite)
      throw element.error('XTSE1222', `Only some declarations of the key ${name} are composite.`);
    if (element.has('use') === element.children.length > 0)
      throw element.error('XTSE1205', `${element} needs either use or content.`);

    const pattern = compileAlternatives('match', element, scope);
    const useScope = refocused(scope, ANY_NODE);
    const use = optionalExpression('use', element, useScope) ?? compileContent(element, useScope);
    key.definitions.push({ pattern, use: focusedFunction(use), comparesText: element.isBackwards });
  }
}

/** Gives what defines their rules, which may name any of them. */
export function declareAccumulators(
  declarations: readonly Declaration[],
  owner: Package,
): () => void {
  const groups = groupedBy(declarations, (element) =>
    element.xsl === 'accumulator' ? componentNameOf(element) : undefined,
  );
  const accumulators = [...groups].map(([name, group]) => {
    const { element } = soleWinner(group, 'XTSE3350');
    const accumulator: Accumulator = { name: element.declaredName(), rules: [] };
    owner.accumulators.set(name, accumulator);
    return { element, accumulator };
  });
  return () =>
    accumulators.forEach(({ element, accumulator }) =>
      defineAccumulator(element, accumulator, owner),
    );
}

function defineAccumulator(element: SheetElement, accumulator: Accumulator, owner: Package): void {
  const scope = refocused(detachedScope(owner), ANY_NODE);
  const type = declaredTypeOf(element, scope);
  const checked = (value: Expr): Expr =>
    convertedTo(type, value, `The accumulator ${accumulator.name}`, 'XPTY0004');
  accumulator.initial = focusedFunction(checked(expressionIn('initial-value', element, scope)));
  for (const rule of element.all('accumulator-rule')) {
    const variable = variableOfType(new QName('', 'value'), type ?? ANY_SEQUENCE);
    accumulator.rules.unshift({
      pattern: compileAlternatives('match', rule, scope),
      isAtEnd: rule.token('phase') === 'end',
      value: focusedFunction(
        checked(selectOrContent(rule, withLocal(scope, variable), 'XTSE0010')),
        [variable],
      ),
    });
  }
}
