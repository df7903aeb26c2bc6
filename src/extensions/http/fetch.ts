import {
  absoluteUri,
  basexLoadOptions,
  Binary,
  builtin,
  contentTypeOf,
  contextual,
  decodeText,
  describeCodePoint,
  encodeText,
  encodingName,
  isAboutResource,
  optionNames,
  optionsArgument,
  optionValue,
  recoded,
  replaceIllegalCharacters,
  resolveResource,
  serializeNode,
  textOfResource,
  unreadable,
  XNode,
  xs,
  XyliteError,
  type Builtin,
  type BuiltinTraits,
  type Call,
  type Resource,
  type XMap,
} from '../../interface/index.js';
import { parseDocument } from './parse-document.js';

const FETCHES: BuiltinTraits = { permission: 'read', nondeterministic: true };

/** Unlike `fn:doc`, it asks again at every call. */
function retrieve(call: Call, href: string): Resource {
  const resource = resolveResource(call, href, 'fetch:open');
  if (!resource) throw new XyliteError('FODC0002', `There is no resource at '${href}'.`);
  return resource;
}

function contentOf({ content }: Resource): Uint8Array | string {
  return content instanceof XNode ? serializeNode(content) : content;
}

function fetchText(call: Call, href: string, encoding?: string, fallback = false): string {
  let text: string;
  try {
    const chosen = encoding === undefined ? undefined : encodingName(encoding);
    text = decode(retrieve(call, href), chosen, fallback);
  } catch (error) {
    const codes = new Map([
      ['xylite:unknown-encoding', 'fetch:encoding'],
      ['xylite:encoding', 'fetch:open'],
    ]);
    throw recoded(error, codes);
  }
  return replaceIllegalCharacters(text, (character) => {
    if (fallback) return '\ufffd';
    const name = describeCodePoint(character.charCodeAt(0));
    throw new XyliteError('FOCH0001', `'${href}' has ${name}, which XML does not allow.`);
  });
}

function decode(resource: Resource, encoding: string | undefined, lenient: boolean): string {
  const { content } = resource;
  if (!(content instanceof Uint8Array)) return textOfResource(resource);
  try {
    return encoding === undefined ? textOfResource(resource) : decodeText(content, encoding);
  } catch (error) {
    const isInvalid = error instanceof XyliteError && error.code === 'xylite:encoding';
    const label = encoding ?? resource.encoding ?? 'utf-8';
    // The platform, which can replace invalid bytes, has no UTF-32.
    if (!lenient || !isInvalid || /32/.test(label)) throw error;
    return new TextDecoder(encodingName(label)).decode(content);
  }
}

function parse(resource: Resource, uri: string | undefined, given: XMap | undefined): XNode {
  const chosen = optionsArgument(given, 'fetch:xml', optionNames('parsing'));
  const options = basexLoadOptions((name) => optionValue(chosen, name.toLowerCase()));
  try {
    return parseDocument(contentOf(resource), uri, { encoding: resource.encoding, ...options });
  } catch (error) {
    throw isAboutResource(error) ? unreadable('fetch:open', uri ?? 'The binary', error) : error;
  }
}

export const fetchFunctions: Builtin[] = [
  contextual(
    'fetch:text($uri as xs:string, $encoding? as xs:string?, $fallback? as xs:boolean) as xs:string',
    fetchText,
    FETCHES,
  ),
  contextual(
    'fetch:binary($uri as xs:string) as xs:base64Binary',
    (call, href) => {
      const content = contentOf(retrieve(call, href));
      return new Binary(
        xs.base64Binary,
        typeof content === 'string' ? encodeText(content) : content,
      );
    },
    FETCHES,
  ),
  contextual(
    'fetch:content-type($uri as xs:string) as xs:string',
    (call, href) => retrieve(call, href).mediaType?.replace(/;\s*/g, '; ') ?? contentTypeOf(href),
    FETCHES,
  ),
  contextual(
    'fetch:xml($uri as xs:string, $options? as map(*)?) as document-node()',
    (call, href, options) => parse(retrieve(call, href), absoluteUri(call, href), options),
    { ...FETCHES, constructs: true, aliases: ['fetch:doc'] },
  ),
  builtin(
    'fetch:xml-binary($binary as xs:base64Binary, $options? as map(*)?) as document-node()',
    ({ bytes }, options) => parse({ content: bytes }, undefined, options),
    { constructs: true, aliases: ['fetch:binary-doc'] },
  ),
];
