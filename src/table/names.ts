import { COMMENT, DOCUMENT, TEXT, type NodeKind } from './kinds.js';

export const XML_NAMESPACE = 'http://www.w3.org/XML/1998/namespace';
export const XMLNS_NAMESPACE = 'http://www.w3.org/2000/xmlns/';

/** An index into the name pool. It means nothing in another worker, so storage translates it. */
export type NameId = number;

export interface NodeName {
  readonly kind: NodeKind;
  readonly uri: string;
  readonly prefix: string;
  /** Also the target of a processing instruction, and the prefix that a namespace node binds. */
  readonly local: string;
  /** `prefix:local`, or `local` alone. */
  readonly lexical: string;
}

/** The names that share a URI and a prefix. */
interface NameGroup {
  readonly uri: string;
  readonly prefix: string;
  readonly idsByKind: (Map<string, NameId> | undefined)[];
}

/**
 * Interns node names for all tables at once, so a name test is settled when a query is compiled,
 * and rows are copied between tables as they are. The price is that a name is never freed.
 */
class NamePool {
  /**
   * For each name, the id of the same kind, URI and local name without a prefix. A node test is
   * then `expanded[table.name[pre]] === id`. The array is replaced when the pool grows.
   */
  expanded = new Int32Array(1024);
  readonly #names: NodeName[] = [];
  /** By URI and then prefix. These are few, whereas a document may have a million local names. */
  readonly #groups = new Map<string, Map<string, NameGroup>>();
  /** The expanded names that are also written with a prefix. */
  readonly #prefixed = new Set<NameId>();

  get size(): number {
    return this.#names.length;
  }

  get(id: NameId): NodeName {
    return this.#names[id];
  }

  intern(kind: NodeKind, local: string, uri = '', prefix = ''): NameId {
    const group = this.#groupOf(uri, prefix);
    const ids = (group.idsByKind[kind] ??= new Map<string, NameId>());
    let id = ids.get(local);
    if (id === undefined) {
      const expanded = prefix === '' ? this.size : this.intern(kind, local, uri);
      const ownLocal = prefix === '' ? detached(local) : this.get(expanded).local;
      id = this.#add(kind, ownLocal, group.uri, group.prefix);
      this.expanded[id] = expanded;
      if (prefix !== '') this.#prefixed.add(expanded);
      ids.set(ownLocal, id);
    }
    return id;
  }

  /** Whether an expanded name is so far the only id that expands to it. */
  isOnlySpelling(expanded: NameId): boolean {
    return !this.#prefixed.has(expanded);
  }

  /** The expanded names that so far exist with a local name, in any namespace. */
  withLocal(kind: NodeKind, local: string): NameId[] {
    const unprefixed = [...this.#groups.values()].map((byPrefix) => byPrefix.get(''));
    return unprefixed.flatMap((group) => group?.idsByKind[kind]?.get(local) ?? []);
  }

  #groupOf(uri: string, prefix: string): NameGroup {
    let byPrefix = this.#groups.get(uri);
    if (!byPrefix) {
      byPrefix = new Map();
      this.#groups.set(detached(uri), byPrefix);
    }
    let group = byPrefix.get(prefix);
    if (!group) {
      group = { uri: detached(uri), prefix: detached(prefix), idsByKind: [] };
      byPrefix.set(group.prefix, group);
    }
    return group;
  }

  #add(kind: NodeKind, local: string, uri: string, prefix: string): NameId {
    if (this.size === this.expanded.length) {
      const larger = new Int32Array(this.size * 2);
      larger.set(this.expanded);
      this.expanded = larger;
    }
    const lexical = prefix === '' ? local : `${prefix}:${local}`;
    return this.#names.push({ kind, uri, prefix, local, lexical }) - 1;
  }
}

/** A copy of `text`. A substring would keep the whole string that it was cut from alive. */
export function detached(text: string): string {
  return [text, ' '].join('').slice(0, -1);
}

export const names = new NamePool();

// Nameless kinds have a name too, which makes their kind tests the same comparison as a name test.
export const DOCUMENT_NAME = names.intern(DOCUMENT, '');
export const TEXT_NAME = names.intern(TEXT, '');
export const COMMENT_NAME = names.intern(COMMENT, '');
