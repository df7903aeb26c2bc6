import type { Expr } from './expressions.js';
import type { MatchOptions } from './full-text.js';
import type { Name, Syntax } from './names.js';
import type { Annotation, ItemType, SequenceType, Variable } from './types.js';

export type Module = MainModule | LibraryModule;

export interface Documented {
  /** The text of the xqDoc comment `(:~ … :)` just before it, without the delimiters. */
  readonly documentation?: string;
}

export interface MainModule extends Syntax<'main-module'>, Documented {
  readonly declarations: readonly Declaration[];
  readonly body: Expr;
}

export interface LibraryModule extends Syntax<'library-module'>, Documented {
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

export interface OptionDeclaration extends Syntax<'option'> {
  readonly name: Name;
  readonly value: string;
}

export interface FullTextOptionDeclaration extends Syntax<'ft-option'> {
  readonly options: MatchOptions;
}
