import { xs, type AtomicType } from './types.js';

/** An `xs:integer`: a `number` (never -0) while it is a safe integer, and a `bigint` only beyond. */
export type Integer = number | bigint;

/** `xs:string`, `xs:boolean` and `xs:integer` are JavaScript primitives; the rest are boxed. */
export type Atomic = string | boolean | Integer | BoxedAtomic;

export abstract class BoxedAtomic {
  abstract readonly type: AtomicType;
  /** The value cast to `xs:string`. So `String(atomic)` is that cast for any atomic value. */
  abstract toString(): string;
}

export function atomicTypeOf(value: Atomic): AtomicType {
  switch (typeof value) {
    case 'string':
      return xs.string;
    case 'number':
    case 'bigint':
      return xs.integer;
    case 'boolean':
      return xs.boolean;
    default:
      return value.type;
  }
}

/** The value cast to `xs:string`. `String` gives the same, but is slow to call on an object. */
export function stringOf(value: Atomic): string {
  if (typeof value === 'string') return value;
  return typeof value === 'object' ? value.toString() : String(value);
}

export class Untyped extends BoxedAtomic {
  constructor(readonly value: string) {
    super();
  }

  get type(): AtomicType {
    return xs.untypedAtomic;
  }

  toString(): string {
    return this.value;
  }
}

/** An `xs:anyURI`, or a value of a type derived from `xs:string`. */
export class TypedString extends BoxedAtomic {
  constructor(
    readonly type: AtomicType,
    readonly value: string,
  ) {
    super();
  }

  toString(): string {
    return this.value;
  }
}

/** A value of a type derived from `xs:integer`, such as `xs:byte`. */
export class TypedInteger extends BoxedAtomic {
  constructor(
    readonly type: AtomicType,
    readonly value: Integer,
  ) {
    super();
  }

  toString(): string {
    return String(this.value);
  }
}

export class QName extends BoxedAtomic {
  constructor(
    readonly uri: string,
    readonly local: string,
    readonly prefix = '',
  ) {
    super();
  }

  get type(): AtomicType {
    return xs.QName;
  }

  /** `Q{uri}local`: equal for equal names, so it serves as a key. */
  get expanded(): string {
    return `Q{${this.uri}}${this.local}`;
  }

  equals(other: QName): boolean {
    return this.local === other.local && this.uri === other.uri;
  }

  toString(): string {
    return this.prefix === '' ? this.local : `${this.prefix}:${this.local}`;
  }
}
