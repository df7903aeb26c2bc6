/** Makes an app's JavaScript functions callable from queries. */
import { XyliteError } from '../../errors/xylite-error.js';
import { latin1 } from '../../formats/common/bytes.js';
import { isNCName } from '../../xdm/atomic/lexical.js';
import { PREDECLARED_NAMESPACES } from '../../xdm/namespace-uris.js';
import { isMany, type Sequence } from '../../xdm/sequence.js';
import { isStackOverflow } from '../../xquery/context/guarded.js';
import { contextual, type Builtin, type Call } from '../../xquery/plan/builtin.js';
import { PERMISSIONS } from '../../xquery/context/dynamic-context.js';

/** The engine and the database give nodes to JavaScript in different forms. */
export interface ValueConverters {
  /** One value for each item. */
  toJs(sequence: Sequence): unknown[];
  /** An outermost array is a sequence. `role` names the value in errors. */
  fromJs(value: unknown, role: string): Sequence;
}

interface JavaScriptFunction {
  (...args: unknown[]): unknown;
  /** The least that a query needs to call it. */
  readonly permission?: unknown;
  /** Says of an asynchronous function that calling it once too often does no harm. */
  readonly repeatable?: unknown;
}

/** A built-in for each function among `exports`. `formatPrice` is also `format-price`. */
export function javascriptFunctions(
  namespace: string,
  exports: object,
  converters: ValueConverters,
): Builtin[] {
  checkNamespace(namespace);
  const functions = new Map<string, JavaScriptFunction>();
  for (const [name, value] of Object.entries(exports)) {
    if (typeof value !== 'function' || !isNCName(name)) continue;
    const hyphenated = name.replace(/(?<=[a-z\d])[A-Z]/g, (letter) => `-${letter.toLowerCase()}`);
    if (!functions.has(hyphenated)) functions.set(hyphenated, value as JavaScriptFunction);
    functions.set(name, value as JavaScriptFunction);
  }
  if (functions.size === 0) throw refused(`There is no function to register for ${namespace}.`);
  return Array.from(functions, ([name, target]) =>
    wrap(`Q{${namespace}}${name}`, target, exports, converters),
  );
}

function checkNamespace(namespace: string): void {
  if (!/^[^\s{}()$]+$/.test(namespace)) {
    throw refused(
      `'${namespace}' cannot be the namespace of functions: use a URI such as urn:app.`,
    );
  }
  if ([...PREDECLARED_NAMESPACES.values()].includes(namespace)) {
    throw refused(`The namespace ${namespace} is Xylite's: use one of your own.`);
  }
}

function wrap(
  name: string,
  target: JavaScriptFunction,
  owner: object,
  converters: ValueConverters,
): Builtin {
  const permission = PERMISSIONS.find((each) => each === (target.permission ?? 'none'));
  if (!permission) throw refused(`The permission of ${name} must be ${PERMISSIONS.join(', ')}.`);
  const toArgument = (value: Sequence): unknown => {
    const values = converters.toJs(value);
    return isMany(value) ? values : (values[0] ?? null);
  };
  // A function that is not declared `async` shows it only by what it returns.
  let isAsynchronous = Object.prototype.toString.call(target) === '[object AsyncFunction]';
  const isEffect = (): boolean => isAsynchronous && target.repeatable !== true;
  const body = ({ dynamic: { journal } }: Call, ...sequences: Sequence[]): Sequence => {
    const args = sequences.map(toArgument);
    const call = (): unknown => {
      const result = invoke(name, () => target.apply(owner, args));
      if (!(result instanceof Promise)) return result;
      isAsynchronous = true;
      return journal.isReplayed ? result : refuseToWait(name, result);
    };
    const result = journal.isReplayed ? journal.record(keyOf(name, args), call, isEffect) : call();
    return converters.fromJs(result, `The result of ${name}`);
  };
  const traits = { nondeterministic: true, constructs: true, permission };
  const declared = contextual('js:function($arguments... as item()*) as item()*', body, traits);
  return { ...declared, name, signature: declared.signature.replace(declared.name, () => name) };
}

/** Tells calls apart by their arguments, also by those that JSON has no form for. */
function keyOf(name: string, args: readonly unknown[]): string {
  const spellOut = (_key: string, value: unknown): unknown => {
    const isOdd = typeof value === 'bigint' || (typeof value === 'number' && !isFinite(value));
    if (isOdd) return `\0${value}`;
    return value instanceof Uint8Array ? `\0bytes ${latin1(value)}` : value;
  };
  return name + JSON.stringify(args, spellOut);
}

/** Whatever the function throws, or its promise rejects with, becomes an error of the query. */
export function invoke(name: string, call: () => unknown): unknown {
  const fail = (cause: unknown): never => {
    if (cause instanceof XyliteError || isStackOverflow(cause)) throw cause;
    const reason = cause instanceof Error ? cause.message : String(cause);
    throw new XyliteError('xylite:javascript', `${name} failed: ${reason}`, undefined, { cause });
  };
  try {
    const result = call();
    const isThenable = typeof (result as Partial<PromiseLike<unknown>> | null)?.then === 'function';
    return isThenable ? Promise.resolve(result).catch(fail) : result;
  } catch (cause) {
    return fail(cause);
  }
}

function refuseToWait(name: string, promise: Promise<unknown>): never {
  // Nobody will wait for it, and its rejection must not end the program.
  promise.catch(() => undefined);
  throw new XyliteError(
    'xylite:javascript',
    `${name} returned a promise, but only the queries of a store can wait.`,
  );
}

function refused(message: string): XyliteError {
  return new XyliteError('xylite:argument', message);
}
