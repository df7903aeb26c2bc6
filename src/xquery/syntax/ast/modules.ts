import type { Expr } from './expressions.js';
import type { MatchOptions } from './full-text.js';
import type { Name, Syntax } from './names.js';
import type { Annotation, ItemType, SequenceType, Variable } from './types.js';

export type Module = MainModule | LibraryModule;

export interface Documented {
  /** The text of the xqDoc comment `(:~ … :)` just before it, without the delimiters. */
  readonly documentation?: string;
}

/** 1.0 and 3.0 count as 3.1. `open` is 3.1 with all that 4.0 adds, and none of what it changes. */
export type Version = '3.1' | 'open' | '4.0';

export interface Versioned {
  /** Absent for XQuery 3.1. */
  readonly version?: Exclude<Version, '3.1'>;
  /** Whether 4.0's rules give a value where 3.1's raise an error, as its coercion rules do. */
  readonly revised?: boolean;
}

export interface MainModule extends Syntax<'main-module'>, Documented, Versioned {
  readonly declarations: readonly Declaration[];
  readonly body: Expr;
}

export interface LibraryModule extends Syntax<'library-module'>, Documented, Versioned {
  readonly prefix: string;
  readonly namespace: string;
  readonly declarations: readonly Declaration[];
}

/**
 * The parser has refused a setting, default namespace, prefix, imported namespace or context item
 * that is declared twice, the reserved prefixes and namespaces, and an empty module namespace.
 */
export type Declaration =
  | Setting
  | CopyNamespaces
  | DecimalFormatDeclaration
  | NamespaceDeclaration
  | Import
  | ContextItemDeclaration
  | VariableDeclaration
  | FunctionDeclaration
  | TypeDeclaration
  | OptionDeclaration
  | FullTextOptionDeclaration;

/** `value` is the keyword (`preserve`, `greatest`) or the URI that follows. */
export interface Setting extends Syntax<
  | 'boundary-space'
  | 'default-collation'
  | 'base-uri'
  | 'construction'
  | 'ordering'
  | 'empty-order'
  | 'revalidation'
  | 'default-element-namespace'
  | 'default-function-namespace'
> {
  readonly value: string;
  /** For the default element namespace in XQuery 4.0: `fixed`, and `##any`. */
  readonly isFixed?: boolean;
  readonly isAny?: boolean;
}

export interface CopyNamespaces extends Syntax<'copy-namespaces'> {
  readonly preserve: boolean;
  readonly inherit: boolean;
}

export interface DecimalFormatDeclaration extends Syntax<'decimal-format'> {
  /** Absent for the default format. */
  readonly name?: Name;
  /** Each is set once (XQST0114); the values are not yet checked. */
  readonly properties: ReadonlyMap<string, string>;
}

export interface NamespaceDeclaration extends Syntax<'namespace'> {
  readonly prefix: string;
  readonly uri: string;
}

export interface Import extends Syntax<'module-import' | 'schema-import'>, Documented {
  readonly prefix?: string;
  readonly namespace: string;
  readonly locations: readonly string[];
}

export interface ContextItemDeclaration extends Syntax<'context-item-declaration'> {
  readonly type?: ItemType;
  /** Set by `declare context value`, whose value may be any sequence. */
  readonly valueType?: SequenceType;
  readonly external: boolean;
  /** The default value, if it is external. */
  readonly value?: Expr;
}

export interface VariableDeclaration extends Syntax<'variable-declaration'>, Documented {
  readonly annotations: readonly Annotation[];
  readonly variable: Variable;
  readonly external: boolean;
  /** The default value, if it is external. */
  readonly value?: Expr;
}

export interface FunctionDeclaration extends Syntax<'function-declaration'>, Documented {
  readonly annotations: readonly Annotation[];
  readonly name: Name;
  readonly parameters: readonly Variable[];
  readonly resultType?: SequenceType;
  /** Absent if it is external. */
  readonly body?: Expr;
}

/** `declare type` or `declare record`. */
export interface TypeDeclaration extends Syntax<'type-declaration'> {
  readonly annotations: readonly Annotation[];
  readonly name: Name;
  readonly type: ItemType;
  /** The defaults of a record's fields. */
  readonly initials?: readonly (Expr | undefined)[];
}

export interface OptionDeclaration extends Syntax<'option'> {
  readonly name: Name;
  readonly value: string;
}

export interface FullTextOptionDeclaration extends Syntax<'ft-option'> {
  readonly options: MatchOptions;
}
