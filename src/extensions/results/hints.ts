/** Explains an empty result, or an unknown prefix, by the names that the database has. */
import {
  names,
  nearest,
  PREDECLARED_NAMESPACES,
  XyliteError,
  type NamespaceHint,
  type NodeName,
  type RunReport,
  type SpellingHint,
} from '../../interface/index.js';
import type { Scene } from './scene.js';
import { lexicalOf, withNames, writtenNames, type WrittenName } from './written-names.js';

export type Hints = Pick<RunReport, 'namespaceHint' | 'spellingHint'>;

const VERSION_DECLARATION = /^(\s|\(:((?!:\))[^])*:\))*xquery\s+(version|encoding)\b[^;]*;\s*/;
const UNKNOWN_PREFIX = /^The prefix (\S+) is not declared/;

/** @param namespaces Those of the query, by prefix. */
export function hintsFor(
  query: string,
  namespaces: ReadonlyMap<string, string>,
  { usedNames }: Scene,
): Hints {
  const elements = usedNames.elements.map((id) => names.get(id));
  const attributes = usedNames.attributes.map((id) => names.get(id));
  const written = writtenNames(query);
  const namespaceHint = namespaces.get('')
    ? undefined
    : missedNamespace(query, written, elements, namespaces);
  if (namespaceHint) return { namespaceHint };
  return { spellingHint: misspelling(query, written, elements, attributes) };
}

function missedNamespace(
  query: string,
  written: readonly WrittenName[],
  elements: readonly NodeName[],
  declared: ReadonlyMap<string, string>,
): NamespaceHint | undefined {
  const inNamespace = new Map(elements.toReversed().map((name) => [name.local, name]));
  for (const { local, uri } of elements) if (uri === '') inNamespace.delete(local);
  const missed = written.flatMap(({ name, isAttribute }) =>
    !isAttribute && name.prefix === '' && inNamespace.has(name.local) ? name : [],
  );
  if (missed.length === 0) return undefined;

  // A default namespace would also take in the elements that the query makes, so each gets a prefix.
  const prefixes = new Map([...declared].map(([prefix, uri]) => [uri, prefix]));
  let declarations = '';
  const prefixOf = (stored: NodeName): string => {
    if (!prefixes.get(stored.uri)) {
      const prefix = freePrefix(stored, new Set([...declared.keys(), ...prefixes.values()]));
      prefixes.set(stored.uri, prefix);
      declarations += `${declarationOf(prefix, stored.uri)}\n`;
    }
    return prefixes.get(stored.uri)!;
  };
  const rewritten = (prefixFor: (stored: NodeName) => string): string => {
    const textOf = (local: string): string => `${prefixFor(inNamespace.get(local)!)}:${local}`;
    return withNames(query, new Map(missed.map((name) => [name, textOf(name.local)])));
  };
  const prefixed = rewritten(prefixOf);
  const version = VERSION_DECLARATION.exec(prefixed)?.[0] ?? '';
  const { local: name, uri } = inNamespace.get(missed[0].local)!;
  return {
    name,
    uri,
    withWildcards: rewritten(() => '*'),
    withDeclaration: version + declarations + prefixed.slice(version.length),
  };
}

/** The document's own prefix, or else a word of the URI, such as `tei` or `svg`. */
function freePrefix({ prefix, uri }: NodeName, taken: ReadonlySet<string>): string {
  const words = uri.toLowerCase().match(/[a-z]{2,}/g) ?? [];
  const isTelling = (word: string): boolean =>
    !/^(https?|urn|www|org|com|net|ns|xml.*)$/.test(word);
  const wanted = prefix || (words.findLast(isTelling) ?? 'ns');
  let free = wanted;
  for (let number = 2; taken.has(free) || PREDECLARED_NAMESPACES.has(free); number++) {
    free = wanted + number;
  }
  return free;
}

function declarationOf(prefix: string, uri: string): string {
  const literal = uri.replaceAll('&', '&amp;').replaceAll('"', '&quot;');
  return `declare namespace ${prefix} = "${literal}";`;
}

/** The first name that the database lacks, if it has one that is close or of the other kind. */
function misspelling(
  query: string,
  written: readonly WrittenName[],
  elements: readonly NodeName[],
  attributes: readonly NodeName[],
): SpellingHint | undefined {
  const ofElements = new Set(elements.map(({ local }) => local));
  const ofAttributes = new Set(attributes.map(({ local }) => local));
  for (const { name, isAttribute } of written) {
    const known = isAttribute ? ofAttributes : ofElements;
    if (known.has(name.local)) continue;
    const meansAttribute = !isAttribute && ofAttributes.has(name.local);
    const local = meansAttribute ? name.local : nearest(name.local, known);
    if (local === undefined) continue;
    const mended = (meansAttribute ? '@' : '') + lexicalOf({ ...name, local });
    const alike = written.filter(
      (other) => other.isAttribute === isAttribute && lexicalOf(other.name) === lexicalOf(name),
    );
    const sign = isAttribute ? '@' : '';
    return {
      name: sign + lexicalOf(name),
      suggestion: sign + mended,
      withSuggestion: withNames(query, new Map(alike.map((each) => [each.name, mended]))),
    };
  }
  return undefined;
}

export function isUnknownPrefix(error: unknown): error is XyliteError {
  return error instanceof XyliteError && error.code === 'XPST0081';
}

/** The same error, with the declaration that it lacks if the documents use the prefix. */
export function withPrefixAdvice(error: XyliteError, { usedNames }: Scene): XyliteError {
  const prefix = UNKNOWN_PREFIX.exec(error.message)?.[1];
  const used = [...usedNames.elements, ...usedNames.attributes].map((id) => names.get(id));
  const name = used.find((each) => each.prefix === prefix);
  if (!name) return error;
  const declaration = declarationOf(name.prefix, name.uri);
  error.message = `The prefix ${prefix} is declared in the document, but not in the query. Add: ${declaration}`;
  return error;
}
