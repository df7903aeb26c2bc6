import { QName } from '../xdm/atomic/atomic.js';
import { PREDECLARED_NAMESPACES } from '../xdm/namespace-uris.js';
import type { SequenceType } from '../xdm/sequence-type.js';
import { NameResolver, parseName } from './check/names.js';
import { checkSequenceType } from './check/types.js';
import type { Builtin } from './plan/builtin.js';
import type { FunctionLookup, LibraryFunction, Parameter } from './plan/library.js';
import { parseSequenceType } from './syntax/parse.js';

const PREDECLARED = new NameResolver(PREDECLARED_NAMESPACES);

class ParsedBuiltin implements LibraryFunction {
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

  takesContextAt(arity: number): boolean {
    return this.builtin.traits.contextDefault === true && arity === this.parameters.length - 1;
  }
}

const typesByText = new Map<string, SequenceType>();

/** A type of XQuery 3.1, as a signature writes it. */
export function readType(text: string): SequenceType {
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

/** A built-in under its own name or an alias. */
interface Declaration {
  readonly written: string;
  readonly builtin: Builtin;
}

function nameOf({ written }: Declaration): QName {
  return PREDECLARED.resolve(parseName(written));
}

/**
 * The built-in functions that a query can call. Names and signatures are read on first use, to
 * keep start-up short.
 */
export class FunctionLibrary implements FunctionLookup {
  readonly #byLocalName = new Map<string, Declaration[]>();
  readonly #byName = new Map<string, LibraryFunction[]>();
  #names: QName[] | undefined;

  constructor(
    readonly builtins: readonly Builtin[],
    readonly parent?: FunctionLibrary,
  ) {
    for (const builtin of builtins) {
      this.#declare(builtin.name, builtin);
      builtin.traits.aliases?.forEach((alias) => this.#declare(alias, builtin));
    }
  }

  /** A library with more functions. Their signatures may name them as `Q{uri}local`. */
  with(builtins: readonly Builtin[]): FunctionLibrary {
    return new FunctionLibrary(builtins, this);
  }

  named(name: QName): readonly LibraryFunction[] {
    const known = this.#byName.get(name.expanded);
    if (known) return known;
    const functions = (this.#byLocalName.get(name.local) ?? [])
      .filter((each) => nameOf(each).equals(name))
      .map((each) => new ParsedBuiltin(nameOf(each), each.builtin));
    if (functions.length === 0) return this.parent?.named(name) ?? [];
    this.#byName.set(name.expanded, functions);
    return functions;
  }

  find(name: QName, arity: number): LibraryFunction | undefined {
    return this.named(name).find(
      ({ minArity, maxArity, builtin }) =>
        minArity <= arity && arity <= maxArity && !builtin.traits.draft,
    );
  }

  names(): QName[] {
    if (!this.#names) {
      const names = [...this.#byLocalName.values()].flat().map(nameOf);
      this.#names = [...new Map(names.map((name) => [name.expanded, name])).values()];
    }
    return [...(this.parent?.names() ?? []), ...this.#names];
  }

  #declare(written: string, builtin: Builtin): void {
    const local = written.slice(Math.max(written.lastIndexOf(':'), written.lastIndexOf('}')) + 1);
    const declarations = this.#byLocalName.get(local) ?? [];
    declarations.push({ written, builtin });
    this.#byLocalName.set(local, declarations);
  }
}
