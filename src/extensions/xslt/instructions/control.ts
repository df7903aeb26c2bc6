/** Conditions, loops and `xsl:try`. */
import {
  ANY_SEQUENCE,
  CODEPOINT_URI,
  ERROR_NAMESPACE,
  isNCName,
  literal,
  QName,
  reference,
  resolveCollation,
  standardCall,
  START,
  tick,
  toArray,
  typeOf,
  variableOfType,
  type Expr,
  type ItemType,
  type Variable,
} from '../../../interface/index.js';
import type { Turn } from '../model/ambient.js';
import { hiddenVariable } from '../model/opaque.js';
import { emitting, forEachExpr, ifExpr, PER_ITEM } from '../run/operations.js';
import type { SheetElement } from '../source/sheet-element.js';
import { expressionIn, optionalExpression } from '../xpath/expressions.js';
import { changed, refocused, staticContextAt, withLocal, type Scope } from '../xpath/scope.js';
import { compileContent, selectOrContent } from './sequence-constructor.js';
import { sortedBy } from './sorting.js';

export function compileXslIf(element: SheetElement, scope: Scope): Expr {
  return ifExpr(
    expressionIn('test', element, scope),
    compileContent(element, scope),
    literal(undefined, element.position),
  );
}

/** A longer chain becomes `switch (true())`, over which no later pass has to recurse. */
const LONGEST_NESTED_CHAIN = 8;

export function compileChoose(element: SheetElement, scope: Scope): Expr {
  const { position } = element;
  const branches = element.all('when').map((when) => ({
    test: expressionIn('test', when, scope),
    result: compileContent(when, scope),
  }));
  const last = element.first('otherwise');
  const otherwise = last ? compileContent(last, scope) : literal(undefined, position);
  if (branches.length <= LONGEST_NESTED_CHAIN)
    return branches.reduceRight((rest, { test, result }) => ifExpr(test, result, rest), otherwise);

  const context = staticContextAt(element, scope);
  const cases = branches.map(({ test, result }) => ({
    values: [standardCall('boolean', [test], context, position)],
    result,
  }));
  return {
    kind: 'switch',
    operand: literal(true, position),
    cases,
    otherwise,
    collation: resolveCollation(CODEPOINT_URI),
    position,
  };
}

export function compileForEach(element: SheetElement, scope: Scope): Expr {
  const select = expressionIn('select', element, scope);
  const body = compileContent(
    element,
    refocused(scope, typeOf(select).item),
    element.except('sort'),
  );
  return forEachExpr(sortedBy(element, select, scope), body);
}

/** The scope of a body that `forEachTurn` runs, and the variable that it binds for that. */
export function turnScope(scope: Scope, focus: ItemType): { scope: Scope; ambient: Variable } {
  const ambient = hiddenVariable('ambient');
  return {
    scope: changed(refocused(scope, focus), { ambient: reference(ambient, START) }),
    ambient,
  };
}

/** Evaluates the body for each of some `Turn`s. */
export function forEachTurn(turns: Expr, ambient: Variable, body: Expr): Expr {
  const type = { ...typeOf(body), min: 0, max: Infinity };
  const traits = { name: 'for each turn', type, flags: 0, roles: [0, PER_ITEM], binds: [ambient] };
  return emitting(traits, [turns, body], turns.position, ([input, each], compiler) => {
    const turnsOf = compiler.value(input);
    const write = compiler.writer(each);
    const slot = compiler.slotOf(ambient);
    return (frame, out) => {
      const all = toArray(turnsOf(frame)) as readonly Turn[];
      const { item, position, size } = frame;
      frame.size = all.length;
      for (let index = 0; index < all.length; index++) {
        tick();
        frame.item = all[index].item;
        frame.position = index + 1;
        frame.slots[slot] = all[index].ambient;
        write(frame, out);
      }
      frame.item = item;
      frame.position = position;
      frame.size = size;
    };
  });
}

const ERROR_PARTS = ['code', 'description', 'value', 'module', 'line-number', 'column-number'];

export function compileXslTry(element: SheetElement, outer: Scope): Expr {
  const scope = changed(outer, { isTail: false });
  const content = element.except('catch', 'fallback');
  if (element.has('select') && content.length > 0)
    throw element.error('XTSE3140', `${element} cannot have both select and content.`);
  const body =
    optionalExpression('select', element, scope) ?? compileContent(element, scope, content);

  const catches = element.all('catch').map((handler) => {
    const variables = new Map(
      ERROR_PARTS.map((part) => [
        part,
        variableOfType(new QName(ERROR_NAMESPACE, part, 'err'), ANY_SEQUENCE),
      ]),
    );
    const tokens = handler.has('errors') ? handler.tokens('errors') : ['*'];
    return {
      tests: tokens.map((token) => nameTestOf(token, handler)),
      variables,
      body: selectOrContent(handler, [...variables.values()].reduce(withLocal, scope), 'XTSE3150'),
    };
  });
  return { kind: 'try', body, catches, position: element.position };
}

/** Reads a name, `*`, `prefix:*`, `Q{uri}*` or `*:local`. */
export function nameTestOf(
  token: string,
  element: SheetElement,
  defaultUri = '',
): { uri?: string; local?: string } {
  if (token === '*') return {};
  if (token.startsWith('*:') && isNCName(token.slice(2))) return { local: token.slice(2) };
  if (/[:}]\*$/.test(token)) return { uri: element.resolve(`${token.slice(0, -1)}any`).uri };
  const { uri, local } = element.resolve(token, 'XTSE0020', defaultUri);
  return { uri, local };
}
