import { CODES } from '../../../extensions/common/basex-fields.js';

/** How much waits at most: characters, and a few more for each request. */
const MOST_WEIGHT = 2 ** 16;
const REQUEST_WEIGHT = 256;

export type Deferred = readonly [code: number, ...fields: string[]];

/**
 * Registering a query, binding a string to it and closing it cannot fail. So the sockets' thread
 * answers them itself, and passes them on with the next request that needs the store.
 */
export class DeferredRequests {
  #waiting: Deferred[] = [];
  #weight = 0;
  /** The store's side counts in the same way. */
  #nextId = 0;
  /** The query that was registered last, while no failure can have made the store forget it. */
  #freshId: string | undefined;

  /** Gives the reply, or `undefined` if the store must give it. */
  answer(code: number | undefined, fields: readonly string[]): string | undefined {
    const id = code === CODES.query ? String(this.#nextId++) : undefined;
    const bindsString =
      code === CODES.bind && fields[0] === this.#freshId && /^(xs:string)?$/.test(fields[3]);
    const cannotFail =
      id !== undefined || code === CODES.close || (bindsString && !fields[2].includes('\x02'));
    this.#weight += fields.reduce((sum, { length }) => sum + length, REQUEST_WEIGHT);
    if (code === undefined || !cannotFail || this.#weight > MOST_WEIGHT) return undefined;
    if (code !== CODES.bind) this.#freshId = id;
    this.#waiting.push([code, ...fields]);
    return `${id ?? ''}\0\0`;
  }

  /** To be called for each request that goes to the store. */
  take(): Deferred[] | undefined {
    this.#weight = 0;
    this.#freshId = undefined;
    return this.#waiting.length > 0 ? this.#waiting.splice(0) : undefined;
  }
}
