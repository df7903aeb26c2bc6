/** Calls of the functions that need more of a stylesheet than a built-in is told. */
import {
  ANY_NODE,
  ANY_SEQUENCE,
  checkCall,
  coerced,
  FN_NAMESPACE,
  located,
  one,
  Operand,
  reference,
  standardCall,
  stringOf,
  toArray,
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
  type QName,
  type Sequence,
  type SourcePosition,
} from '../../../interface/index.js';
import { AMBIENT_READERS } from '../functions/ambient-readers.js';
import { isFunctionAvailable } from '../functions/availability.js';
import type { Ambient } from '../model/ambient.js';
import type { Template } from '../model/components.js';
import { Opaque } from '../model/opaque.js';
import type { SheetContext } from '../model/package.js';
import { keyIndexesOf, type KeyIndexes } from '../run/keys.js';
import {
  ANY_NODES,
  computed,
  custom,
  failure,
  mapped,
  requiredContext,
  STRING,
} from '../run/operations.js';
import { runOf } from '../run/transformation.js';
import { EXSLT_DYNAMIC, ORIGINAL } from '../source/names.js';
import { withXPath1Arguments, withXslt1Numbers } from './compatibility.js';
import { dynamicCall } from './dynamic-expressions.js';
import { originalOf, type Embedding } from './expressions.js';
import { argumentsExpr, templateCallExpr } from './invocation.js';
import { inner, temporary, type Scope } from './scope.js';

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
