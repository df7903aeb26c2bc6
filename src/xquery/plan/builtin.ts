import type { Item, Sequence } from '../../xdm/sequence.js';
import type { DynamicContext, Permission } from '../context/dynamic-context.js';
import type { ArgumentsOf } from './builtin-arguments.js';
import type { RunningProgram } from './running-program.js';
import type { StaticContext } from './static-context.js';

export interface BuiltinTraits {
  /** Called with its last argument left out, it takes the context item for it: `name()`. */
  readonly contextDefault?: boolean;
  /** It reads `call.focus`. */
  readonly focus?: boolean;
  /** It has an effect or a changing result, so a call is never moved, repeated or dropped. */
  readonly nondeterministic?: boolean;
  /** It may return new nodes, so two calls are not interchangeable. */
  readonly constructs?: boolean;
  /** It adds to the pending update list. */
  readonly updating?: boolean;
  /** It may change the store without being updating, as `file:write` does. */
  readonly stores?: boolean;
  /** The least that a query needs to call it; `'none'` if absent. */
  readonly permission?: Permission;
  /** XQuery 4.0 adds it, so a module of 3.1 does not see it. */
  readonly draft?: boolean;
  /** Other names of the same function, such as `db:get` for `db:open`. */
  readonly aliases?: readonly string[];
}

export interface Focus {
  readonly item: Item | undefined;
  readonly position: number;
  readonly size: number;
}

/** What a contextual built-in knows about its call. */
export interface Call {
  readonly dynamic: DynamicContext;
  readonly static: StaticContext;
  /** For built-ins that look into it. */
  readonly runtime: RunningProgram;
  /** Set only for a built-in with the `focus` trait. */
  readonly focus: Focus;
  /** How many arguments were written, which tells an omitted one from an empty one. */
  readonly arity: number;
}

export interface Builtin {
  /** With its prefix: `fn:upper-case`. */
  readonly name: string;
  readonly signature: string;
  readonly traits: BuiltinTraits;
  /** Whether `body` takes a `Call` before the arguments. */
  readonly contextual: boolean;
  readonly body: (...args: never[]) => Sequence;
}

/**
 * Declares a built-in function. Arities, argument conversion and the body's parameter types all
 * follow from the signature, which is XQuery's, with three additions: `$length? as xs:double` may
 * be left out, `$more... as xs:string` stands for any number of arguments, and `$branch! as item()*`
 * arrives as a function that evaluates it. One name may be declared for several arities.
 *
 * The body may return an array of any length. Where the result type is `xs:double` or
 * `xs:double?` it may return a plain number; anywhere else a number is an `xs:integer`. Errors need
 * no position, as the call adds its own.
 */
export function builtin<Signature extends string>(
  signature: Signature,
  body: (...args: ArgumentsOf<Signature>) => Sequence,
  traits: BuiltinTraits = {},
): Builtin {
  return declare(signature, body, traits, false);
}

/** Like `builtin`, for a function that needs the static or dynamic context. */
export function contextual<Signature extends string>(
  signature: Signature,
  body: (call: Call, ...args: ArgumentsOf<Signature>) => Sequence,
  traits: BuiltinTraits = {},
): Builtin {
  return declare(signature, body, traits, true);
}

/** Marks functions that XQuery 4.0 adds. */
export function drafts(builtins: readonly Builtin[]): Builtin[] {
  return builtins.map((each) => ({ ...each, traits: { ...each.traits, draft: true } }));
}

function declare(
  signature: string,
  body: unknown,
  traits: BuiltinTraits,
  contextual: boolean,
): Builtin {
  const name = signature.slice(0, signature.indexOf('('));
  return { name, signature, traits, contextual, body: body as Builtin['body'] };
}
