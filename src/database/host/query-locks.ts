import { ExtensionPoint } from '../../registry/extension-point.js';
import { requireFrom } from '../../registry/missing-extension.js';
import { BASEX_NAMESPACE } from '../../xdm/namespace-uris.js';
import type { OptionDeclaration } from '../../xquery/plan/static-context.js';
import type { CompiledQuery } from '../../xquery/query.js';
import type { Host } from './host.js';

export interface HeldLocks {
  readonly granted: Promise<void>;
  /** Also gives up waiting. */
  release(): void;
}

export const queryLocks = new ExtensionPoint<
  (host: Host, declarations: readonly OptionDeclaration[]) => HeldLocks
>();

/** `query:read-lock` and `query:write-lock`. */
export function declaredLocks({ staticContext }: CompiledQuery): OptionDeclaration[] {
  return staticContext.options.filter(
    ({ name }) => name.uri === `${BASEX_NAMESPACE}/query` && /^(read|write)-lock$/.test(name.local),
  );
}

export function requestLocks(host: Host, query: CompiledQuery): HeldLocks | undefined {
  const declarations = declaredLocks(query);
  if (declarations.length === 0) return undefined;
  return requireFrom(queryLocks, 'jobs', 'A lock option')(host, declarations);
}
