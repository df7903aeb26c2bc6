/**
 * The plan: a query after checking. Names are resolved, sugar is gone, and it is immutable, so a
 * rewrite makes new nodes. Each node's static type and dependencies are derived on demand.
 */
import type { SourcePosition } from '../../errors/xylite-error.js';
import type { NodeKind } from '../../table/kinds.js';
import type { NamespaceBinding } from '../../table/node-table.js';
import type { ArithmeticOperator } from '../../xdm/atomic/arithmetic.js';
import type { QName } from '../../xdm/atomic/atomic.js';
import type { Collation } from '../../xdm/atomic/collation.js';
import type { compareValues, Comparison } from '../../xdm/atomic/compare.js';
import type { AtomicType } from '../../xdm/atomic/types.js';
import type { Annotation } from '../../xdm/function-item.js';
import type { FunctionSignature, NodeTest, SequenceType } from '../../xdm/sequence-type.js';
import type { Sequence } from '../../xdm/sequence.js';
import type { Axis as WrittenAxis } from '../syntax/ast.js';
import type { Clause } from './clause.js';
import type { GlobalVariable, UserFunction, Variable } from './declarations.js';
import type { Derived } from './derived.js';
import type { FullTextPlan } from './full-text.js';
import type { LibraryFunction } from './library.js';
import type { StaticContext } from './static-context.js';

/** `descendant-attribute` is `//@name` as one step. */
export type Axis = WrittenAxis | 'descendant-attribute';

export type Expr =
  | Literal
  | VariableReference
  | GlobalReference
  | ContextItem
  | FocusNumber
  | Root
  | Series
  | Range
  | Arithmetic
  | Unary
  | Compare
  | NodeCompare
  | TypeTest
  | Coerce
  | Cast
  | Step
  | Mapping
  | Filter
  | KeyedFilter
  | Cached
  | Lookup
  | BuiltinCall
  | UserCall
  | InlinedCall
  | DynamicCall
  | PartialCall
  | Closure
  | MapConstructor
  | ArrayConstructor
  | Flwor
  | Quantified
  | If
  | Switch
  | Typeswitch
  | TryCatch
  | ElementConstructor
  | LeafConstructor
  | DocumentConstructor
  | Update
  | CopyModify
  | TransformWith
  | FullText
  | Custom;

interface Node<Kind extends string> {
  readonly kind: Kind;
  readonly position: SourcePosition;
  /** Read it only through `derivedOf`. */
  derived?: Derived;
}

export interface Literal extends Node<'literal'> {
  readonly value: Sequence;
}

export interface VariableReference extends Node<'variable'> {
  readonly variable: Variable;
}

export interface GlobalReference extends Node<'global'> {
  readonly global: GlobalVariable;
}

/** `.`; at the top of a query it may be all the documents of a database. */
export interface ContextItem extends Node<'context'> {
  readonly type: SequenceType;
}

export type FocusNumber = Node<'position' | 'last'>;

/** The document nodes above `input`. */
export interface Root extends Node<'root'> {
  readonly input: Expr;
}

export interface Series extends Node<'sequence' | 'and' | 'or' | 'union' | 'intersect' | 'except'> {
  readonly operands: readonly Expr[];
}

export interface Range extends Node<'range'> {
  readonly from: Expr;
  readonly to: Expr;
}

export interface Arithmetic extends Node<'arithmetic'> {
  readonly first: Expr;
  readonly operations: readonly Operation[];
}

export interface Operation {
  readonly operator: ArithmeticOperator;
  readonly operand: Expr;
  readonly position: SourcePosition;
}

export interface Unary extends Node<'negate' | 'plus'> {
  readonly operand: Expr;
}

export interface Compare extends Node<'value-comparison' | 'general-comparison'> {
  readonly operator: Comparison;
  readonly left: Expr;
  readonly right: Expr;
  readonly collation: Collation;
  readonly static: StaticContext;
  /** Compares two typed values by other rules than those of XQuery 3.1. */
  readonly compare?: typeof compareValues;
}

export interface NodeCompare extends Node<'node-comparison'> {
  readonly operator: 'is' | '<<' | '>>';
  readonly left: Expr;
  readonly right: Expr;
}

export interface TypeTest extends Node<'instance-of' | 'treat'> {
  readonly operand: Expr;
  readonly type: SequenceType;
}

/** `convert` applies the function conversion rules; `require` only checks a declared type. */
export interface Coerce extends Node<'convert' | 'require'> {
  readonly operand: Expr;
  readonly type: SequenceType;
  /** Names the value in an error: `The result of local:f`. */
  readonly role: string;
}

export interface Cast extends Node<'cast' | 'castable'> {
  readonly operand: Expr;
  readonly type: AtomicType;
  /** Set for a list type such as `xs:NMTOKENS`, whose members are of `type`. */
  readonly list: boolean;
  readonly allowsEmpty: boolean;
  readonly static: StaticContext;
}

/** `input/axis::test[predicates]`. A step on its own has the context item for input. */
export interface Step extends Node<'step'> {
  readonly input: Expr;
  readonly axis: Axis;
  readonly test: NodeTest;
  readonly predicates: readonly Expr[];
}

/** `input/each` where `each` is no axis step, or `input ! each`. */
export interface Mapping extends Node<'path' | 'simple-map'> {
  readonly input: Expr;
  readonly each: Expr;
  /** Set where a further step follows, so that the result must be nodes. */
  readonly continued?: boolean;
}

export interface Filter extends Node<'filter'> {
  readonly input: Expr;
  readonly predicate: Expr;
}

/**
 * `input[key operator probe]`, where only the key depends on the item. It runs as a lookup in a
 * database index, in a table built over the input, or as a scan.
 */
export interface KeyedFilter extends Node<'keyed-filter'> {
  readonly input: Expr;
  /** Its `left` is the key and its `right` the probe. */
  readonly comparison: Compare;
}

/** Gives the last result again for as long as the variables and focus that it reads are the same. */
export interface Cached extends Node<'cached'> {
  readonly operand: Expr;
}

export interface Lookup extends Node<'lookup'> {
  readonly input: Expr;
  /** Absent for `?*`. */
  readonly key?: Expr;
}

export interface BuiltinCall extends Node<'builtin-call'> {
  readonly callee: LibraryFunction;
  readonly args: readonly Expr[];
  readonly static: StaticContext;
}

export interface UserCall extends Node<'user-call'> {
  readonly callee: UserFunction;
  readonly args: readonly Expr[];
}

/** What is left of an inlined call: its place in the stack that an error reports. */
export interface InlinedCall extends Node<'inlined-call'> {
  readonly callee: UserFunction;
  readonly operand: Expr;
}

export interface DynamicCall extends Node<'dynamic-call'> {
  readonly callee: Expr;
  readonly args: readonly Expr[];
  /** Whether the function must be updating, must not be, or (with MIXUPDATES) may be either. */
  readonly updating: boolean | 'either';
}

export interface PartialCall extends Node<'partial-call'> {
  readonly callee: Expr;
  /** `undefined` is a placeholder. */
  readonly args: readonly (Expr | undefined)[];
}

/** An inline function, or a reference such as `fn:abs#1`, whose body calls the function. */
export interface Closure extends Node<'closure'> {
  readonly name?: QName;
  readonly annotations: readonly Annotation[];
  readonly parameters: readonly Variable[];
  readonly signature: FunctionSignature;
  readonly body: Expr;
  readonly updating: boolean;
  /** Whether the body sees the focus of the place where the item was made, as `name#0` does. */
  readonly keepsFocus: boolean;
  /** The declaration that a reference to a user's function stands for. */
  readonly declaration?: UserFunction;
}

export interface MapConstructor extends Node<'map'> {
  readonly entries: readonly { readonly key: Expr; readonly value: Expr }[];
}

/** Each operand of a square array is one member; each item of a curly array's operand is. */
export interface ArrayConstructor extends Node<'square-array' | 'curly-array'> {
  readonly operands: readonly Expr[];
}

export interface Flwor extends Node<'flwor'> {
  readonly clauses: readonly Clause[];
  readonly result: Expr;
}

export interface Quantified extends Node<'some' | 'every'> {
  readonly variable: Variable;
  readonly input: Expr;
  readonly condition: Expr;
}

export interface If extends Node<'if'> {
  readonly condition: Expr;
  readonly whenTrue: Expr;
  readonly whenFalse: Expr;
}

export interface Switch extends Node<'switch'> {
  readonly operand: Expr;
  readonly cases: readonly { readonly values: readonly Expr[]; readonly result: Expr }[];
  readonly otherwise: Expr;
  readonly collation: Collation;
}

export interface Typeswitch extends Node<'typeswitch'> {
  readonly operand: Expr;
  /** The last one is the default, and has no types. */
  readonly cases: readonly {
    readonly variable?: Variable;
    readonly types: readonly SequenceType[];
    readonly result: Expr;
  }[];
}

export interface TryCatch extends Node<'try'> {
  readonly body: Expr;
  readonly catches: readonly {
    /** A part that is absent matches anything. */
    readonly tests: readonly { readonly uri?: string; readonly local?: string }[];
    /** `$err:code` and its kin, by local name. */
    readonly variables: ReadonlyMap<string, Variable>;
    readonly body: Expr;
  }[];
}

export interface ElementConstructor extends Node<'element'> {
  readonly name: Expr;
  /** The namespace attributes of this direct constructor and of those around it. */
  readonly namespaces: readonly NamespaceBinding[];
  /** Atomic values are joined by spaces within one part only. */
  readonly content: readonly Expr[];
  /** Whether it stands directly in another direct constructor, which then does not copy it. */
  readonly nested: boolean;
  readonly static: StaticContext;
}

/** An attribute, text, comment, processing instruction or namespace node. */
export interface LeafConstructor extends Node<'leaf'> {
  readonly nodeKind: NodeKind;
  readonly name?: Expr;
  readonly content: readonly Expr[];
  readonly static: StaticContext;
}

export interface DocumentConstructor extends Node<'document'> {
  readonly content: Expr;
  readonly static: StaticContext;
}

export interface Update extends Node<'update'> {
  readonly operation:
    | `insert ${'into' | 'first' | 'last' | 'before' | 'after'}`
    | 'delete'
    | 'replace'
    | 'replace-value'
    | 'rename';
  readonly target: Expr;
  /** What is inserted, the replacement, or the new name. */
  readonly source?: Expr;
  readonly static: StaticContext;
}

export interface CopyModify extends Node<'copy-modify'> {
  readonly copies: readonly { readonly variable: Variable; readonly source: Expr }[];
  readonly modify: Expr;
  readonly result: Expr;
  readonly static: StaticContext;
}

/** `modify` has each copy for its context item. */
export interface TransformWith extends Node<'transform-with'> {
  readonly keyword: 'transform with' | 'update';
  readonly source: Expr;
  readonly modify: Expr;
  readonly static: StaticContext;
}

/** `contains text`, or a part of scoring. The plan refers to its operands by index. */
export interface FullText extends Node<'full-text'> {
  readonly plan: FullTextPlan;
  /** All are evaluated with the focus of the expression itself. */
  readonly operands: readonly Expr[];
  readonly type: SequenceType;
  /** Whether it records or reads scores, so that it must run where and as often as it stands. */
  readonly scoring: boolean;
}

/** A construct of another language than XQuery, whose extension says how it runs. */
export interface Custom extends Node<'custom'> {
  readonly operation: CustomOperation;
  /** They are all that it reads of its surroundings, beside what its flags say. */
  readonly operands: readonly Expr[];
}

/** What a rewrite must know of a custom node. `run/base/custom-code.ts` has the rest. */
export interface CustomOperation {
  readonly name: string;
  readonly type: SequenceType;
  /** Its own, as in `dependencies.ts`. */
  readonly flags?: number;
  /** For each operand, as in `operands.ts`. */
  readonly roles?: readonly number[];
  /** The variables that it binds for its operands, perhaps many times. */
  readonly binds?: readonly Variable[];
  /** Whether it calls functions of the plan. */
  readonly calls?: boolean;
  /** Whether it gives distinct nodes in document order. */
  readonly ordered?: boolean;
}
