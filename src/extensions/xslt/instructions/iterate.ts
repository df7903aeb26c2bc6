/** `xsl:iterate`. Its body ends in a signal, which the loop takes from the run. */
import {
  ANY_EFFECT,
  ANY_ITEM,
  ANY_SEQUENCE,
  EMPTY_SEQUENCE,
  itemAt,
  lengthOf,
  literal,
  tick,
  typeOf,
  variableOfType,
  type Expr,
  type Variable,
} from '../../../interface/index.js';
import { Arguments } from '../model/ambient.js';
import {
  computed,
  convertedTo,
  emitting,
  PER_ITEM,
  sequenceExpr,
  withoutFocus,
} from '../run/operations.js';
import { runOf, type Transformation } from '../run/transformation.js';
import type { SheetElement } from '../source/sheet-element.js';
import type { OutputWriter } from '../trees/output-writer.js';
import { expressionIn } from '../xpath/expressions.js';
import { changed, inner, refocused, withLocal, type Scope } from '../xpath/scope.js';
import { compileContent, selectOrContent } from './sequence-constructor.js';
import { convertedValue, isMandatory, parametersOf, withParamsOf } from './variables.js';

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
  throw element.error(
    element.closest('iterate') ? 'XTSE3120' : 'XTSE0010',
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
