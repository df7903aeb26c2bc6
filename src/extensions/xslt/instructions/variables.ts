/** Variables, and parameters on both sides of a call. */
import {
  ANY_SEQUENCE,
  HAS_EFFECT,
  literal,
  located,
  Operand,
  reference,
  variableFor,
  type Compiler,
  type Evaluator,
  type Expr,
  type LetClause,
  type QName,
  type SequenceType,
} from '../../../interface/index.js';
import type { Ambient, Arguments } from '../model/ambient.js';
import { AMBIENT, ARGUMENTS, type TemplateParameter } from '../model/components.js';
import { OPAQUE } from '../model/opaque.js';
import { convertedTo, converterWithCode, custom, failure, mapped } from '../run/operations.js';
import type { SheetElement } from '../source/sheet-element.js';
import { ExsltResult } from '../xpath/calls.js';
import { declaredTypeOf, expressionIn } from '../xpath/expressions.js';
import type { Passed } from '../xpath/invocation.js';
import { temporary, type Scope } from '../xpath/scope.js';
import { documentExpr } from './elements.js';
import { compileContent } from './sequence-constructor.js';

/** The value that a variable or the like gives itself, before any conversion. */
export function bindingValue(element: SheetElement, scope: Scope): Expr {
  const { position, children } = element;
  if (element.has('select')) {
    if (children.length > 0)
      throw element.error('XTSE0620', `${element} cannot have both select and content.`);
    return expressionIn('select', element, scope.isTemporary ? scope : temporary(scope));
  }
  if (children.length === 0) return literal(element.has('as') ? undefined : '', position);
  const content = compileContent(element, temporary(scope));
  return element.has('as') ? content : documentExpr(content, element);
}

export function convertedValue(
  element: SheetElement,
  scope: Scope,
  name: QName,
  code = 'XTTE0570',
): Expr {
  return convertedTo(
    declaredTypeOf(element, scope),
    bindingValue(element, scope),
    `$${name}`,
    code,
  );
}

export function refuseAttributes(
  element: SheetElement,
  attributes: readonly string[],
  code = 'XTSE0090',
): void {
  const refused = attributes.find((name) => element.has(name));
  if (refused) throw element.error(code, `Here ${element} cannot have the attribute ${refused}.`);
}

export function compileLocalVariable(element: SheetElement, scope: Scope): LetClause {
  refuseAttributes(element, ['static', 'visibility']);
  const name = element.declaredName();
  const value = convertedValue(element, scope, name);
  return { kind: 'let', variable: variableFor(name, value), value };
}

/** Whether a value must be supplied, because it says so or because its type allows no default. */
export function isMandatory(element: SheetElement, type: SequenceType | undefined): boolean {
  const hasDefault = element.has('select') || element.children.length > 0;
  if (!element.flag('required')) return !hasDefault && type !== undefined && type.min > 0;
  if (hasDefault)
    throw element.error('XTSE0010', 'A required parameter cannot have a default value.');
  return true;
}

/** The `xsl:param` children, whose names must differ. */
export function parametersOf(
  parent: SheetElement,
  scope: Scope,
): (TemplateParameter & { element: SheetElement })[] {
  const seen = new Set<string>();
  return parent.all('param').map((element) => {
    const name = element.declaredName();
    if (seen.has(name.expanded))
      throw element.error('XTSE0580', `There are two parameters named $${name}.`);
    seen.add(name.expanded);
    if (element.flag('static'))
      throw element.error('XTSE0020', 'Only a global parameter can be static.');
    const isTunnel = element.flag('tunnel');
    if (isTunnel && parent.xsl !== 'template')
      throw element.error('XTSE0020', 'Only a template can have a tunnel parameter.');
    return {
      element,
      name,
      type: declaredTypeOf(element, scope),
      isTunnel,
      isRequired: element.flag('required'),
    };
  });
}

/** Binds a parameter of a template to what was passed, or else to its default. */
export function compileTemplateParameter(
  { element, name, type, isTunnel }: TemplateParameter & { element: SheetElement },
  scope: Scope,
): LetClause {
  const { position } = element;
  const id = scope.package.shared.parameterId(name.expanded);
  const role = `The parameter $${name}`;
  const byDefault = isMandatory(element, type)
    ? failure('XTDE0700', `${role} needs a value.`, position)
    : convertedValue(element, scope, name, 'XTTE0600');

  const evaluator = ([source, fallback]: readonly Expr[], compiler: Compiler): Evaluator => {
    const holder = new Operand(source, compiler);
    const otherwise =
      fallback.kind === 'literal'
        ? compiler.value(fallback)
        : lazily(() => compiler.value(fallback));
    const convert = type && converterWithCode(type, role, 'XTTE0590');
    return (frame) => {
      const held = holder.get(frame);
      const passed = isTunnel ? (held as Ambient).tunnel : (held as Arguments);
      const index = passed.indexOf(id);
      if (index < 0) return otherwise(frame);
      if (!convert) return passed.values[index];
      try {
        return convert(passed.values[index]);
      } catch (error) {
        throw located(error, position);
      }
    };
  };
  const operation = {
    name: 'parameter',
    type: type ?? ANY_SEQUENCE,
    flags: type ? HAS_EFFECT : 0,
    value: evaluator,
  };
  const value = custom(
    operation,
    [reference(isTunnel ? AMBIENT : ARGUMENTS, position), byDefault],
    position,
  );
  return { kind: 'let', variable: variableFor(name, value), value };
}

/** Compiles code only when it is reached. A frame grows by the slots that this adds. */
function lazily(compile: () => Evaluator): Evaluator {
  let evaluate: Evaluator | undefined;
  return (frame) => (evaluate ??= compile())(frame);
}

export interface WithParam extends Passed {
  readonly element: SheetElement;
  readonly isTunnel: boolean;
}

export function withParamsOf(parent: SheetElement, scope: Scope): WithParam[] {
  const seen = new Set<string>();
  return parent.all('with-param').map((element) => {
    const name = element.resolve(element.get('name') ?? '');
    if (seen.has(name.expanded))
      throw element.error('XTSE0670', `The parameter $${name} is passed twice.`);
    if (element.flag('tunnel') && (parent.xsl === 'evaluate' || parent.xsl === 'next-iteration'))
      throw element.error('XTSE0020', 'Only a template can be passed a tunnel parameter.');
    seen.add(name.expanded);
    return {
      element,
      name,
      value: convertedValue(
        element,
        scope,
        name,
        parent.xsl === 'evaluate' ? 'XTTE0590' : undefined,
      ),
      isTunnel: element.flag('tunnel'),
    };
  });
}

export function compileExsltResult(element: SheetElement, scope: Scope): Expr {
  if (!scope.declaration.isExsltFunction)
    throw element.error('XTSE0010', `${element} must stand in func:function.`);
  const select = element.literal('select');
  if (select !== undefined) element.attributes.set('select', select);
  return mapped(
    'func:result',
    OPAQUE,
    bindingValue(element, scope),
    (value) => new ExsltResult(value),
  );
}
