/** The built-in functions as plans and the checker see them. */
import type { QName } from '../../xdm/atomic/atomic.js';
import type { SequenceType } from '../../xdm/sequence-type.js';
import type { Builtin } from './builtin.js';

export interface Parameter {
  readonly name: string;
  readonly type: SequenceType;
  /** Whether the body gets a function that evaluates the argument. */
  readonly deferred: boolean;
}

/** A built-in under one of its names, with its signature read. */
export interface LibraryFunction {
  readonly name: QName;
  readonly builtin: Builtin;
  readonly parameters: readonly Parameter[];
  readonly result: SequenceType;
  readonly minArity: number;
  readonly maxArity: number;
  parameterAt(index: number): Parameter;
  /** Whether a call with this many arguments gets the context item for one more. */
  takesContextAt(arity: number): boolean;
}

export interface FunctionLookup {
  named(name: QName): readonly LibraryFunction[];
  find(name: QName, arity: number): LibraryFunction | undefined;
  /** Every function name, aliases too. */
  names(): QName[];
}
