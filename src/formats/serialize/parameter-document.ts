import { isFailure } from '../../errors/watchdog.js';
import { XyliteError } from '../../errors/xylite-error.js';
import { DOCUMENT, ELEMENT } from '../../table/kinds.js';
import { inScopeNamespaces } from '../../table/namespaces.js';
import { attributeValue } from '../../xdm/attribute-value.js';
import { OUTPUT_NAMESPACE } from '../../xdm/namespace-uris.js';
import type { XNode } from '../../xdm/node.js';
import { childElements } from '../common/child-elements.js';
import { normalizeParameter, type Parameters } from './parameters.js';
import { formatCharacterMap } from './settings.js';

const invalid = (message: string): XyliteError => new XyliteError('SEPM0017', message);

export function isParametersElement({ kind, name }: XNode): boolean {
  const { uri, local } = name;
  return kind === ELEMENT && uri === OUTPUT_NAMESPACE && local === 'serialization-parameters';
}

/**
 * Replaces the parameter `parameter-document` by what that document says. The others win over it.
 * `load` gets the address as it was written.
 */
export function withParameterDocument(
  parameters: Parameters,
  load: (address: string) => XNode | undefined,
): Parameters {
  const address = parameters.get('parameter-document')?.trim();
  if (address === undefined) return parameters;
  const document = load(address);
  const root = document?.kind === DOCUMENT ? childElements(document).at(0) : document;
  if (!root || !isParametersElement(root)) {
    const fault = root ? 'is not an output:serialization-parameters element' : 'was not found';
    throw new XyliteError('XQST0119', `The parameter document ${address} ${fault}.`);
  }
  const merged = new Map([...readParametersElement(root), ...parameters]);
  merged.delete('parameter-document');
  return merged;
}

/** Reads `<output:serialization-parameters>`. */
export function readParametersElement(root: XNode): Map<string, string> {
  checkAttributes(root, []);
  const parameters = new Map<string, string>();
  const seen = new Set<string>();
  for (const element of childElements(root)) {
    const { uri, local } = element.name;
    if (seen.has(`${uri} ${local}`)) {
      throw new XyliteError('SEPM0019', `The serialization parameter ${local} is set twice.`);
    }
    seen.add(`${uri} ${local}`);
    if (uri === '') throw invalid(`<${local}> must be in the namespace ${OUTPUT_NAMESPACE}.`);
    if (uri === OUTPUT_NAMESPACE) parameters.set(local, readParameter(element));
  }
  return parameters;
}

function readParameter(element: XNode): string {
  const { local } = element.name;
  if (local === 'use-character-maps') return readCharacterMaps(element);
  const [value] = checkAttributes(element, ['value']);
  try {
    return normalizeParameter(local, value, inScopeNamespaces(element.table, element.pre));
  } catch (error) {
    throw isFailure(error) ? invalid(error.message) : error;
  }
}

function readCharacterMaps(element: XNode): string {
  checkAttributes(element, []);
  const map = new Map<string, string>();
  for (const entry of childElements(element)) {
    if (entry.name.uri !== OUTPUT_NAMESPACE || entry.name.local !== 'character-map') {
      throw invalid(`use-character-maps cannot contain <${entry.name.lexical}>.`);
    }
    const [character, replacement] = checkAttributes(entry, ['character', 'map-string']);
    if ([...character].length !== 1) throw invalid(`'${character}' is not one character.`);
    if (map.has(character)) {
      throw new XyliteError('SEPM0018', `The character '${character}' is mapped twice.`);
    }
    map.set(character, replacement);
  }
  return formatCharacterMap(map);
}

/** The values of the attributes `wanted`, which must be the only ones without a namespace. */
function checkAttributes(element: XNode, wanted: readonly string[]): string[] {
  const tag = `<${element.name.lexical}>`;
  for (const { name } of element.attributes()) {
    if (name.uri === OUTPUT_NAMESPACE || (name.uri === '' && !wanted.includes(name.local))) {
      throw invalid(`${tag} cannot have the attribute ${name.lexical}.`);
    }
  }
  return wanted.map((local) => {
    const value = attributeValue(element, local);
    if (value === undefined) throw invalid(`${tag} needs the attribute ${local}.`);
    return value;
  });
}
