import type { Atomic, QName } from './atomic/atomic.js';
import type { FunctionSignature } from './sequence-type.js';
import type { Sequence } from './sequence.js';

export interface Annotation {
  readonly name: QName;
  readonly values: readonly Atomic[];
}

/** A function as a value. Maps and arrays are functions too. */
export abstract class FunctionItem {
  abstract readonly signature: FunctionSignature;

  /** Takes exactly `arity` arguments, converts them, and may keep or change the array. */
  abstract call(args: Sequence[]): Sequence;

  /** Like `call` for a function of one parameter, which a loop can call without an array. */
  callOne(first: Sequence): Sequence {
    return this.call([first]);
  }

  callTwo(first: Sequence, second: Sequence): Sequence {
    return this.call([first, second]);
  }

  /** Only an array has members, and so a typed value. */
  members?(): readonly Sequence[];

  /** A short phrase for messages. */
  describe(): string {
    return this.name ? `the function ${this.name}#${this.arity}` : 'a function';
  }

  get arity(): number {
    return this.signature.parameters.length;
  }

  get name(): QName | undefined {
    return undefined;
  }

  get annotations(): readonly Annotation[] {
    return [];
  }

  /** Whether a call adds to the pending update list. */
  get updating(): boolean {
    return false;
  }
}

/** A function that stands for another, and changes only how that is called. */
export abstract class FunctionWrapper extends FunctionItem {
  constructor(protected readonly target: FunctionItem) {
    super();
  }

  override get name(): QName | undefined {
    return this.target.name;
  }

  override get annotations(): readonly Annotation[] {
    return this.target.annotations;
  }

  override get updating(): boolean {
    return this.target.updating;
  }
}
