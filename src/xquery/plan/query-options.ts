import type { QName } from '../../xdm/atomic/atomic.js';
import type { Resolver } from '../context/dynamic-context.js';
import type { Module } from '../syntax/ast.js';
import type { FunctionLookup } from './library.js';
import type { PlanCache } from './plan-cache.js';

/** What a query is compiled against. */
export interface QueryOptions {
  readonly library: FunctionLookup;
  /** In the place of parsing the text, for a program that was put together. Give no `cache`. */
  readonly syntax?: Module;
  /** Prefix to URI; the empty prefix sets the default element namespace. */
  readonly namespaces?: Iterable<readonly [string, string]>;
  /** The variables that will be bound, which then need no declaration: `x`, `p:x` or `Q{uri}x`. */
  readonly variables?: Iterable<string>;
  readonly baseUri?: string;
  readonly defaultCollation?: string;
  /** Accepts a library module in the place of a main one. Its body is then empty. */
  readonly allowLibrary?: boolean;
  /** Turns BaseX's extensions off. */
  readonly strict?: boolean;
  /** The version of XQuery for the modules that declare none. */
  readonly version?: string;
  /** Supplies imported modules and serialization parameter documents. */
  readonly resolver?: Resolver;
  /** `false` runs the plan as it is written, with no rewrite and no index. */
  readonly optimize?: boolean;
  /** BaseX's MIXUPDATES; `declare option db:mixupdates` also sets it. */
  readonly mixUpdates?: boolean;
  /** Where plans and modules are kept between calls. Its users must share `checkOption`. */
  readonly cache?: PlanCache;
  /** Sees each option declaration and pragma that is not about output, and throws to refuse it. */
  readonly checkOption?: (name: QName, value: string) => void;
}
