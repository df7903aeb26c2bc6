import type { XNode } from '../../xdm/node.js';
import type { Sequence } from '../../xdm/sequence.js';
import { Access, type Permission } from './access.js';
import { Journal } from './journal/journal.js';

export { PERMISSIONS, type Permission } from './access.js';

export interface Resource {
  readonly content: Uint8Array | string | XNode;
  readonly encoding?: string;
  readonly mediaType?: string;
  /** Reads its DTD or an entity, by a relative address. */
  readonly readSibling?: (address: string) => Uint8Array | undefined;
}

export interface ModuleSource {
  readonly source: string;
  readonly uri?: string;
}

/** What a resolver is asked for when a query wants the default thesaurus or stop words. */
export const DEFAULT_WORD_LIST = '##default';

/**
 * How a query reaches the world outside. A `uri` is resolved against the base URI, if there is one;
 * `written` is the same address as the query gave it. It checks the run's `Access` itself.
 */
export interface Resolver {
  resource?(uri: string, written?: string): Resource | undefined;
  /** `undefined` means that there is no such collection. */
  collection?(uri: string | undefined, written?: string): { readonly items: Sequence } | undefined;
  module?(namespace: string, locations: readonly string[]): readonly ModuleSource[] | undefined;
}

/**
 * Names something that lives as long as one run of a query: a cache, the pending updates, the
 * databases. Its module owns the key, so the context need not know the layers above it.
 */
export class ContextKey<T> {
  /** @param guard Checked at every `get`, since what one part of a run may see another may not. */
  constructor(
    readonly create: (context: DynamicContext) => T,
    readonly guard?: Guard,
  ) {}
}

export interface Guard {
  readonly needs: Permission;
  /** The subject of the refusal, such as `Sending a request`. */
  readonly action: string;
}

/** For what a run remembers of the resolver's answers. */
export const RESOLVED: Guard = { needs: 'read', action: 'Reading a resource' };

export interface DynamicOptions {
  readonly resolver?: Resolver;
  /** The one that the resolver checks against. */
  readonly access?: Access;
  /** Receives the output of `fn:trace`. */
  readonly trace?: (message: string) => void;
  /** That of the query's earlier attempts, if it may be started again. */
  readonly journal?: Journal;
}

/** The state of one run of a query. */
export class DynamicContext {
  readonly resolver: Resolver;
  readonly access: Access;
  readonly trace: (message: string) => void;
  /** Milliseconds since 1970, fixed for the whole run. */
  readonly now: number;
  /** Whatever could differ from one attempt to the next is asked through it. */
  readonly journal: Journal;
  readonly #values = new Map<ContextKey<unknown>, unknown>();

  constructor(options: DynamicOptions = {}) {
    this.resolver = options.resolver ?? {};
    this.access = options.access ?? new Access();
    this.trace = options.trace ?? (() => undefined);
    this.journal = options.journal ?? new Journal();
    this.now = this.journal.now;
  }

  /** That of the running code: `xquery:eval` may lower it for a while. */
  get permission(): Permission {
    return this.access.permission;
  }

  /** The value for `key`, which the key creates on first use. */
  get<T>(key: ContextKey<T>): T {
    const { guard } = key;
    // The resolver has checked the caller's rights to each of its answers.
    if (guard === RESOLVED) this.require(guard.needs, guard.action);
    else if (guard) this.access.requireOn(undefined, guard.needs, guard.action);
    if (!this.#values.has(key)) this.#values.set(key, key.create(this));
    return this.#values.get(key) as T;
  }

  /** The value for `key`, without creating one. */
  peek<T>(key: ContextKey<T>): T | undefined {
    return this.#values.get(key) as T | undefined;
  }

  set<T>(key: ContextKey<T>, value: T): void {
    this.#values.set(key, value);
  }

  /** Throws unless the query has at least the `needed` permission for `action`. */
  require(needed: Permission, action: string): void {
    this.access.require(needed, action);
  }
}
