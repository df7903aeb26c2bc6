/** Reads what URIs refer to, through the resolver. Within one run, a URI always gives the same. */
import { XyliteError } from '../../errors/xylite-error.js';
import { declaredXmlEncoding, decodeAll } from '../../formats/common/decode.js';
import { encodingName } from '../../formats/common/encodings.js';
import { serializeNode } from '../../formats/serialize/serialize.js';
import { withoutByteOrderMark } from '../../formats/common/xml-characters.js';
import { XNode } from '../../xdm/node.js';
import { isAbsoluteUri, isValidUri, resolveUri } from '../../xdm/atomic/uri.js';
import type { Call } from '../../xquery/plan/builtin.js';
import { ContextKey, RESOLVED, type Resource } from '../../xquery/context/dynamic-context.js';

const XML_MEDIA_TYPE = /^(?:(?:text|application)\/xml|[^;]+\+xml)\s*(?:;|$)/i;

const loadedResources = new ContextKey(() => new Map<string, Resource | undefined>(), RESOLVED);

export function isXmlMediaType(mediaType: string): boolean {
  return XML_MEDIA_TYPE.test(mediaType);
}

/** Without a base URI, a relative one is left for the resolver to make sense of. */
export function absoluteUri({ static: { baseUri } }: Call, href: string): string {
  return baseUri === undefined ? href : resolveUri(href, baseUri);
}

/** The path of a stored resource is no URI, and may hold any character. */
export function mayBeStoredPath(call: Call, href: string): boolean {
  return !call.static.strict && !isAbsoluteUri(href);
}

/** Raises `code` if there is nothing at `href`. */
export function loadResource(call: Call, href: string, code: string): Resource {
  const uri = absoluteUri(call, href);
  const loaded = call.dynamic.get(loadedResources);
  if (!loaded.has(uri)) loaded.set(uri, resolveResource(call, href, code));
  const resource = loaded.get(uri);
  if (!resource) throw new XyliteError(code, `There is no resource at '${uri}'.`);
  return resource;
}

/** Asks the resolver, whether or not this run has asked before. */
export function resolveResource(call: Call, href: string, code: string): Resource | undefined {
  try {
    return call.dynamic.resolver.resource?.(absoluteUri(call, href), href);
  } catch (error) {
    // Resolvers report a failed retrieval with the code of `fn:doc`.
    throw recoded(error, new Map([['FODC0002', code]]));
  }
}

/** The error under the code that `codes` has for its own, if it has one. */
export function recoded(error: unknown, codes: ReadonlyMap<string, string>): unknown {
  const code = error instanceof XyliteError ? codes.get(error.code) : undefined;
  if (code === undefined) return error;
  return new XyliteError(code, (error as XyliteError).message, undefined, { cause: error });
}

/** The text at `href`, as `fn:unparsed-text` decodes it. It may hold any character. */
export function loadText(call: Call, href: string, encoding?: string): string {
  if (!mayBeStoredPath(call, href) && (href.includes('#') || !isValidUri(href))) {
    throw new XyliteError('FOUT1170', `'${href}' must be a valid URI without a fragment.`);
  }
  const resource = loadResource(call, href, 'FOUT1170');
  try {
    return textOfResource(resource, encoding === undefined ? undefined : encodingName(encoding));
  } catch (error) {
    const isGuess = (resource.encoding ?? encoding) === undefined;
    const codes = new Map([
      ['xylite:unknown-encoding', 'FOUT1190'],
      ['xylite:encoding', isGuess ? 'FOUT1200' : 'FOUT1190'],
    ]);
    throw recoded(error, codes);
  }
}

/** What the resource says of its encoding wins over `fallbackEncoding`. */
export function textOfResource(resource: Resource, fallbackEncoding?: string): string {
  const { content, encoding, mediaType = '' } = resource;
  if (content instanceof XNode) return serializeNode(content);
  if (typeof content === 'string') return withoutByteOrderMark(content);
  if (encoding === undefined && isXmlMediaType(mediaType)) {
    return decodeAll(content, {
      declared: (head) => declaredXmlEncoding(head) ?? fallbackEncoding,
    });
  }
  return decodeAll(content, { encoding: encoding ?? fallbackEncoding ?? 'utf-8' });
}
