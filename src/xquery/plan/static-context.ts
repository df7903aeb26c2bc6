import type { QName } from '../../xdm/atomic/atomic.js';
import type { Versioned } from '../syntax/ast.js';
import type { ModuleScope } from './module-scope.js';

/** The properties that a `declare decimal-format` sets, by their names in the specification. */
export type DecimalFormatProperties = ReadonlyMap<string, string>;

export interface OptionDeclaration {
  readonly name: QName;
  readonly value: string;
}

/** What the prolog and the enclosing expressions have settled at some place in a query. */
export interface StaticContext extends Versioned {
  /** Prefix to URI. The empty prefix is the default element namespace, if there is one. */
  readonly namespaces: ReadonlyMap<string, string>;
  /** Whether `xmlns` in a constructor leaves the default namespace of the expressions in it alone. */
  readonly fixedNamespace?: boolean;
  /** Whether the default is `##any`: a name test without a prefix matches in every namespace. */
  readonly anyNamespace?: boolean;
  readonly defaultFunctionNamespace: string;
  readonly baseUri: string | undefined;
  readonly defaultCollation: string;
  /** By expanded name; the default format is under the empty string, if it is declared. */
  readonly decimalFormats: ReadonlyMap<string, DecimalFormatProperties>;
  readonly preserveBoundarySpace: boolean;
  readonly preserveNamespaces: boolean;
  readonly inheritNamespaces: boolean;
  readonly emptyGreatest: boolean;
  /** Option declarations and then the enclosing pragmas, so that a later entry wins. */
  readonly options: readonly OptionDeclaration[];
  /** Whether BaseX's extensions are off. */
  readonly strict: boolean;
  /** The functions and global variables that the module can see. */
  readonly scope: ModuleScope;
}
