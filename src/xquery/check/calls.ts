import { XyliteError, type SourcePosition } from '../../errors/xylite-error.js';
import { QName } from '../../xdm/atomic/atomic.js';
import { xs } from '../../xdm/atomic/types.js';
import { FN_NAMESPACE } from '../../xdm/namespace-uris.js';
import {
  ANY_ITEM,
  ANY_SEQUENCE,
  atomicItem,
  one,
  optional,
  zeroOrMore,
  type FunctionSignature,
  type SequenceType,
} from '../../xdm/sequence-type.js';
import { coerced, isCallOf, literal, reference, variableOfType } from '../plan/build.js';
import type { Variable } from '../plan/declarations.js';
import type { Closure, Expr } from '../plan/expr.js';
import { showName } from '../plan/show-name.js';
import type { StaticContext } from '../plan/static-context.js';
import { typeOf } from '../plan/static-type.js';
import type * as Ast from '../syntax/ast.js';
import { rulesOf } from './added-rules.js';
import { checkAnnotations } from './annotations.js';
import { fullTextChecker } from './full-text-checker.js';
import type { LexicalScope } from './lexical-scope.js';
import type { NameResolver } from './names.js';
import { checkDeclaredType, findCastTarget } from './types.js';
import { unknownFunction } from './unknown-function.js';
import { isUpdating } from './updating.js';

/** A reference to a function of any arity, such as `concat#99`, takes memory for each parameter. */
const MAX_ARITY = 1_000_000;

/** A call of the function with this name and arity, if there is one. */
function findCall(
  name: QName,
  args: readonly Expr[],
  context: StaticContext,
  focusType: SequenceType,
  position: SourcePosition,
): Expr | undefined {
  const declared = context.scope.findFunction(name, args.length);
  if (declared) {
    const missing = declared.parameters.length - args.length;
    const defaults = missing > 0 ? declared.defaults?.slice(-missing) : undefined;
    const all = defaults ? [...args, ...defaults.map((check) => check(focusType))] : args;
    return { kind: 'user-call', callee: declared, args: all, position };
  }
  const target = args.length === 1 ? findCastTarget(name) : undefined;
  if (target)
    return {
      kind: 'cast',
      operand: args[0],
      ...target,
      allowsEmpty: true,
      static: context,
      position,
    };
  const types = { args: () => args.map(typeOf), focus: focusType };
  const callee = context.scope.library.find(name, args.length, types);
  if (!callee) return undefined;
  if (callee.builtin.name === 'fn:position') return { kind: 'position', position };
  if (callee.builtin.name === 'fn:last') return { kind: 'last', position };
  const focus: Expr[] = callee.takesContextAt(args.length)
    ? [{ kind: 'context', type: focusType, position }]
    : [];
  const given = [...args, ...focus];
  const operands = fullTextChecker.first()?.observeMatches(callee, given) ?? given;
  return { kind: 'builtin-call', callee, args: operands, static: context, position };
}

/** A call of `fn:local`, for the syntax and the rewrites that are defined by one. */
export function standardCall(
  local: string,
  args: readonly Expr[],
  context: StaticContext,
  position: SourcePosition,
): Expr {
  const name = new QName(FN_NAMESPACE, local, 'fn');
  const callee = context.scope.library.find(name, args.length);
  if (!callee) throw unknownFunction(name, args.length, context, position);
  return { kind: 'builtin-call', callee, args, static: context, position };
}

/** In XQuery 4.0, a name without a prefix is first that of a function in no namespace. */
export function functionName(written: Ast.Name, arity: number, scope: LexicalScope): QName {
  const { scope: module, defaultFunctionNamespace } = scope.static;
  const isOwn =
    module.unqualified.has(written.local) &&
    module.findFunction(new QName('', written.local), arity);
  return scope.names.resolve(written, isOwn ? '' : defaultFunctionNamespace);
}

export function checkCall(ast: Ast.FunctionCall, scope: LexicalScope): Expr {
  const { name: written, args, position } = ast;
  const withKeywords = ast.keywords && rulesOf(scope.static)?.keywordCall(ast, scope);
  if (withKeywords) return withKeywords;
  const name = functionName(written, args.length, scope);
  const checked = checkArguments(args, scope);
  if (!checked.every((arg) => arg !== undefined)) {
    const callee = checkFunctionReference(
      { kind: 'function-reference', name: written, arity: args.length, position },
      scope,
    );
    return { kind: 'partial-call', callee, args: checked, position };
  }
  const call = findCall(name, checked, scope.static, scope.focusType, position);
  if (!call) throw unknownFunction(name, args.length, scope.static, position);
  const wantsLocals =
    call.kind === 'builtin-call' && isCallOf(call, 'prof:variables') && args.length === 0;
  return wantsLocals ? { ...call, args: [mapOfLocals(scope, position)] } : call;
}

function mapOfLocals(scope: LexicalScope, position: SourcePosition): Expr {
  const entries = scope
    .locals()
    .reverse()
    .map((variable) => ({
      key: literal(showName(variable.name), position),
      value: reference(variable, position),
    }));
  return { kind: 'map', entries, position };
}

export function checkDynamicCall(ast: Ast.DynamicCall, scope: LexicalScope): Expr {
  const { position } = ast;
  const callee = scope.check(ast.callee);
  const args = checkArguments(ast.args, scope);
  if (!args.every((arg) => arg !== undefined))
    return { kind: 'partial-call', callee, args, position };
  const updating = scope.surroundings.mixUpdates ? 'either' : ast.updating;
  return { kind: 'dynamic-call', callee, args, updating, position };
}

function checkArguments(args: readonly Ast.Argument[], scope: LexicalScope): (Expr | undefined)[] {
  return args.map((arg) => (arg.kind === 'placeholder' ? undefined : scope.check(arg)));
}

export function checkFunctionReference(
  { name: written, arity, position }: Ast.FunctionReference,
  scope: LexicalScope,
): Expr {
  const name = functionName(written, arity, scope);
  const closure = findFunctionReference(name, arity, scope.static, position);
  if (!closure) throw unknownFunction(name, arity, scope.static, position);
  return closure;
}

/** `name#arity`, as a function whose body is the call. */
export function findFunctionReference(
  name: QName,
  arity: number,
  context: StaticContext,
  position: SourcePosition,
): Closure | undefined {
  const declaration = context.scope.findFunction(name, arity);
  const builtin = declaration ? undefined : context.scope.library.find(name, arity);
  const signature = declaration
    ? { ...declaration.signature, parameters: declaration.signature.parameters.slice(0, arity) }
    : builtinSignature(name, arity, context, position);
  if (!signature) return undefined;
  const parameters = signature.parameters.map((type, index) => {
    const parameterName =
      declaration?.parameters[index].name ??
      new QName('', builtin?.parameters[index]?.name ?? 'arg');
    return variableOfType(parameterName, type);
  });
  const args = parameters.map((parameter) => reference(parameter, position));
  const body = findCall(
    name,
    args,
    context,
    context.strict ? one(ANY_ITEM) : ANY_SEQUENCE,
    position,
  );
  return (
    body && {
      kind: 'closure',
      name: declaration?.name ?? builtin?.name ?? new QName(name.uri, name.local, 'xs'),
      annotations: declaration?.annotations ?? [],
      parameters,
      signature,
      body,
      updating: declaration?.updating ?? builtin?.builtin.traits.updating ?? false,
      keepsFocus: arity !== declaration?.parameters.length,
      declaration,
      position,
    }
  );
}

function builtinSignature(
  name: QName,
  arity: number,
  context: StaticContext,
  position: SourcePosition,
): FunctionSignature | undefined {
  const target = arity === 1 ? findCastTarget(name) : undefined;
  if (target) {
    const result = (target.list ? zeroOrMore : optional)(atomicItem(target.type));
    return { parameters: [optional(atomicItem(xs.anyAtomicType))], result };
  }
  const builtin = context.scope.library.find(name, arity);
  if (!builtin) return undefined;
  if (arity > MAX_ARITY) {
    throw new XyliteError(
      'FOAR0002',
      `A function cannot have more than ${MAX_ARITY} parameters.`,
      position,
    );
  }
  const parameters = Array.from({ length: arity }, (_, index) => builtin.parameterAt(index).type);
  return { parameters, result: builtin.result };
}

export function checkParameters(
  written: readonly Ast.Variable[],
  resolver: NameResolver,
): Variable[] {
  const seen = new Set<string>();
  return written.map((parameter) => {
    const name = resolver.resolve(parameter.name);
    if (seen.has(name.expanded)) {
      throw new XyliteError(
        'XQST0039',
        `There are two parameters named $${name}.`,
        parameter.position,
      );
    }
    seen.add(name.expanded);
    return variableOfType(name, checkDeclaredType(parameter.type, resolver));
  });
}

export function checkInlineFunction(ast: Ast.InlineFunction, scope: LexicalScope): Expr {
  const { annotations, updating } = checkAnnotations(
    ast.annotations,
    'inline function',
    scope.names,
  );
  const parameters = checkParameters(ast.parameters, scope.names);
  const result = checkDeclaredType(ast.resultType, scope.names);
  const body = scope
    .withFocus(ANY_ITEM)
    .withVariables(...parameters)
    .check(ast.body);
  return {
    kind: 'closure',
    annotations,
    parameters,
    signature: { parameters: parameters.map(({ type }) => type), result },
    body: coerced('convert', body, result, 'The result of the function'),
    // BaseX needs no annotation on an inline function.
    updating: updating || (!scope.static.strict && isUpdating(body)),
    keepsFocus: false,
    position: ast.position,
  };
}
