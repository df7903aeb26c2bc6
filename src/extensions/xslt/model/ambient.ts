import type { Item, Sequence } from '../../../interface/index.js';
import type { Mode } from './components.js';
import { Opaque } from './opaque.js';

/** The values that are passed to a template, by the ids of their names. */
export class Arguments extends Opaque {
  static readonly NONE = new Arguments([], []);

  constructor(
    readonly ids: readonly number[],
    readonly values: readonly Sequence[],
  ) {
    super();
  }

  /** The place of a value, or -1. */
  indexOf(id: number): number {
    const { ids } = this;
    let index = ids.length - 1;
    while (index >= 0 && ids[index] !== id) index--;
    return index;
  }

  with(others: Arguments): Arguments {
    if (this.ids.length === 0) return others;
    const ids = [...others.ids];
    const values = [...others.values];
    this.ids.forEach((id, index) => {
      if (others.indexOf(id) >= 0) return;
      ids.push(id);
      values.push(this.values[index]);
    });
    return new Arguments(ids, values);
  }
}

export interface Group {
  readonly items: Sequence;
  /** Absent for groups that a pattern starts or ends. */
  readonly key?: { readonly value: Sequence };
}

export interface MergeGroup {
  readonly key: Sequence;
  readonly sources: readonly { readonly name: string | undefined; readonly items: Item[] }[];
}

/**
 * The parts of XSLT's dynamic context that pass from template to template. One is changed only
 * right after `copy` has made it.
 */
export class Ambient extends Opaque {
  /** That of functions, global variables and patterns. */
  static readonly CLEARED = Object.assign(new Ambient(), { isTemporary: true });

  /** Absent for the unnamed mode of whichever package asks. */
  mode: Mode | undefined = undefined;
  tunnel = Arguments.NONE;
  /** Whether a variable or the like is being computed, so that no result document may be made. */
  isTemporary = false;
  outputUri: string | undefined = undefined;
  group: Group | undefined = undefined;
  merge: MergeGroup | undefined = undefined;
  captures: readonly (string | undefined)[] | undefined = undefined;

  copy(): Ambient {
    const copy = new Ambient();
    copy.mode = this.mode;
    copy.tunnel = this.tunnel;
    copy.isTemporary = this.isTemporary;
    copy.outputUri = this.outputUri;
    copy.group = this.group;
    copy.merge = this.merge;
    copy.captures = this.captures;
    return copy;
  }

  get temporary(): Ambient {
    if (this.isTemporary) return this;
    const copy = this.copy();
    copy.isTemporary = true;
    return copy;
  }

  get withoutTunnel(): Ambient {
    if (this.tunnel === Arguments.NONE) return this;
    const copy = this.copy();
    copy.tunnel = Arguments.NONE;
    return copy;
  }

  get withoutMode(): Ambient {
    const copy = this.copy();
    copy.mode = undefined;
    return copy;
  }

  /** For the templates that an instruction invokes. */
  passing(tunnel: Arguments, mode = this.mode): Ambient {
    if (mode === this.mode && tunnel === Arguments.NONE) return this;
    const copy = this.copy();
    copy.mode = mode;
    if (tunnel !== Arguments.NONE) copy.tunnel = this.tunnel.with(tunnel);
    return copy;
  }
}

/** One turn of a loop over groups or substrings: its context item, and what else it knows. */
export class Turn extends Opaque {
  constructor(
    readonly item: Item,
    readonly ambient: Ambient,
  ) {
    super();
  }
}
