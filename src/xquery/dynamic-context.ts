import { XyliteError } from '../errors/xylite-error.js';
import type { XNode } from '../xdm/node.js';
import type { Sequence } from '../xdm/sequence.js';

export const PERMISSIONS = ['none', 'read', 'write', 'create', 'admin'] as const;
export type Permission = (typeof PERMISSIONS)[number];

export interface Resource {
  readonly content: Uint8Array | string | XNode;
  readonly encoding?: string;
  readonly mediaType?: string;
}

export interface ModuleSource {
  readonly source: string;
  readonly uri?: string;
}

/**
 * How a query reaches the world outside. A `uri` is resolved against the base URI, if there is one;
 * `written` is the same address as the query gave it.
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
  constructor(readonly create: (context: DynamicContext) => T) {}
}

export interface DynamicOptions {
  readonly resolver?: Resolver;
  readonly permission?: Permission;
  /** Receives the output of `fn:trace`. */
  readonly trace?: (message: string) => void;
}

/** The state of one run of a query. */
export class DynamicContext {
  readonly resolver: Resolver;
  /** `xquery:eval` may lower it for a while. */
  permission: Permission;
  readonly trace: (message: string) => void;
  /** Milliseconds since 1970, fixed for the whole run. */
  readonly now = Date.now();
  readonly #values = new Map<ContextKey<unknown>, unknown>();

  constructor(options: DynamicOptions = {}) {
    this.resolver = options.resolver ?? {};
    this.permission = options.permission ?? 'admin';
    this.trace = options.trace ?? (() => undefined);
  }

  /** The value for `key`, which the key creates on first use. */
  get<T>(key: ContextKey<T>): T {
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
    if (PERMISSIONS.indexOf(this.permission) >= PERMISSIONS.indexOf(needed)) return;
    throw new XyliteError(
      'basex:permission',
      `${action} needs the permission '${needed}', and this query has '${this.permission}'.`,
    );
  }
}
