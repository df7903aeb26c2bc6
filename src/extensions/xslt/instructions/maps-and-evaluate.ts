import {
  ANY_EFFECT,
  ANY_ITEM,
  ANY_MAP,
  ANY_NODE,
  ANY_SEQUENCE,
  describeValue,
  Frame,
  inScopeNamespaces,
  isFailure,
  literal,
  located,
  MapBuilder,
  ModuleScope,
  one,
  optional,
  quoted,
  stringOf,
  toArray,
  XMap,
  XML_NAMESPACE,
  xs,
  type Compiler,
  type Evaluator,
  type Expr,
  type QName,
  type Routine,
  type SequenceType,
  type UserFunction,
  type XNode,
} from '../../../interface/index.js';
import { isXsltFunction } from '../functions/availability.js';
import { finalDefinition, type Package } from '../model/package.js';
import { convertedTo, custom, mapped, STRING, valuesOf } from '../run/operations.js';
import { runOf } from '../run/transformation.js';
import { stringOfFirst } from '../run/xpath1-values.js';
import { readBoolean } from '../source/names.js';
import type { SheetElement } from '../source/sheet-element.js';
import { ownerOf } from '../trees/namespace-nodes.js';
import { DynamicExpressions } from '../xpath/dynamic-expressions.js';
import { declaredTypeOf, expressionIn, optionalExpression } from '../xpath/expressions.js';
import { inner, staticContextAt, type Scope } from '../xpath/scope.js';
import { templateIn } from '../xpath/value-templates.js';
import { compileContent, selectOrContent } from './sequence-constructor.js';
import { oneOf } from './sorting.js';
import { withParamsOf } from './variables.js';

const MAP = one(ANY_MAP);

export function compileXslMap(element: SheetElement, scope: Scope): Expr {
  return mapped('map', MAP, compileContent(element, inner(scope)), (maps) => {
    const builder = new MapBuilder();
    for (const map of toArray(maps)) {
      if (!(map instanceof XMap))
        throw element.error('XTTE3375', `${element} takes maps, not ${describeValue(map)}.`);
      map.forEach((value, key) => {
        if (!builder.add(key, value))
          throw element.error('XTDE3365', `The key ${quoted(stringOf(key))} is in the map twice.`);
      });
    }
    return builder.build();
  });
}

export function compileMapEntry(element: SheetElement, scope: Scope): Expr {
  const entry = {
    key: expressionIn('key', element, scope),
    value: selectOrContent(element, inner(scope), 'XTSE3280'),
  };
  return { kind: 'map', entries: [entry], position: element.position };
}

const PARAMETER_MAP = one({ kind: 'map', key: xs.QName, value: ANY_SEQUENCE });

/** What `xsl:evaluate` may call: XPath's functions, and those that the package makes public. */
function evaluationScope({ components, shared }: Package): ModuleScope {
  const { library } = shared;
  const scope = new ModuleScope({
    named: (name) => (isXsltFunction(name) ? [] : library.named(name)),
    find: (name, arity) => (isXsltFunction(name) ? undefined : library.find(name, arity)),
    names: () => library.names(),
  });
  for (const { kind, name, visibility, definition } of components.values()) {
    if (kind === 'function' && visibility !== 'private')
      scope.functions.set(name, finalDefinition(definition).target as UserFunction);
  }
  return scope;
}

export function compileEvaluate(element: SheetElement, scope: Scope): Expr {
  const { position } = element;
  const passed = withParamsOf(element, scope);
  const context = staticContextAt(element, scope);
  const optionally = (attribute: string, type: SequenceType, code: string): Expr => {
    const value = optionalExpression(attribute, element, scope);
    return value
      ? convertedTo(type, value, `The attribute ${attribute}`, code)
      : literal(undefined, position);
  };
  const operands = [
    optionally('xpath', STRING, 'XPTY0004'),
    optionally('context-item', optional(ANY_ITEM), 'XTTE3210'),
    optionally('namespace-context', one(ANY_NODE), 'XTTE3170'),
    optionally('with-params', PARAMETER_MAP, 'XTTE3165'),
    templateIn('base-uri', element, scope, context.baseUri),
    templateIn('schema-aware', element, scope, 'no'),
    ...passed.map(({ value }) => value),
  ];

  const value = (given: readonly Expr[], compiler: Compiler): Evaluator => {
    const evaluators = given.map((operand) => compiler.value(operand));
    const expressions = new DynamicExpressions(
      runOf(compiler),
      element.withoutBackwards,
      scope.package,
    );
    const functions = evaluationScope(scope.package);
    return (frame) => {
      const [text, item, namespaceNode, more, baseUri, isAware, ...values] = valuesOf(
        evaluators,
        frame,
      );
      const variables = new Map(
        passed.map(({ name }, index) => [name.expanded, { name, value: values[index] }]),
      );
      (more as XMap | undefined)?.forEach((each, name) =>
        variables.set((name as QName).expanded, { name: name as QName, value: each }),
      );
      const namespaces = namespaceNode ? namespacesAt(namespaceNode as XNode) : context.namespaces;
      const own = {
        ...context,
        namespaces,
        baseUri: baseUri as string | undefined,
        scope: functions,
      };
      let routine: Routine;
      try {
        if (readBoolean(isAware as string) === undefined)
          oneOf('schema-aware', isAware as string, ['yes', 'no']);
        routine = expressions.routineOf(
          stringOfFirst(text),
          own,
          [...variables.values()].map(({ name }) => name),
        );
      } catch (error) {
        const isStatic = isFailure(error) && /^X[PQ]ST/.test(error.code);
        throw isStatic ? element.error('XTDE3160', error.message) : located(error, position);
      }
      const size = item === undefined ? 0 : 1;
      const slots = [...variables.values()].map((each) => each.value);
      return routine.run(Object.assign(new Frame(slots), { item, position: size, size }));
    };
  };
  const evaluation = custom(
    { name: 'evaluate', type: ANY_SEQUENCE, flags: ANY_EFFECT, calls: true, value },
    operands,
    position,
  );
  return convertedTo(
    declaredTypeOf(element, scope),
    evaluation,
    'The result of xsl:evaluate',
    'XPTY0004',
  );
}

function namespacesAt(node: XNode): ReadonlyMap<string, string> {
  const { table, pre } = ownerOf(node) ?? node;
  return inScopeNamespaces(table, pre).set('xml', XML_NAMESPACE);
}
