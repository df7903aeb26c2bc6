import type { Clause } from './clauses.js';
import type { NodeConstructor } from './constructors.js';
import type { ContainsText } from './full-text.js';
import type { Addition, Name, Positioned, Syntax } from './names.js';
import type { Annotation, NameTest, NodeTest, SequenceType, Variable } from './types.js';
import type { UpdateExpr } from './updates.js';

/**
 * An operator's position is that of its symbol; any other expression's is that of its first token.
 * Parentheses, `ordered {}` and `unordered {}` leave no node: `(a)[1]` is a filter on a step,
 * whereas `a[1]` is a step with a predicate. `()` and `{}` are a sequence without operands.
 */
export type Expr =
  | Literal
  | VariableReference
  | Syntax<'context-item'>
  | Syntax<'root'>
  | Series
  | Binary
  | Comparison
  | Arithmetic
  | Unary
  | TypeTest
  | Cast
  | Step
  | Filter
  | Lookup
  | FunctionCall
  | DynamicCall
  | FunctionReference
  | InlineFunction
  | MapConstructor
  | SquareArray
  | CurlyArray
  | StringConstructor
  | Flwor
  | Quantified
  | If
  | Switch
  | Typeswitch
  | TryCatch
  | Validate
  | Extension
  | NodeConstructor
  | UpdateExpr
  | ContainsText
  | Addition;

export interface Literal extends Syntax<'literal'> {
  readonly type: 'string' | 'integer' | 'decimal' | 'double' | 'boolean';
  /** A string's value, or a number as it was written. */
  readonly text: string;
  /** Set for an annotation's `#name`, which is the value instead. */
  readonly name?: Name;
}

export interface VariableReference extends Syntax<'variable'> {
  readonly name: Name;
}

/** `a, b, c`, `a or b or c` and the like: flat, so that length does not become depth. */
export interface Series extends Syntax<'sequence' | 'or' | 'and' | 'concat' | 'union'> {
  readonly operands: readonly Expr[];
}

/** `a//b` is `(a/descendant-or-self::node())/b`, and `/a` is a path whose `left` is the root. */
export interface Binary extends Syntax<
  'path' | 'simple-map' | 'range' | 'intersect' | 'except' | 'elvis'
> {
  readonly left: Expr;
  readonly right: Expr;
}

export type ValueComparator = 'eq' | 'ne' | 'lt' | 'le' | 'gt' | 'ge';

export type Comparison = AtomicComparison | NodeComparison;

/** A general comparison has the operator of its value comparison: `<=` is `le`. */
export interface AtomicComparison extends Syntax<'value-comparison' | 'general-comparison'> {
  readonly operator: ValueComparator;
  readonly left: Expr;
  readonly right: Expr;
}

export interface NodeComparison extends Syntax<'node-comparison'> {
  readonly operator: 'is' | '<<' | '>>';
  readonly left: Expr;
  readonly right: Expr;
}

/** `a + b - c`: one or more operations of equal precedence, applied from the left. */
export interface Arithmetic extends Syntax<'arithmetic'> {
  readonly first: Expr;
  readonly operations: readonly Operation[];
}

export interface Operation extends Positioned {
  readonly operator: '+' | '-' | '*' | 'div' | 'idiv' | 'mod';
  readonly operand: Expr;
}

/** A run of signs is one node: `--a` is `+a`. */
export interface Unary extends Syntax<'unary'> {
  readonly operator: '+' | '-';
  readonly operand: Expr;
}

export interface TypeTest extends Syntax<'instance-of' | 'treat' | 'promote'> {
  readonly operand: Expr;
  readonly type: SequenceType;
}

export interface Cast extends Syntax<'cast' | 'castable'> {
  readonly operand: Expr;
  readonly typeName: Name;
  readonly allowsEmpty: boolean;
}

export type Axis =
  | 'child'
  | 'descendant'
  | 'attribute'
  | 'self'
  | 'descendant-or-self'
  | 'following-sibling'
  | 'following'
  | 'parent'
  | 'ancestor'
  | 'preceding-sibling'
  | 'preceding'
  | 'ancestor-or-self';

export interface Step extends Syntax<'step'> {
  readonly axis: Axis;
  /** Only in XPath, whose host gives it a meaning. `axis` then has none. */
  readonly onNamespaceAxis?: boolean;
  readonly test: NodeTest;
  readonly predicates: readonly Expr[];
}

export interface Filter extends Syntax<'filter'> {
  readonly base: Expr;
  readonly predicates: readonly Expr[];
}

/** `base?key`. The unary form has the context item for `base`; a name is a string literal. */
export interface Lookup extends Syntax<'lookup'> {
  readonly base: Expr;
  /** Absent for `?*`. */
  readonly key?: Expr;
}

export type Argument = Expr | Syntax<'placeholder'>;

/** `a => f(b)` is `f(a, b)`. */
export interface FunctionCall extends Syntax<'call'> {
  readonly name: Name;
  readonly args: readonly Argument[];
  /** The names of the last arguments, if those are written `name := value`. */
  readonly keywords?: readonly Name[];
}

export interface DynamicCall extends Syntax<'dynamic-call'> {
  readonly callee: Expr;
  readonly args: readonly Argument[];
  /** `invoke updating $f()`, or BaseX's `updating $f()`. */
  readonly updating: boolean;
  /** BaseX's `non-deterministic $f()`. */
  readonly nondeterministic: boolean;
}

export interface FunctionReference extends Syntax<'function-reference'> {
  readonly name: Name;
  readonly arity: number;
}

export interface InlineFunction extends Syntax<'inline-function'> {
  readonly annotations: readonly Annotation[];
  readonly parameters: readonly Variable[];
  readonly resultType?: SequenceType;
  readonly body: Expr;
}

export interface MapConstructor extends Syntax<'map'> {
  readonly entries: readonly { readonly key: Expr; readonly value: Expr }[];
}

export interface SquareArray extends Syntax<'square-array'> {
  readonly members: readonly Expr[];
}

export interface CurlyArray extends Syntax<'curly-array'> {
  readonly content: Expr;
}

export interface StringConstructor extends Syntax<'string-constructor'> {
  readonly parts: readonly (string | Expr)[];
}

export interface Flwor extends Syntax<'flwor'> {
  readonly clauses: readonly Clause[];
  readonly result: Expr;
}

export interface Quantified extends Syntax<'some' | 'every'> {
  readonly bindings: readonly { readonly variable: Variable; readonly source: Expr }[];
  readonly condition: Expr;
}

/** Also BaseX's `a ?? b !! c`. An `else` that is left out is the empty sequence. */
export interface If extends Syntax<'if'> {
  readonly condition: Expr;
  readonly whenTrue: Expr;
  readonly whenFalse: Expr;
}

export interface Switch extends Syntax<'switch'> {
  readonly operand: Expr;
  readonly cases: readonly { readonly values: readonly Expr[]; readonly result: Expr }[];
  readonly otherwise: Expr;
}

export interface Typeswitch extends Syntax<'typeswitch'> {
  readonly operand: Expr;
  readonly cases: readonly TypeswitchCase[];
  /** Its `types` are empty. */
  readonly otherwise: TypeswitchCase;
}

export interface TypeswitchCase {
  readonly variable?: Variable;
  readonly types: readonly SequenceType[];
  readonly result: Expr;
}

export interface TryCatch extends Syntax<'try'> {
  readonly body: Expr;
  readonly catches: readonly { readonly tests: readonly NameTest[]; readonly body: Expr }[];
}

export interface Validate extends Syntax<'validate'> {
  readonly operand: Expr;
}

export interface Pragma extends Positioned {
  readonly name: Name;
  readonly content: string;
}

export interface Extension extends Syntax<'extension'> {
  readonly pragmas: readonly Pragma[];
  /** Absent if the braces are empty. */
  readonly body?: Expr;
}
