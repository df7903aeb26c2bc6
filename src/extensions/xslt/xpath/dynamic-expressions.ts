/** XPath that is text until the stylesheet runs. */
import {
  ANY_EFFECT,
  ANY_SEQUENCE,
  coerced,
  CONSTRUCTS,
  Frame,
  isFailure,
  QName,
  reference,
  stringOf,
  USES_FOCUS,
  variableFor,
  variableOfType,
  type Atomic,
  type BuiltinCall,
  type Compiler,
  type Evaluator,
  type Expr,
  type Routine,
} from '../../../interface/index.js';
import { asExsltNodes } from '../functions/exslt/common.js';
import { focusedFunction } from '../model/components.js';
import type { Package, SheetContext } from '../model/package.js';
import {
  ANY_NODES,
  computed,
  custom,
  forEachExpr,
  letExpr,
  STRING,
  valuesOf,
} from '../run/operations.js';
import { runOf, type Transformation } from '../run/transformation.js';
import type { SheetElement } from '../source/sheet-element.js';
import { Embedding, parseXPath } from './expressions.js';
import { detachedScope, visibleLocals, withLocal } from './scope.js';

/** `dyn:evaluate` and `dyn:map` see all the variables of their place. */
export function dynamicCall({ callee, args, position }: BuiltinCall, embedding: Embedding): Expr {
  const { element, scope, context } = embedding;
  const locals = visibleLocals(scope);
  const text = coerced('convert', args[args.length - 1], STRING, 'The expression');
  const operands = [text, ...locals.map((local) => reference(local, position))];
  const variableNames = locals.map(({ name }) => name);

  const value = ([source, ...variables]: readonly Expr[], compiler: Compiler): Evaluator => {
    const expressions = new DynamicExpressions(runOf(compiler), element, scope.package);
    const textOf = compiler.value(source);
    const evaluators = variables.map((variable) => compiler.value(variable));
    return (frame) => {
      const written = stringOf(textOf(frame) as Atomic);
      let routine: Routine;
      try {
        routine = expressions.routineOf(written, context, variableNames);
      } catch (error) {
        // So says EXSLT.
        if (isFailure(error)) return undefined;
        throw error;
      }
      const { item, position, size } = frame;
      return routine.run(
        Object.assign(new Frame(valuesOf(evaluators, frame)), { item, position, size }),
      );
    };
  };
  const operation = {
    name: 'evaluate',
    type: ANY_SEQUENCE,
    flags: ANY_EFFECT | USES_FOCUS,
    calls: true,
    value,
  };
  const evaluation = custom(operation, operands, position);
  if (callee.name.local === 'evaluate') return evaluation;

  // The text of the expression belongs to the outer focus.
  const variable = variableFor(new QName('', 'expression'), text);
  const each = custom(operation, [reference(variable, position), ...operands.slice(1)], position);
  const results = letExpr([{ kind: 'let', variable, value: text }], forEachExpr(args[0], each));
  const traits = { name: 'dyn:map', type: ANY_NODES, flags: CONSTRUCTS };
  return computed(traits, [results], position, ([items], run) => asExsltNodes(items, run));
}

/** Compiles expressions that are known only when the stylesheet runs, each of them once. */
export class DynamicExpressions {
  readonly #routines = new Map<string, Routine>();

  constructor(
    private readonly run: Transformation,
    private readonly element: SheetElement,
    private readonly owner: Package,
  ) {}

  /** The variables get the first slots of its frame. */
  routineOf(text: string, context: SheetContext, variableNames: readonly QName[]): Routine {
    const { namespaces, baseUri } = context;
    const key = JSON.stringify([
      text,
      baseUri,
      [...namespaces],
      variableNames.map((name) => name.expanded),
    ]);
    let routine = this.#routines.get(key);
    if (!routine) {
      const variables = variableNames.map((name) => variableOfType(name, ANY_SEQUENCE));
      const scope = variables.reduce(withLocal, detachedScope(this.owner));
      const embedding = new Embedding(this.element, scope, false, context);
      const body = embedding.finish(embedding.check(parseXPath(text, this.element.position)));
      routine = this.run.routineOf(focusedFunction(body, variables));
      this.#routines.set(key, routine);
    }
    return routine;
  }
}
