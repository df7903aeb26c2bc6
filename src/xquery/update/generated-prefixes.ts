import { ATTRIBUTE } from '../../table/kinds.js';
import { names, type NameId } from '../../table/names.js';
import type { InScopeNamespaces } from './in-scope-namespaces.js';

/** What a constructor gives an attribute whose name has a namespace but no prefix. */
const GENERATED_PREFIX = 'ns0';

/** Keeps prefixes that the user did not choose from clashing, in one pending update list. */
export class GeneratedPrefixes {
  readonly #uris = new Map<string, string>();

  /** The name itself, or if its prefix is generated, the same with one that is free in `scope`. */
  settle(name: NameId, scope: InScopeNamespaces): NameId {
    const { kind, local, uri, prefix } = names.get(name);
    if (kind !== ATTRIBUTE || prefix !== GENERATED_PREFIX) return name;
    for (let number = 0; ; number++) {
      const candidate = `ns${number}`;
      if ((scope.get(candidate) ?? this.#uris.get(candidate) ?? uri) !== uri) continue;
      if (!scope.has(candidate)) this.#uris.set(candidate, uri);
      return names.intern(kind, local, uri, candidate);
    }
  }
}
