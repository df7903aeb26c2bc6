import type { SourcePosition } from '../../errors/xylite-error.js';
import type { QName } from '../../xdm/atomic/atomic.js';
import type { Annotation } from '../../xdm/function-item.js';
import type { FunctionSignature, SequenceType } from '../../xdm/sequence-type.js';
import type { Derived } from './derived.js';
import type { StaticContext } from './static-context.js';
import type { Expr } from './expr.js';

/** A local variable or a parameter. It is bound in exactly one place, and compared by identity. */
export interface Variable {
  readonly name: QName;
  readonly type: SequenceType;
  /** Whether its value is known to be distinct nodes in document order. */
  readonly ordered: boolean;
  /** Read it only through `derivedOf`. */
  derived?: Derived;
}

interface Declaration {
  readonly name: QName;
  readonly annotations: readonly Annotation[];
  readonly isPrivate: boolean;
  readonly position: SourcePosition;
  /** The xqDoc comment. */
  readonly documentation?: string;
}

// Declarations refer to each other in cycles, so their bodies are filled in after they are made.

export interface GlobalVariable extends Declaration {
  readonly declaredType?: SequenceType;
  readonly external: boolean;
  value?: Expr;
  /** The declared type, narrowed once the value is checked. */
  type: SequenceType;
}

export interface UserFunction extends Declaration {
  readonly parameters: readonly Variable[];
  /** For the last parameters. Each call has its own copy, which sees the caller's focus. */
  readonly defaults?: readonly ((focusType: SequenceType) => Expr)[];
  readonly signature: FunctionSignature;
  readonly updating: boolean;
  /** Its result has the declared type: the conversion is part of it. */
  body: Expr;
  /** Most functions of a large program never run, so each is optimized when `bodyToRun` asks. */
  optimizer?: (body: Expr) => Expr;
  optimizedBody?: Expr;
  /** The declared result type, narrowed once the body is checked. */
  resultType: SequenceType;
  /** What a call may do, through any chain of calls. Until it is worked out, anything. */
  effects: number;
  /** How many calls of it stand in the functions that it was checked with. */
  callSites?: number;
}

export function bodyToRun(declared: UserFunction): Expr {
  const { optimizer, body } = declared;
  return optimizer ? (declared.optimizedBody ??= optimizer(body)) : body;
}

export interface CheckedModule {
  /** Absent for the main module. */
  readonly namespace?: string;
  readonly prefix?: string;
  readonly uri?: string;
  readonly documentation?: string;
  readonly static: StaticContext;
  /** Its own declarations, in source order. */
  readonly functions: UserFunction[];
  readonly globals: GlobalVariable[];
}

export interface ContextDeclaration {
  /** Every module may declare one, and the context item must have them all. */
  readonly types: SequenceType[];
  external: boolean;
  value?: Expr;
  /** Whether it is declared as a context value, and so may be any sequence. */
  isSequence?: boolean;
}

/** A main module with all that it imports. */
export interface Program {
  /** The main module comes first. */
  readonly modules: readonly CheckedModule[];
  readonly context: ContextDeclaration;
  /** Whether updating and other expressions may be mixed freely (BaseX's MIXUPDATES). */
  readonly mixUpdates: boolean;
  body: Expr;
}
