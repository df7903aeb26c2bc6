/** The built-ins as a module sees them that accepts XQuery 4.0. */
import {
  cast,
  collapseWhitespace,
  contextual,
  findCastTarget,
  FunctionLibrary,
  isSubtype,
  XS_NAMESPACE,
  type Ast,
  type Builtin,
  type CallTypes,
  type FunctionLookup,
  type LibraryFunction,
  type Parameter,
  type QName,
  type SequenceType,
} from '../../../interface/index.js';
import { revisedFunctions } from '../functions/revised.js';
import { coercingThroughout } from '../types/coercion.js';

interface Forms {
  readonly standard: readonly LibraryFunction[];
  readonly revisions: readonly LibraryFunction[];
}

const STANDARD_PREFIXES = ['fn', 'map', 'array', 'math'];

/** Their revisions take the same types as before, and give more values a meaning. */
const REINTERPRETING = new Set(
  'analyze-string apply deep-equal format-integer json-doc matches merge parse-json replace tokenize concat xml-to-json'.split(
    ' ',
  ),
);

/** Too common in 3.1 to take the detour for every argument whose type is not known. */
const ONLY_IF_REVISED = new Set([
  'string-length',
  'normalize-space',
  'parse-xml',
  'parse-xml-fragment',
]);

/** Their revisions differ only in how values compare. */
const COMPARING = new Set(['distinct-values', 'index-of', 'max', 'min', 'sort']);

let revisionLibrary: FunctionLibrary | undefined;
const views = new WeakMap<FunctionLookup, (DraftLibrary | undefined)[]>();

export function draftLibrary(base: FunctionLookup, module: Ast.Versioned): FunctionLookup {
  const { revised = false, version } = module;
  const known = views.get(base) ?? [];
  views.set(base, known);
  const level = version === '4.0' ? 2 : Number(revised);
  return (known[level] ??= new DraftLibrary(base, revised, version === '4.0'));
}

class DraftLibrary implements FunctionLookup {
  readonly #forms = new Map<string, Forms>();

  constructor(
    private readonly base: FunctionLookup,
    private readonly revised: boolean,
    private readonly comparesByDrafts: boolean,
  ) {}

  names(): QName[] {
    return this.base.names();
  }

  named(name: QName): readonly LibraryFunction[] {
    const { standard, revisions } = this.#formsOf(name);
    const widest = Math.max(...standard.map(({ maxArity }) => maxArity));
    return [...standard, ...revisions.filter(({ maxArity }) => maxArity > widest)];
  }

  /** The function of 3.1 wherever that will do, as the optimizer knows it. */
  find(name: QName, arity: number, call?: CallTypes): LibraryFunction | undefined {
    // At the top of a query of 3.1, `xs:date()` is more likely a slip than a cast of the context.
    if (name.uri === XS_NAMESPACE && !this.revised && call?.focus.max !== 1) return undefined;
    const forms = this.#formsOf(name);
    const accepts = ({ minArity, maxArity }: LibraryFunction): boolean =>
      minArity <= arity && arity <= maxArity;
    const standard = forms.standard.find(accepts);
    const revision = forms.revisions.find(accepts);
    if (!standard || !revision) return standard ?? revision;
    if (this.revised && REINTERPRETING.has(name.local)) return revision;
    if (COMPARING.has(name.local)) return this.comparesByDrafts ? revision : standard;
    if (!this.revised && ONLY_IF_REVISED.has(name.local)) return standard;
    const given = call?.args();
    for (let index = 0; index < Math.min(arity, revision.parameters.length); index++) {
      const [before, now] = [standard, revision].map((form) => form.parameterAt(index).type);
      if (this.#needsRevision(before, now, given?.[index])) return revision;
    }
    return standard;
  }

  #needsRevision(
    before: SequenceType,
    now: SequenceType,
    given: SequenceType | undefined,
  ): boolean {
    const wanted = arityOf(before);
    if (wanted !== undefined) {
      const arity = given && arityOf(given);
      return this.revised ? arity !== wanted : arity !== undefined && arity > wanted;
    }
    // An argument that may be empty is not worth another function.
    if (isSubtype({ ...now, min: before.min }, before)) return false;
    // Nodes give untyped values, which both take alike.
    if (given?.item.kind === 'node' && before.item.kind === 'atomic' && now.max <= before.max)
      return false;
    return !given || !isSubtype(given, before);
  }

  #formsOf(name: QName): Forms {
    const known = this.#forms.get(name.expanded);
    if (known) return known;
    const standard = (
      name.uri === XS_NAMESPACE ? contextConstructor(name) : this.base.named(name)
    ).map((each) => {
      const { prefix } = each.name;
      const coerces =
        each.builtin.traits.draft ||
        prefix === 'bin' ||
        (this.revised && STANDARD_PREFIXES.includes(prefix));
      return coerces ? withCoercion(each, each.builtin) : each;
    });
    if (standard.length === 0) return { standard, revisions: [] };
    const revisions = (revisionLibrary ??= new FunctionLibrary(revisedFunctions()))
      .named(name)
      .map((each) => {
        // The optimizer knows functions by name, and what it knows is true of the older ones only.
        const isKnown = each.builtin.name === 'fn:concat';
        return withCoercion(
          each,
          isKnown ? each.builtin : { ...each.builtin, name: `${each.builtin.name} 4.0` },
        );
      });
    const forms = { standard, revisions };
    this.#forms.set(name.expanded, forms);
    return forms;
  }
}

function arityOf({ item }: SequenceType): number | undefined {
  return item.kind === 'function' ? item.signature?.parameters.length : undefined;
}

/** Its arguments are coerced, and the empty sequence stands for an optional one that is left out. */
function withCoercion(original: LibraryFunction, builtin: Builtin): LibraryFunction {
  const { name, result, minArity, maxArity } = original;
  const parameters = original.parameters.map((parameter, index) => {
    const mayBeEmpty = index >= minArity && !original.takesContextAt(index);
    return {
      ...parameter,
      type: coercingThroughout(mayBeEmpty ? { ...parameter.type, min: 0 } : parameter.type),
    };
  });
  const parameterAt = (index: number): Parameter =>
    parameters[Math.min(index, parameters.length - 1)];
  const takesContextAt = (arity: number): boolean => original.takesContextAt(arity);
  return { name, builtin, parameters, result, minArity, maxArity, parameterAt, takesContextAt };
}

/** `xs:integer()`, which casts the context. */
function contextConstructor(name: QName): readonly LibraryFunction[] {
  const target = findCastTarget(name);
  if (!target) return [];
  const { type, list } = target;
  const result = `${String(type)}${list ? '*' : '?'}`;
  const construct = contextual(
    `xs:${name.local}($value as xs:anyAtomicType?) as ${result}` as 'xs:type($value as xs:anyAtomicType?) as item()*',
    (call, value) => {
      if (value === undefined) return undefined;
      if (!list) return cast(value, type, call.static.namespaces);
      return collapseWhitespace(String(value))
        .split(' ')
        .map((token) => cast(token, type));
    },
    { contextDefault: true },
  );
  return new FunctionLibrary([construct]).named(name);
}
