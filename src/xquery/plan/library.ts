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

/** What is known at a call, for a library that has several forms of one function. */
export interface CallTypes {
  readonly args: () => readonly SequenceType[];
  readonly focus: SequenceType;
}

export interface FunctionLookup {
  /** With those of XQuery 4.0, which `find` gives only to a module that accepts them. */
  named(name: QName): readonly LibraryFunction[];
  find(name: QName, arity: number, call?: CallTypes): LibraryFunction | undefined;
  /** Every function name, aliases too. */
  names(): QName[];
}
