import {
  FN_NAMESPACE,
  FunctionLibrary,
  type FunctionLookup,
  type LibraryFunction,
  type QName,
} from '../../../interface/index.js';
import { ambientFunctions } from './ambient-readers.js';
import { availabilityFunctions } from './availability.js';
import { readingFunctions } from './documents.js';
import { exsltCommonFunctions, exsltMathFunctions, exsltSetFunctions } from './exslt/common.js';
import { exsltDateFunctions } from './exslt/dates.js';
import { exsltStringFunctions } from './exslt/strings.js';
import { sheetNodeFunctions } from './nodes.js';

/** The functions of XSLT and EXSLT, over those that queries have. A stylesheet updates nothing. */
class SheetLibrary implements FunctionLookup {
  readonly #own = new FunctionLibrary([
    ...ambientFunctions,
    ...availabilityFunctions,
    ...readingFunctions,
    ...sheetNodeFunctions,
    ...exsltCommonFunctions,
    ...exsltMathFunctions,
    ...exsltSetFunctions,
    ...exsltStringFunctions,
    ...exsltDateFunctions,
  ]);

  readonly #found = new Map<string, LibraryFunction>();

  constructor(private readonly base: FunctionLookup) {}

  named(name: QName): readonly LibraryFunction[] {
    const own = this.#own.named(name);
    return own.length > 0 ? own : this.base.named(name).filter(isOffered);
  }

  find(name: QName, arity: number): LibraryFunction | undefined {
    const key = `${arity}${name.uri === FN_NAMESPACE ? name.local : name.expanded}`;
    let found = this.#found.get(key);
    if (found) return found;
    found = (this.#own.named(name).length > 0 ? this.#own : this.base).find(name, arity);
    if (!found || !isOffered(found)) return undefined;
    this.#found.set(key, found);
    return found;
  }

  names(): QName[] {
    return [...this.#own.names(), ...this.base.names()];
  }
}

/** `map:new` is BaseX's, in a namespace that the standard keeps for itself. */
function isOffered({ builtin: { name, traits } }: LibraryFunction): boolean {
  return !traits.updating && !traits.draft && name !== 'map:new';
}

const libraries = new WeakMap<FunctionLookup, FunctionLookup>();

export function sheetLibraryOver(base: FunctionLookup): FunctionLookup {
  if (base instanceof SheetLibrary) return base;
  const library = libraries.get(base) ?? new SheetLibrary(base);
  libraries.set(base, library);
  return library;
}
