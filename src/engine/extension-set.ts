import { formatReaders, type FormatReader } from '../formats/format-readers.js';
import { coreLibrary } from '../functions/library.js';
import { providing, Provisions, type Provision } from '../registry/extension-point.js';
import type { Builtin } from '../xquery/plan/builtin.js';
import { PlanCache } from '../xquery/plan/plan-cache.js';

/** The part of an extension that needs no store, and so works in `xylite/engine` too. */
export interface EnginePart {
  readonly functions?: readonly Builtin[];
  readonly formats?: readonly FormatReader[];
  /** For the other extension points, of the core or of an extension that this one requires. */
  readonly provides?: readonly Provision[];
}

/** The core with the extensions of one store, or of the engine. */
export class ExtensionSet {
  library = coreLibrary;
  plans = new PlanCache();
  readonly provisions = new Provisions();

  add(parts: readonly EnginePart[]): this {
    const functions = parts.flatMap((part) => part.functions ?? []);
    if (functions.length > 0) this.library = this.library.with(functions);
    this.plans = new PlanCache();
    for (const { formats = [], provides = [] } of parts) {
      for (const format of formats) this.provisions.add(formatReaders.provide(format));
      for (const provision of provides) this.provisions.add(provision);
    }
    return this;
  }

  /** Whatever compiles, runs, parses or serializes for its owner must do so in here. */
  run<T>(work: () => T): T {
    return providing(this.provisions, work);
  }
}
