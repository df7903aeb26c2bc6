/** Makes an app's JavaScript functions callable from queries. */
import { XyliteError } from '../../errors/xylite-error.js';
import { isNCName } from '../../xdm/atomic/lexical.js';
import { PREDECLARED_NAMESPACES } from '../../xdm/namespace-uris.js';
import { isMany, type Sequence } from '../../xdm/sequence.js';
import { builtin, type Builtin } from '../../xquery/builtin.js';
import { PERMISSIONS } from '../../xquery/dynamic-context.js';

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
    wrap(`Q{${namespace}}${name}`, target.bind(exports), target.permission, converters),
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
  needed: unknown = 'none',
  converters: ValueConverters,
): Builtin {
  const permission = PERMISSIONS.find((each) => each === needed);
  if (!permission) throw refused(`The permission of ${name} must be ${PERMISSIONS.join(', ')}.`);
  const toArgument = (value: Sequence): unknown => {
    const values = converters.toJs(value);
    return isMany(value) ? values : (values[0] ?? null);
  };
  const body = (...args: Sequence[]): Sequence =>
    converters.fromJs(invoke(name, target, args.map(toArgument)), `The result of ${name}`);
  const traits = { nondeterministic: true, constructs: true, permission };
  const declared = builtin('js:function($arguments... as item()*) as item()*', body, traits);
  return { ...declared, name, signature: declared.signature.replace(declared.name, () => name) };
}

function invoke(name: string, target: JavaScriptFunction, args: unknown[]): unknown {
  let result: unknown;
  try {
    result = target(...args);
  } catch (cause) {
    if (cause instanceof XyliteError) throw cause;
    const reason = cause instanceof Error ? cause.message : String(cause);
    throw new XyliteError('xylite:javascript', `${name} failed: ${reason}`, undefined, { cause });
  }
  if (!(result instanceof Promise)) return result;
  // Nobody will wait for it, and its rejection must not end the worker.
  result.catch(() => undefined);
  throw new XyliteError(
    'xylite:javascript',
    `${name} returned a promise, but a query cannot wait.`,
  );
}

function refused(message: string): XyliteError {
  return new XyliteError('xylite:argument', message);
}
