import { useMemo } from 'react';
import { byIdentity, fingerprint } from '../client/fingerprint.js';
import type { Database, Store } from '../index.js';

/** What a hook reads from. While it is `undefined`, the hook waits. */
export type Source = Store | Database | undefined;

interface Request<Target, Options> {
  readonly source: Source;
  readonly target: Target;
  readonly options: Options;
}

/** One object for as long as the arguments mean the same, although each render makes them anew. */
export function useRequest<Target, Options>(
  source: Source,
  target: Target,
  options: Options,
): Request<Target, Options> {
  const [store, database] = source && 'store' in source ? [source.store, source.name] : [source];
  const key = fingerprint([target, options], byIdentity);
  return useMemo(() => ({ source, target, options }), [store, database, key]);
}
