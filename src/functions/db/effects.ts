import { XyliteError } from '../../errors/xylite-error.js';
import { ContextKey } from '../../xquery/dynamic-context.js';

type Outcome = { readonly value: unknown } | { readonly error: XyliteError };

/**
 * What a query has done to the world outside. A query is run again when it needs a database that is
 * not in memory, or when another tab wrote first; it must not then send a request a second time.
 */
export class Effects {
  readonly #results = new Map<string, Outcome[]>();
  readonly #used = new Map<string, number>();

  /** Does `action`, unless an earlier run did as its call with the same key and number. */
  once<T>(key: string, action: () => T): T {
    const results = this.#results.get(key) ?? [];
    const index = this.#used.get(key) ?? 0;
    if (index === results.length) results.push(outcomeOf(action));
    this.#results.set(key, results);
    this.#used.set(key, index + 1);
    const outcome = results[index];
    if ('error' in outcome) throw outcome.error;
    return outcome.value as T;
  }

  /** Marks the start of another run. */
  rewind(): void {
    this.#used.clear();
  }
}

function outcomeOf(action: () => unknown): Outcome {
  try {
    return { value: action() };
  } catch (error) {
    if (error instanceof XyliteError) return { error };
    throw error;
  }
}

export const effects = new ContextKey(() => new Effects());
