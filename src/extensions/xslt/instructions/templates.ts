/** The instructions that invoke templates. */
import {
  ANY_EFFECT,
  ANY_NODE,
  ATTRIBUTE,
  describeValue,
  located,
  one,
  Operand,
  XNode,
  XyliteError,
  type Expr,
  type QName,
  type SourcePosition,
} from '../../../interface/index.js';
import { Arguments, type Ambient } from '../model/ambient.js';
import { Mode, Rule, Template } from '../model/components.js';
import { OPAQUE } from '../model/opaque.js';
import type { Package } from '../model/package.js';
import { Dispatcher } from '../run/dispatch.js';
import {
  computed,
  contextExpr,
  emitting,
  forEachExpr,
  isRecording,
  mapped,
} from '../run/operations.js';
import { runOf } from '../run/transformation.js';
import { ORIGINAL, shownName, UNNAMED_MODE } from '../source/names.js';
import type { SheetElement } from '../source/sheet-element.js';
import { optionalExpression, originalOf } from '../xpath/expressions.js';
import { argumentsExpr, INVOKES, templateCallExpr, type Invocation } from '../xpath/invocation.js';
import { inner, type Scope } from '../xpath/scope.js';
import { sortedBy } from './sorting.js';
import { withParamsOf, type WithParam } from './variables.js';

function invocationOf(
  passed: readonly WithParam[],
  scope: Scope,
  position: SourcePosition,
): Invocation {
  const args = argumentsExpr(
    passed.filter(({ isTunnel }) => !isTunnel),
    scope,
    position,
  );
  const tunnelled = passed.filter(({ isTunnel }) => isTunnel);
  if (tunnelled.length === 0) return { ambient: scope.ambient, args };
  const operands = [scope.ambient, argumentsExpr(tunnelled, scope, position)];
  const ambient = computed({ name: 'tunnel', type: OPAQUE }, operands, position, ([outer, added]) =>
    (outer as Ambient).passing(added as Arguments),
  );
  return { ambient, args };
}

export function compileCallTemplate(element: SheetElement, scope: Scope): Expr {
  const { position } = element;
  const name = element.resolve(element.get('name') ?? '');
  const template =
    name.expanded === ORIGINAL
      ? originalOf(scope, position)
      : scope.package.find('template', name.expanded);
  if (!(template instanceof Template))
    throw element.error('XTSE0650', `No template is named ${name}.`);

  const passed = withParamsOf(element, scope);
  const isPair = (
    left: { name: QName; isTunnel: boolean },
    right: { name: QName; isTunnel: boolean },
  ): boolean => left.name.equals(right.name) && !left.isTunnel && !right.isTunnel;
  // In XSLT 1.0 any parameters may be passed, so the template need not be read yet.
  const parameters = element.isBackwards && template.isDeferred ? [] : template.parameters;
  const missing = parameters.find(
    (each) => each.isRequired && !each.isTunnel && !passed.some((other) => isPair(each, other)),
  );
  if (missing)
    throw element.error('XTSE0690', `The template ${name} needs the parameter $${missing.name}.`);
  const unknown = passed.find(
    (each) => !each.isTunnel && !parameters.some((other) => isPair(each, other)),
  );
  if (unknown && !element.isBackwards)
    throw unknown.element.error(
      'XTSE0680',
      `The template ${name} has no parameter $${unknown.name}.`,
    );
  return templateCallExpr(template, invocationOf(passed, scope, position), scope, position);
}

export function usedAttributeSets(element: SheetElement, scope: Scope): Template[] {
  if (!element.has('use-attribute-sets')) return [];
  return element.tokens('use-attribute-sets').map((token) => {
    const { expanded } = element.resolve(token, 'XTSE0710');
    const set =
      expanded === ORIGINAL
        ? originalOf(scope, element.position)
        : scope.package.find('attribute-set', expanded);
    if (set instanceof Template) return set;
    throw element.error('XTSE0710', `No attribute set is named ${token}.`);
  });
}

/** The attributes of the sets that `use-attribute-sets` names. */
export function attributeSetsOf(element: SheetElement, scope: Scope): Expr[] {
  const { position } = element;
  return usedAttributeSets(element, scope).map((set) => {
    const ambient = mapped(
      'no tunnel',
      OPAQUE,
      scope.ambient,
      (each) => (each as Ambient).withoutTunnel,
    );
    return templateCallExpr(
      set,
      { ambient, args: argumentsExpr([], scope, position) },
      inner(scope),
      position,
    );
  });
}

/** The mode of this name. Unless the package wants them declared, naming one makes it. */
export function modeNamed(name: string, element: SheetElement, owner: Package): Mode {
  const known = owner.find('mode', name);
  if (known) return known;
  if (owner.declaresModes)
    throw element.error('XTSE3085', `The mode ${shownName(name)} is not declared.`);
  const target = name === UNNAMED_MODE ? owner.unnamedMode : new Mode(name);
  if (target !== owner.unnamedMode) target.rules.push(...owner.rulesOfAllModes);
  owner.add({
    kind: 'mode',
    name,
    visibility: 'private',
    definition: { target, element: undefined, isAbstract: false },
  });
  return target;
}

/** What a token in a `mode` attribute stands for. */
export function modeNameOf(token: string, element: SheetElement, invalid: string): string {
  if (token === '#default') return element.inherited.defaultMode;
  if (token === UNNAMED_MODE) return token;
  element.resolve(token, invalid);
  return element.declaredName(token).expanded;
}

/** Whether it is `node()`, or also has the attributes: rows that need no sequence. */
function ownContent(select: Expr): 'children' | 'all' | undefined {
  const isStep = (expr: Expr, axis: string): boolean =>
    expr.kind === 'step' &&
    expr.input.kind === 'context' &&
    expr.axis === axis &&
    expr.predicates.length === 0 &&
    (expr.test.nodeKind ?? ATTRIBUTE) === ATTRIBUTE &&
    (axis === 'attribute' || expr.test.nodeKind === undefined) &&
    (expr.test.local ?? expr.test.uri ?? expr.test.annotation) === undefined;
  if (isStep(select, 'child')) return 'children';
  if ((select.kind !== 'union' && select.kind !== 'sequence') || select.operands.length !== 2)
    return undefined;
  const [first, second] = select.operands;
  const isReversed =
    select.kind === 'union' && isStep(first, 'child') && isStep(second, 'attribute');
  return isReversed || (isStep(first, 'attribute') && isStep(second, 'child')) ? 'all' : undefined;
}

export function compileApplyTemplates(element: SheetElement, scope: Scope): Expr {
  const { position } = element;
  const token = element.token('mode') ?? '#default';
  const fixedMode =
    token === '#current'
      ? undefined
      : modeNamed(modeNameOf(token, element, 'XTSE0020'), element, scope.package);
  const { ambient, args } = invocationOf(withParamsOf(element, scope), scope, position);

  const written = optionalExpression('select', element, scope);
  const children: Expr = {
    kind: 'step',
    input: contextExpr(scope.focus, position),
    axis: 'child',
    test: {},
    predicates: [],
    position,
  };
  const select = sortedBy(element, written ?? children, scope);
  const content = ownContent(select);
  const input =
    content || !written
      ? contextNode(scope, written ? 'XPTY0020' : 'XTTE0510', position)
      : undefined;
  const operand = content ? (input as Expr) : input ? forEachExpr(input, select) : select;

  const { isTail, package: owner } = scope;
  const traits = { name: 'apply-templates', ...INVOKES, flags: ANY_EFFECT };
  return emitting(traits, [operand, ambient, args], position, (operands, compiler) => {
    const [itemsOf, ambientOf, argumentsOf] = operands.map((each) => new Operand(each, compiler));
    const run = runOf(compiler);
    const isRecorded = isRecording(compiler);
    let latest: Dispatcher | undefined;
    return (frame, out) => {
      const items = itemsOf.get(frame);
      if (items === undefined) return;
      const outer = ambientOf.get(frame) as Ambient;
      const mode = fixedMode ?? outer.mode ?? owner.unnamedMode;
      const to = {
        ambient: outer.passing(Arguments.NONE, mode),
        args: argumentsOf.get(frame) as Arguments,
        out,
        isTail,
        isRecorded,
      };
      const dispatcher = latest?.mode === mode ? latest : (latest = Dispatcher.of(run, mode));
      try {
        if (!content) return dispatcher.applyToAll(items, to);
        const { table, pre } = items as XNode;
        dispatcher.applyToSiblings(
          table,
          content === 'all' ? pre + 1 : table.firstChild(pre),
          table.end(pre),
          to,
        );
      } catch (error) {
        throw located(error, position);
      }
    };
  });
}

export function contextNode({ focus }: Scope, code: string, position: SourcePosition): Expr {
  const context = contextExpr(focus, position);
  if (focus.kind === 'node') return context;
  return mapped('context node', one(ANY_NODE), context, (item) => {
    if (item instanceof XNode) return item;
    throw new XyliteError(
      code,
      `The context item must be a node here, but it is ${describeValue(item)}.`,
    );
  });
}

/** `xsl:next-match` and `xsl:apply-imports`. */
export function compileNextRule(element: SheetElement, scope: Scope): Expr {
  const { position } = element;
  const onlyImports = element.xsl === 'apply-imports';
  if (onlyImports && scope.declaration.isOverride)
    throw element.error('XTSE3460', `${element} cannot stand in xsl:override. Use xsl:next-match.`);
  const { ambient, args } = invocationOf(withParamsOf(element, scope), scope, position);
  const { isTail, package: owner } = scope;

  const follows = (current: Rule, other: Rule): boolean => {
    if (!onlyImports) return other.compare(current) < 0;
    const { precedence } = other.level;
    return precedence < current.level.precedence && precedence >= current.level.lowestImport;
  };
  return emitting(
    { name: element.xsl, ...INVOKES },
    [scope.rule, ambient, args],
    position,
    (operands, compiler) => {
      const [ruleOf, ambientOf, argumentsOf] = operands.map((each) => new Operand(each, compiler));
      const isRecorded = isRecording(compiler);
      return (frame, out) => {
        const current = ruleOf.get(frame);
        if (!(current instanceof Rule) || frame.size === 0)
          throw element.error(
            'XTDE0560',
            `${element} needs a current template rule, and there is none.`,
          );
        const to = {
          ambient: ambientOf.get(frame) as Ambient,
          args: argumentsOf.get(frame) as Arguments,
          out,
          isTail,
          isRecorded,
        };
        const dispatcher = Dispatcher.of(runOf(compiler), to.ambient.mode ?? owner.unnamedMode);
        dispatcher.applyNext(frame, (other) => follows(current, other), to);
      };
    },
  );
}
