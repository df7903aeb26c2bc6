/** Compiles a query that another query supplies, as text or by its address. */
import {
  absoluteUri,
  compileQuery,
  loadResource,
  textOfResource,
  XyliteError,
  type Call,
  type CompiledQuery,
  type QueryOptions,
} from '../../../interface/index.js';

export interface QuerySource {
  readonly text: string;
  readonly baseUri: string | undefined;
}

export function sourceAt(call: Call, href: string): QuerySource {
  const text = textOfResource(loadResource(call, href, 'FODC0002'));
  return { text, baseUri: absoluteUri(call, href) };
}

/** It has the caller's library and resolver, and nothing of the caller's prolog. */
export function compileNested(
  call: Call,
  { text, baseUri }: QuerySource,
  overrides: Partial<QueryOptions> = {},
): CompiledQuery {
  const { resolver } = call.dynamic;
  const fresh = { resolver, baseUri, namespaces: [], variables: [], allowLibrary: false };
  return compileQuery(text, { ...call.runtime.options, ...fresh, ...overrides });
}

/** Lets the call that ran a query be the place of that query's error. */
export function relocated(error: unknown): unknown {
  if (error instanceof XyliteError) {
    error.line = error.column = error.uri = undefined;
    error.calls = [];
  }
  return error;
}
