import type { Expr, Literal } from './expressions.js';
import type { Addition, Name, Positioned, Syntax } from './names.js';

export interface SequenceType extends Positioned {
  /** Absent for `empty-sequence()`. */
  readonly item?: ItemType;
  readonly occurrence: '' | '?' | '*' | '+';
}

export type ItemType =
  Syntax<'any-item'> | AtomicTest | KindTest | FunctionTest | MapTest | ArrayTest | Addition;

export interface AtomicTest extends Syntax<'atomic-test'> {
  readonly name: Name;
}

export interface FunctionTest extends Syntax<'function-test'> {
  readonly annotations: readonly Annotation[];
  /** Absent for `function(*)`. */
  readonly signature?: {
    readonly parameters: readonly SequenceType[];
    readonly result: SequenceType;
  };
}

export interface MapTest extends Syntax<'map-test'> {
  /** Absent for `map(*)`. */
  readonly entry?: { readonly key: Name; readonly value: SequenceType };
}

export interface ArrayTest extends Syntax<'array-test'> {
  /** Absent for `array(*)`. */
  readonly member?: SequenceType;
}

export type KindTest =
  | Syntax<'node-test' | 'text-test' | 'comment-test' | 'namespace-test'>
  | InstructionTest
  | ElementTest
  | SchemaTest
  | DocumentTest;

export interface InstructionTest extends Syntax<'instruction-test'> {
  readonly target?: string;
}

export interface ElementTest extends Syntax<'element-test' | 'attribute-test'> {
  /** Absent for `element()` and `element(*)`. */
  readonly name?: Name;
  readonly typeName?: Name;
}

export interface SchemaTest extends Syntax<'schema-element-test' | 'schema-attribute-test'> {
  readonly name: Name;
}

export interface DocumentTest extends Syntax<'document-test'> {
  readonly element?: ElementTest | SchemaTest;
}

export type NameTest = ExactNameTest | Wildcard;

export interface ExactNameTest extends Syntax<'name-test'> {
  readonly name: Name;
}

/** `*`, `prefix:*`, `Q{uri}*` or `*:local`: at most one of the parts is set. */
export interface Wildcard extends Syntax<'wildcard'> {
  readonly prefix?: string;
  readonly uri?: string;
  readonly local?: string;
}

export type NodeTest = KindTest | NameTest;

/** The keyword `updating` in a declaration counts as the annotation `%updating`. */
export interface Annotation extends Positioned {
  readonly name: Name;
  readonly values: readonly Literal[];
}

/** Declares a variable or a parameter: `$name as type`. */
export interface Variable extends Positioned {
  readonly name: Name;
  readonly type?: SequenceType;
  /** The default of a declared function's parameter. */
  readonly initial?: Expr;
}
