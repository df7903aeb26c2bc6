/** Calls of the functions that need more of a stylesheet than a built-in is told. */
import {
  ANY_EFFECT,
  ANY_NODE,
  ANY_SEQUENCE,
  checkCall,
  coerced,
  CONSTRUCTS,
  FN_NAMESPACE,
  Frame,
  isFailure,
  located,
  one,
  Operand,
  QName,
  reference,
  standardCall,
  stringOf,
  toArray,
  USES_FOCUS,
  variableFor,
  variableOfType,
  XyliteError,
  type Ast,
  type Atomic,
  type BuiltinCall,
  type Compiler,
  type Evaluator,
  type Expr,
  type ItemType,
  type LexicalScope,
  type Routine,
  type Sequence,
  type SourcePosition,
} from '../../../interface/index.js';
import { AMBIENT_READERS } from '../functions/ambient-readers.js';
import { isFunctionAvailable } from '../functions/availability.js';
import { asExsltNodes } from '../functions/exslt/common.js';
import type { Ambient } from '../model/ambient.js';
import { focusedFunction, type Template } from '../model/components.js';
import { Opaque } from '../model/opaque.js';
import type { Package, SheetContext } from '../model/package.js';
import { keyIndexesOf, type KeyIndexes } from '../run/keys.js';
import {
  ANY_NODES,
  computed,
  custom,
  failure,
  forEachExpr,
  letExpr,
  mapped,
  requiredContext,
  STRING,
  valuesOf,
} from '../run/operations.js';
import { runOf, type Transformation } from '../run/transformation.js';
import { EXSLT_DYNAMIC, ORIGINAL } from '../source/names.js';
import type { SheetElement } from '../source/sheet-element.js';
import { withXPath1Arguments, withXslt1Numbers } from './compatibility.js';
import { Embedding, originalOf, parseXPath } from './expressions.js';
import { argumentsExpr, templateCallExpr } from './invocation.js';
import { detachedScope, inner, temporary, visibleLocals, withLocal, type Scope } from './scope.js';

export function checkSheetCall(
  ast: Ast.FunctionCall,
  lexical: LexicalScope,
  embedding: Embedding,
): Expr {
  const { element, scope, context } = embedding;
  const { position } = ast;
  const name = lexical.names.resolve(ast.name, FN_NAMESPACE);
  const arity = ast.args.length;
  const isPartial = ast.args.some(({ kind }) => kind === 'placeholder');
  const checkedArguments = (): Expr[] => ast.args.map((arg) => lexical.check(arg as Ast.Expr));

  if (name.uri !== FN_NAMESPACE) {
    const original = originalReference(name, arity, embedding);
    if (original) {
      const args = ast.args.map((arg) =>
        arg.kind === 'placeholder' ? undefined : lexical.check(arg),
      );
      if (isPartial) return { kind: 'partial-call', callee: original, args, position };
      return {
        kind: 'dynamic-call',
        callee: original,
        args: args as Expr[],
        updating: false,
        position,
      };
    }
    const template = scope.package.exsltFunctions.get(name.expanded);
    if (template && !isPartial)
      return callExsltFunction(template, checkedArguments(), scope, position);
    if (element.isBackwards && !isFunctionAvailable(context, name, arity))
      return failure('XTDE1425', `The extension function ${name} is not available.`, position);
  } else if (context.isStatic && !isFunctionAvailable(context, name, arity)) {
    throw new XyliteError(
      'XPST0017',
      `A static expression cannot call ${name}#${arity}.`,
      position,
    );
  }

  const checked = checkCall(ast, lexical);
  const call = element.isBackwards ? withXPath1Arguments(checked) : checked;
  if (call.kind !== 'builtin-call') return call;
  const special = specialCall(call, lexical, embedding);
  return special ?? (scope.package.shared.asXslt1 ? withXslt1Numbers(call) : call);
}

export function checkSheetReference(
  { name, arity }: Ast.FunctionReference,
  lexical: LexicalScope,
  embedding: Embedding,
): Expr | undefined {
  return originalReference(lexical.names.resolve(name, FN_NAMESPACE), arity, embedding);
}

/** `xsl:original#arity`, in a function that overrides another. */
function originalReference(
  name: QName,
  arity: number,
  { scope, element }: Embedding,
): Expr | undefined {
  if (name.expanded !== ORIGINAL) return undefined;
  const { position } = element;
  const callee = originalOf(scope, position);
  if (!callee || !('signature' in callee) || callee.parameters.length !== arity) return undefined;
  const parameters = callee.parameters.map((each) => variableOfType(each.name, each.type));
  const args = parameters.map((parameter) => reference(parameter, position));
  return {
    kind: 'closure',
    name: callee.name,
    annotations: [],
    parameters,
    signature: callee.signature,
    body: { kind: 'user-call', callee, args, position },
    updating: false,
    keepsFocus: false,
    position,
  };
}

/** The static error for each function that a pattern may not call. */
const REFUSED_IN_PATTERNS: Readonly<Record<string, string | undefined>> = {
  'fn:current-group': 'XTSE1060',
  'fn:current-grouping-key': 'XTSE1070',
  'fn:current-merge-group': 'XTSE3470',
  'fn:current-merge-key': 'XTSE3500',
};

function specialCall(
  call: BuiltinCall,
  lexical: LexicalScope,
  embedding: Embedding,
): Expr | undefined {
  const { callee, args, position } = call;
  const { scope } = embedding;
  const { name } = callee.builtin;
  const refusal = embedding.isPattern && REFUSED_IN_PATTERNS[name];
  if (refusal)
    throw new XyliteError(refusal, `A pattern cannot call ${callee.name.local}().`, position);

  const reader = AMBIENT_READERS.get(name);
  if (reader) {
    if (name.includes('merge') && !scope.isInMergeAction) return undefined;
    const traits = { name, type: callee.result };
    const converted = args.map((arg) =>
      coerced('convert', arg, callee.parameters[0].type, 'The argument'),
    );
    return computed(traits, [scope.ambient, ...converted], position, ([ambient, argument]) =>
      reader(ambient as Ambient, argument),
    );
  }
  if (args.length === 0 && (name === 'fn:normalize-space' || name === 'fn:string-length')) {
    // Without an argument they count as reading the whole focus, and so as positional.
    const text = standardCall('string', [lexical.contextItem(position)], call.static, position);
    return standardCall(callee.name.local, [text], call.static, position);
  }
  if (name === 'fn:current') return embedding.current(position);
  if (name === 'fn:key') return keyCall(call, lexical.focusType.item);
  if (callee.name.uri === EXSLT_DYNAMIC) return dynamicCall(call, embedding);
  return undefined;
}

function keyCall({ args, static: context, position }: BuiltinCall, focus: ItemType): Expr {
  const name = coerced('convert', args[0], STRING, 'The name of a key');
  const isBelow = args.length === 3;
  const node = isBelow
    ? coerced('convert', args[2], one(ANY_NODE), 'The third argument of key()')
    : requiredContext(focus, 'XTDE1270', 'key()', position);

  const value = (operands: readonly Expr[], compiler: Compiler): Evaluator => {
    const [nameOf, valuesOf, nodeOf] = operands.map((operand) => new Operand(operand, compiler));
    let lastName: Sequence;
    let indexes: KeyIndexes | undefined;
    return (frame) => {
      try {
        const written = nameOf.get(frame);
        const values = valuesOf.get(frame);
        const top = nodeOf.get(frame);
        if (!indexes || written !== lastName) {
          indexes = keyIndexesOf(
            runOf(compiler),
            context as SheetContext,
            stringOf(written as Atomic),
          );
          lastName = written;
        }
        return indexes.find(values, top, isBelow);
      } catch (error) {
        throw located(error, position);
      }
    };
  };
  return custom(
    { name: 'key', type: ANY_NODES, ordered: true, value },
    [name, args[1], node],
    position,
  );
}

/** `dyn:evaluate` and `dyn:map` see all the variables of their place. */
function dynamicCall({ callee, args, position }: BuiltinCall, embedding: Embedding): Expr {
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

function callExsltFunction(
  template: Template,
  args: Expr[],
  scope: Scope,
  position: SourcePosition,
): Expr {
  const { parameters } = template;
  if (args.length > parameters.length) {
    const message = `${template.name} takes at most ${parameters.length} argument(s).`;
    throw new XyliteError('XPST0017', message, position);
  }
  const passed = args.map((value, index) => ({ name: parameters[index].name, value }));
  const invocation = {
    ambient: temporary(scope).ambient,
    args: argumentsExpr(passed, scope, position),
  };
  const call = templateCallExpr(template, invocation, inner(scope), position);
  // Without func:result, its value is the empty string.
  return mapped('func:result', ANY_SEQUENCE, call, (items) => {
    const result = toArray(items).find((item) => item instanceof ExsltResult);
    return result ? result.value : '';
  });
}

/** The value of `func:result`, among whatever else the body of a function gives. */
export class ExsltResult extends Opaque {
  constructor(readonly value: Sequence) {
    super();
  }
}
