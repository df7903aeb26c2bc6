/** How the standard attributes of an element change what it has inherited. */
import {
  isFailure,
  quoted,
  resolveCollation,
  resolveUri,
  type NamespaceBinding,
} from '../../../interface/index.js';
import { isDecimalText, isReservedNamespace, UNNAMED_MODE } from './names.js';
import type { Inherited, SheetElement } from './sheet-element.js';

export function withNamespaces(outer: Inherited, declared: readonly NamespaceBinding[]): Inherited {
  const namespaces = new Map(outer.namespaces);
  for (const { prefix, uri } of declared) {
    if (uri === '') namespaces.delete(prefix);
    else namespaces.set(prefix, uri);
  }
  return { ...outer, namespaces };
}

export function withXmlAttribute(
  { inherited }: SheetElement,
  local: string,
  value: string,
): Inherited {
  if (local === 'space') return { ...inherited, preservesSpace: value === 'preserve' };
  if (local !== 'base') return inherited;
  const { baseUri } = inherited;
  return { ...inherited, baseUri: baseUri === undefined ? value : resolveUri(value, baseUri) };
}

/** The settings that `use-when` and shadow attributes already obey. */
export function withStaticSettings(element: SheetElement, outer: Inherited): Inherited {
  let inherited = outer;
  const xpathNamespace = element.token('xpath-default-namespace');
  if (xpathNamespace !== undefined) inherited = { ...inherited, xpathNamespace };
  // On xsl:output it is the version of the result.
  const version = element.xsl === 'output' ? undefined : element.get('version');
  if (version === undefined) return inherited;
  if (isDecimalText(version)) return { ...inherited, version: Number(version) };
  throw element.error('XTSE0110', `The version must be a number, not ${quoted(version)}.`);
}

export function withOtherSettings(element: SheetElement): Inherited {
  let { inherited } = element;
  for (const name of element.attributes.keys()) {
    const changes = changesBy(name, element, inherited);
    if (changes) inherited = { ...inherited, ...changes };
  }
  return inherited;
}

function changesBy(
  attribute: string,
  element: SheetElement,
  { excluded, extensions }: Inherited,
): Partial<Inherited> | undefined {
  switch (attribute) {
    case 'expand-text':
      return { expandsText: element.flag(attribute) };
    case 'default-collation':
      return { collation: firstKnownCollation(element) };
    case 'default-mode': {
      const mode = element.token(attribute) ?? '';
      return { defaultMode: mode === UNNAMED_MODE ? mode : element.resolve(mode).expanded };
    }
    case 'exclude-result-prefixes':
      return { excluded: new Set([...excluded, ...excludedBy(element)]) };
    case 'extension-element-prefixes': {
      const uris = extensionsOf(element);
      return {
        excluded: new Set([...excluded, ...uris]),
        extensions: new Set([...extensions, ...uris]),
      };
    }
    default:
      return undefined;
  }
}

function firstKnownCollation(element: SheetElement): string {
  for (const uri of element.tokens('default-collation')) {
    try {
      return resolveCollation(uri, element.inherited.baseUri).uri;
    } catch (error) {
      if (!isFailure(error)) throw error;
    }
  }
  throw element.error('XTSE0125', 'None of the collations in default-collation is known.');
}

function namespaceOfToken(element: SheetElement, token: string, code: string): string {
  const uri = element.inherited.namespaces.get(token === '#default' ? '' : token);
  if (uri !== undefined) return uri;
  throw element.error(code, `No namespace is declared for ${token}.`);
}

function excludedBy(element: SheetElement): Iterable<string> {
  const tokens = element.tokens('exclude-result-prefixes');
  if (tokens.includes('#all')) {
    if (tokens.length === 1) return element.inherited.namespaces.values();
    throw element.error('XTSE0020', '#all must stand alone in exclude-result-prefixes.');
  }
  return tokens.map((token) =>
    namespaceOfToken(element, token, token === '#default' ? 'XTSE0809' : 'XTSE0808'),
  );
}

function extensionsOf(element: SheetElement): string[] {
  return element.tokens('extension-element-prefixes').map((token) => {
    const uri = namespaceOfToken(element, token, 'XTSE1430');
    if (!isReservedNamespace(uri)) return uri;
    throw element.error('XTSE0085', `The namespace ${uri} is reserved, and has no extensions.`);
  });
}
