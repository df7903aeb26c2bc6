import { useEffect, useState } from 'react';
import type { Query, QueryOptions, XyliteError } from '../index.js';
import { type Source, useRequest } from './request.js';

export interface LiveResult<Item> {
  /** Empty at first and after an error. While a changed query loads, those of the one before. */
  readonly items: readonly Item[];
  readonly loading: boolean;
  readonly error?: XyliteError;
}

const NO_ITEMS: readonly never[] = [];

/** A query's items, kept current. Equal arguments do not run it again. */
export function useLiveQuery<Item = unknown>(
  source: Source,
  query: Query,
  options: Omit<QueryOptions, 'signal'> = {},
): LiveResult<Item> {
  const request = useRequest(source, query, options);
  const [answer, setAnswer] = useState<{ to: object; items?: Item[]; error?: XyliteError }>();
  useEffect(() => {
    const onError = (error: XyliteError): void => setAnswer({ to: request, error });
    const onItems = (items: Item[]): void => setAnswer({ to: request, items });
    try {
      return request.source?.live(request.target, onItems, { ...request.options, onError });
    } catch (error) {
      return onError(error as XyliteError);
    }
  }, [request]);
  const loading = answer?.to !== request;
  return { items: answer?.items ?? NO_ITEMS, loading, error: loading ? undefined : answer.error };
}
