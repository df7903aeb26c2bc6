/** The functions that a query can call, with what is to be said about each. */
import type { Completions, SourceFile } from '../../index.js';
import { descriptionOf } from './descriptions/index.js';
import { prologOf, type Prolog } from './syntax/prolog.js';

/** What help needs to know beside the text. */
export interface Surroundings {
  /** The built-in functions, and the names in the open database. */
  known(): Promise<Completions | undefined>;
  /** The names of the variables that are bound outside the query. */
  readonly variables: readonly string[];
  readonly namespaces?: Readonly<Record<string, string>>;
  readonly files: readonly SourceFile[];
}

export interface KnownFunction {
  /** As a query writes it, so without `fn:`. */
  readonly name: string;
  /** The signature from its opening bracket on. */
  readonly rest: string;
  readonly description?: string;
}

export const withoutDefaultPrefix = (name: string): string => name.replace(/^fn:/, '');

function split(signature: string): { name: string; rest: string } {
  const open = signature.indexOf('(');
  return { name: signature.slice(0, open).trim(), rest: signature.slice(open) };
}

/** The query's own come first, then those of the tabs that it imports, then the built-ins. */
export function knownFunctions(
  prolog: Prolog,
  files: readonly SourceFile[],
  { functions = [], aliases = {} }: Partial<Completions> = {},
): KnownFunction[] {
  const own = prolog.functions.map(({ signature, description }) => ({
    ...split(signature),
    description,
  }));
  const builtins = functions.map(split).map((each) => ({
    ...each,
    description: descriptionOf(each.name),
  }));
  const aliased = Object.entries(aliases).flatMap(([alias, name]) =>
    builtins.filter((each) => each.name === name).map((each) => ({ ...each, name: alias })),
  );
  const all = [...own, ...files.flatMap((file) => imported(file, prolog)), ...builtins, ...aliased];
  return all.map((each) => ({ ...each, name: withoutDefaultPrefix(each.name) }));
}

function imported({ namespace = '', text }: SourceFile, { imports }: Prolog): KnownFunction[] {
  const prefix = imports.get(namespace);
  if (prefix === undefined) return [];
  return prologOf(text).functions.map(({ signature, description }) => {
    const { name, rest } = split(signature);
    return { name: `${prefix}:${name.split(':').at(-1)}`, rest, description };
  });
}

/** Splits `($a as map(K, V), $b) as T` into its parameters and what follows them. */
export function parametersOf({ rest }: KnownFunction): { parameters: string[]; result: string } {
  const parameters: string[] = [];
  let [depth, start] = [0, 1];
  for (const { 0: mark, index } of rest.matchAll(/[(),]/g)) {
    if (mark === '(') depth++;
    else if (depth === 1) {
      if (index > start) parameters.push(rest.slice(start, index).trim());
      if (mark === ')') return { parameters, result: rest.slice(index + 1) };
      start = index + 1;
    } else if (mark === ')') depth--;
  }
  return { parameters, result: '' };
}
