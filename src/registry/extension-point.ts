/**
 * The places where the core asks for what an extension may have added. Stores in one Node process
 * share the code but not their extensions, so the answer depends on whose work is running. That
 * work is synchronous, which lets one variable say whose it is.
 */

export interface Provision {
  readonly point: ExtensionPoint<unknown>;
  readonly value: unknown;
}

/** What the extensions of one store, or of the engine, have added. */
export class Provisions {
  /** Why an extension that was asked for is not there, by its name. */
  readonly failures = new Map<string, string>();
  readonly #values = new Map<ExtensionPoint<unknown>, unknown[]>();

  add({ point, value }: Provision): void {
    this.#values.set(point, [...this.at(point), value]);
  }

  at<T>(point: ExtensionPoint<T>): readonly T[] {
    return (this.#values.get(point) ?? []) as T[];
  }
}

const state = { active: new Provisions() };

export class ExtensionPoint<T> {
  /** For the `provides` of an extension. */
  provide(value: T): Provision {
    return { point: this, value };
  }

  /** In the order in which the extensions were added. */
  all(): readonly T[] {
    return state.active.at(this);
  }

  first(): T | undefined {
    return this.all().at(0);
  }
}

export function activeProvisions(): Provisions {
  return state.active;
}

/** Runs synchronous work for the owner of these provisions. */
export function providing<T>(provisions: Provisions, work: () => T): T {
  const outer = state.active;
  state.active = provisions;
  try {
    return work();
  } finally {
    state.active = outer;
  }
}
