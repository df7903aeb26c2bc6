import { QName } from '../xdm/atomic/atomic.js';
import { PREDECLARED_NAMESPACES } from '../xdm/namespace-uris.js';
import type { SequenceType } from '../xdm/sequence-type.js';
import type { Builtin } from './builtin.js';
import { NameResolver, parseName } from './check/names.js';
import { checkSequenceType } from './check/types.js';
import { parseSequenceType } from './syntax/parse.js';

export interface Parameter {
  readonly name: string;
  readonly type: SequenceType;
  /** Whether the body gets a function that evaluates the argument. */
  readonly deferred: boolean;
}

const PREDECLARED = new NameResolver(PREDECLARED_NAMESPACES);

/** A built-in under one of its names, with its signature read. */
export class LibraryFunction {
  readonly parameters: readonly Parameter[];
  readonly result: SequenceType;
  readonly minArity: number;
  readonly maxArity: number;

  constructor(
    readonly name: QName,
    readonly builtin: Builtin,
  ) {
    const { signature, traits } = builtin;
    const open = builtin.name.length;
    const close = closingParenthesis(signature, open);
    const written = signature
      .slice(open + 1, close)
      .split(/(?:^|, )\$/)
      .slice(1);
    const marked = written.map((text) => text.slice(0, text.indexOf(' as ')));
    this.parameters = written.map((text, index) => ({
      name: marked[index].replace(/[!?.]+$/, ''),
      deferred: marked[index].includes('!'),
      type: readType(text.slice(marked[index].length + ' as '.length)),
    }));
    this.result = readType(signature.slice(close + ') as '.length));
    const required = marked.filter((each) => !/[?.]$/.test(each)).length;
    this.minArity = traits.contextDefault ? Math.min(required, marked.length - 1) : required;
    this.maxArity = marked.at(-1)?.endsWith('...') ? Infinity : marked.length;
  }

  parameterAt(index: number): Parameter {
    return this.parameters[Math.min(index, this.parameters.length - 1)];
  }

  /** Whether a call with this many arguments gets the context item for one more. */
  takesContextAt(arity: number): boolean {
    return this.builtin.traits.contextDefault === true && arity === this.parameters.length - 1;
  }
}

const typesByText = new Map<string, SequenceType>();

function readType(text: string): SequenceType {
  let type = typesByText.get(text);
  if (!type) {
    type = checkSequenceType(parseSequenceType(text), PREDECLARED);
    typesByText.set(text, type);
  }
  return type;
}

function closingParenthesis(text: string, open: number): number {
  let depth = 0;
  for (let index = open; index < text.length; index++) {
    if (text[index] === '(') depth++;
    else if (text[index] === ')' && --depth === 0) return index;
  }
  throw new Error(`The signature ${text} has unbalanced parentheses.`);
}

interface Overloads {
  readonly name: QName;
  readonly builtins: Builtin[];
  /** Signatures are read on first use, to keep start-up short. */
  functions?: LibraryFunction[];
}

/** The built-in functions that a query can call. */
export class FunctionLibrary {
  readonly #byName = new Map<string, Overloads>();

  constructor(
    readonly builtins: readonly Builtin[],
    readonly parent?: FunctionLibrary,
  ) {
    for (const builtin of builtins) {
      for (const written of [builtin.name, ...(builtin.traits.aliases ?? [])]) {
        const name = PREDECLARED.resolve(parseName(written));
        const overloads = this.#byName.get(name.expanded) ?? { name, builtins: [] };
        overloads.builtins.push(builtin);
        this.#byName.set(name.expanded, overloads);
      }
    }
  }

  /** A library with more functions. Their signatures may name them as `Q{uri}local`. */
  with(builtins: readonly Builtin[]): FunctionLibrary {
    return new FunctionLibrary(builtins, this);
  }

  named(name: QName): readonly LibraryFunction[] {
    const overloads = this.#byName.get(name.expanded);
    if (!overloads) return this.parent?.named(name) ?? [];
    overloads.functions ??= overloads.builtins.map(
      (each) => new LibraryFunction(overloads.name, each),
    );
    return overloads.functions;
  }

  find(name: QName, arity: number): LibraryFunction | undefined {
    return this.named(name).find(
      ({ minArity, maxArity }) => minArity <= arity && arity <= maxArity,
    );
  }

  /** Every function name, aliases too. */
  names(): QName[] {
    return [...(this.parent?.names() ?? []), ...[...this.#byName.values()].map(({ name }) => name)];
  }
}
