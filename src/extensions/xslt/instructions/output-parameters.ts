/** The attributes that `xsl:output` and `xsl:result-document` share. */
import {
  formatCharacterMap,
  located,
  normalizeParameter,
  quoted,
  recoded,
  resolveUri,
  splitOnWhitespace,
  trimWhitespace,
  withParameterDocument,
  type Parameters,
  type Resolver,
} from '../../../interface/index.js';
import type { Package } from '../model/package.js';
import { isNameList, mergeParameters } from '../run/results.js';
import { readName } from '../source/names.js';
import { sheetDocumentOf } from '../source/sheet-document.js';
import type { SheetElement } from '../source/sheet-element.js';
import { OUTPUT_ATTRIBUTES } from '../source/syntax.js';

export const OUTPUT_NAMES = splitOnWhitespace(OUTPUT_ATTRIBUTES).map((each) => each.split('=')[0]);

/** The character maps with these names, as one. */
export function characterMapOf(
  element: SheetElement,
  find: (name: string) => ReadonlyMap<string, string> | undefined,
): Map<string, string> {
  return new Map(
    element.tokens('use-character-maps').flatMap((token) => {
      const map = find(element.resolve(token).expanded);
      if (!map) throw element.error('XTSE1590', `No character map is named ${token}.`);
      return [...map];
    }),
  );
}

/** An attribute of `xsl:output` or its kin as the serializer takes it. */
export function outputParameter(
  name: string,
  value: string,
  element: SheetElement,
  owner: Package,
  invalid: string,
): string {
  const { namespaces } = element.inherited;
  if (name === 'use-character-maps')
    return formatCharacterMap(characterMapOf(element, (each) => owner.characterMaps.get(each)));
  if (name === 'parameter-document') return value;
  if (isNameList(name)) {
    const rules = {
      invalid,
      unbound: invalid === 'XTSE0020' ? 'XTSE0280' : invalid,
      defaultUri: namespaces.get(''),
    };
    return splitOnWhitespace(value)
      .map((token) => readName(token, namespaces, rules).expanded)
      .join(' ');
  }
  const isMethod = name.endsWith('method');
  const code = name === 'method' && invalid === 'XTSE0020' ? 'XTSE1570' : invalid;
  if (isMethod && !/^\s*(Q\{\})?(xml|html|xhtml|text|json|adaptive)\s*$/.test(value))
    throw element.error(code, `There is no output method ${quoted(value)}.`);
  try {
    return normalizeParameter(name === 'build-tree' ? 'indent' : name, value);
  } catch (error) {
    throw located(recoded(error, new Map([['SEPM0016', code]])), element.position);
  }
}

/** Replaces `parameter-document` by what that says, which wins over the attributes. */
export function withParametersOfDocument(
  parameters: Parameters,
  element: SheetElement,
  resolver: Resolver,
): Parameters {
  const href = parameters.get('parameter-document');
  if (href === undefined) return parameters;
  const others = new Map(parameters);
  others.delete('parameter-document');
  const { baseUri } = element.inherited;
  const uri = baseUri === undefined ? href : resolveUri(trimWhitespace(href), baseUri);
  // The specification has a document that cannot be found ignored.
  const resource = resolver.resource?.(uri);
  if (!resource) return others;
  const { node } = sheetDocumentOf(resource, uri, resolver);
  return mergeParameters(
    others,
    withParameterDocument(new Map([['parameter-document', uri]]), () => node),
  );
}
