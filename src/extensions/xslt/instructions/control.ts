/** Conditions, loops and `xsl:try`. */
import {
  ANY_EFFECT,
  ANY_ITEM,
  ANY_SEQUENCE,
  CODEPOINT_URI,
  EMPTY_SEQUENCE,
  ERROR_NAMESPACE,
  isNCName,
  itemAt,
  lengthOf,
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
import { Arguments, type Turn } from '../model/ambient.js';
import { hiddenVariable } from '../model/opaque.js';
import {
  computed,
  convertedTo,
  emitting,
  forEachExpr,
  ifExpr,
  PER_ITEM,
  sequenceExpr,
  withoutFocus,
} from '../run/operations.js';
import { runOf, type Transformation } from '../run/transformation.js';
import type { SheetElement } from '../source/sheet-element.js';
import type { OutputWriter } from '../trees/output-writer.js';
import { expressionIn, optionalExpression } from '../xpath/expressions.js';
import {
  changed,
  inner,
  refocused,
  staticContextAt,
  withLocal,
  type Scope,
} from '../xpath/scope.js';
import { compileContent, selectOrContent } from './sequence-constructor.js';
import { sortedBy } from './sorting.js';
import { convertedValue, isMandatory, parametersOf, withParamsOf } from './variables.js';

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

export function compileIterate(element: SheetElement, scope: Scope): Expr {
  const { position } = element;
  const select = expressionIn('select', element, scope);
  const variables: Variable[] = [];
  let current = inner(scope);
  const initial = parametersOf(element, scope).map(
    ({ element: parameter, name, type, isRequired }) => {
      if (isRequired)
        throw parameter.error('XTSE0020', 'A parameter of xsl:iterate cannot be required.');
      if (isMandatory(parameter, type))
        throw parameter.error('XTSE3520', `The parameter $${name} needs a first value.`);
      const value = convertedValue(parameter, current, name, 'XTTE0600');
      variables.push(variableOfType(name, type ?? ANY_SEQUENCE));
      current = withLocal(current, variables[variables.length - 1]);
      return value;
    },
  );
  const completion = element.first('on-completion');
  const ending = completion
    ? withoutFocus(selectOrContent(completion, refocused(current, ANY_ITEM), 'XTSE3125'))
    : literal(undefined, position);
  const bodyScope = changed(refocused(current, typeOf(select).item), { iteration: variables });
  const body = compileContent(element, bodyScope, element.except('param', 'on-completion'));

  const traits = {
    name: 'iterate',
    type: ANY_SEQUENCE,
    flags: 0,
    roles: [0, PER_ITEM],
    binds: variables,
  };
  return emitting(
    traits,
    [select, body, ending, ...initial],
    position,
    ([input, each, last, ...firsts], compiler) => {
      const run = runOf(compiler);
      const slots = variables.map((variable) => compiler.slotOf(variable));
      const [itemsOf, ...firstValues] = [input, ...firsts].map((operand) =>
        compiler.value(operand),
      );
      const [write, complete] = [compiler.writer(each), compiler.writer(last)];
      const takeTurn = compiler.once((frame, out: OutputWriter) => {
        write(frame, out);
        const { iteration } = run;
        run.iteration = undefined;
        return iteration;
      });
      return (frame, out) => {
        const items = itemsOf(frame);
        slots.forEach((slot, index) => (frame.slots[slot] = firstValues[index](frame)));
        const { item, position, size } = frame;
        let next: Transformation['iteration'];
        frame.size = lengthOf(items);
        for (let index = 0; index < frame.size && next !== 'break'; index++) {
          tick();
          frame.item = itemAt(items, index);
          frame.position = index + 1;
          next = takeTurn(frame, out);
          if (typeof next !== 'object') continue;
          for (let each = 0; each < next.ids.length; each++)
            frame.slots[slots[next.ids[each]]] = next.values[each];
        }
        frame.item = item;
        frame.position = position;
        frame.size = size;
        if (next !== 'break') complete(frame, out);
      };
    },
  );
}

function iterationAround(element: SheetElement, { iteration }: Scope): readonly Variable[] {
  if (iteration) return iteration;
  let around = element.parent;
  while (around && around.xsl !== 'iterate') around = around.parent;
  throw element.error(
    around ? 'XTSE3120' : 'XTSE0010',
    `${element} must be the last thing that the body of xsl:iterate does.`,
  );
}

const SIGNALS = { type: EMPTY_SEQUENCE, flags: ANY_EFFECT };

export function compileNextIteration(element: SheetElement, scope: Scope): Expr {
  const variables = iterationAround(element, scope);
  const passed = withParamsOf(element, scope);
  const places = passed.map(({ name, element: each }) => {
    const place = variables.findIndex((variable) => variable.name.equals(name));
    if (place < 0) throw each.error('XTSE3130', `xsl:iterate has no parameter $${name}.`);
    return place;
  });
  const values = passed.map(({ name, value }, index) =>
    convertedTo(variables[places[index]].type, value, `The parameter $${name}`, 'XTTE0590'),
  );
  return computed(
    { name: 'next-iteration', ...SIGNALS },
    values,
    element.position,
    (given, run) => {
      run.iteration = new Arguments(places, given);
      return undefined;
    },
  );
}

export function compileBreak(element: SheetElement, scope: Scope): Expr {
  iterationAround(element, scope);
  const signal = computed({ name: 'break', ...SIGNALS }, [], element.position, (_values, run) => {
    run.iteration = 'break';
    return undefined;
  });
  return sequenceExpr(
    [selectOrContent(element, inner(scope), 'XTSE3125'), signal],
    element.position,
  );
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
