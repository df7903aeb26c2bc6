import { didYouMean } from '../errors/suggest.js';
import { XyliteError } from '../errors/xylite-error.js';
import type { Resolver } from './resolver.js';

/** An option that is `undefined` counts as absent. */
export interface EvaluateOptions {
  /** A JavaScript value, a node, an item or a `Result`. */
  readonly context?: unknown;
  /** Values like `context`, by name. The query need not declare them. */
  readonly variables?: Readonly<Record<string, unknown>>;
  /** Prefix to URI. The empty prefix sets the default element namespace. */
  readonly namespaces?: Readonly<Record<string, string | undefined>>;
  readonly baseUri?: string;
  readonly defaultCollation?: string;
  /** In milliseconds. */
  readonly timeout?: number;
  /** Rejects BaseX's extensions of the syntax, and XQuery 4.0 unless `version` asks for it. */
  readonly strict?: boolean;
  /** The version of XQuery for a query or module that declares none. */
  readonly version?: '3.1' | '4.0';
  /** `false` runs the query as it is written, without rewrites. */
  readonly optimize?: boolean;
  readonly resolver?: Resolver;
  /** Namespace URI to an object of JavaScript functions, which the query may then call. */
  readonly functions?: Readonly<Record<string, object>>;
  /** Receives the output of `fn:trace`. */
  readonly trace?: (message: string) => void;
}

export interface ParseXmlOptions {
  /** The document's URI and base URI. */
  readonly uri?: string;
  /** Turns off every leniency. */
  readonly strict?: boolean;
}

type OptionTypes<Options> = Record<keyof Options, string>;

export const EVALUATE_OPTION_TYPES: OptionTypes<EvaluateOptions> = {
  context: 'any',
  variables: 'object',
  namespaces: 'object',
  baseUri: 'string',
  defaultCollation: 'string',
  timeout: 'number',
  strict: 'boolean',
  version: 'string',
  optimize: 'boolean',
  resolver: 'object',
  functions: 'object',
  trace: 'function',
};

export const PARSE_OPTION_TYPES: OptionTypes<ParseXmlOptions> = {
  uri: 'string',
  strict: 'boolean',
};

/** A misspelt option would otherwise be ignored without a word. */
export function checkOptions(options: unknown, types: Readonly<Record<string, string>>): void {
  if (typeof options !== 'object' || options === null) {
    throw invalidArgument('The options must be an object.');
  }
  for (const [name, value] of Object.entries(options)) {
    if (value === undefined) continue;
    if (!Object.hasOwn(types, name)) {
      throw invalidArgument(`There is no option '${name}'.${didYouMean(name, Object.keys(types))}`);
    }
    const type = value === null ? 'null' : typeof value;
    if (types[name] !== 'any' && types[name] !== type) {
      throw invalidArgument(`The option '${name}' must be of type ${types[name]}, not ${type}.`);
    }
  }
}

/** The entries of an object of strings, without those that are `undefined`. */
export function stringEntries(
  object: Readonly<Record<string, unknown>> | undefined,
  role: string,
): [string, string][] {
  const entries: [string, string][] = [];
  for (const [name, value] of Object.entries(object ?? {})) {
    if (typeof value === 'string') entries.push([name, value]);
    else if (value !== undefined)
      throw invalidArgument(`${role} must be strings; '${name}' is not.`);
  }
  return entries;
}

export function invalidArgument(message: string): XyliteError {
  return new XyliteError('xylite:argument', message);
}
