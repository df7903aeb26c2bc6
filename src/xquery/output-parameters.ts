import { withParameterDocument } from '../formats/serialize/parameter-document.js';
import { parseXmlDocument } from '../formats/xml/parse.js';
import { OUTPUT_NAMESPACE } from '../xdm/namespace-uris.js';
import { XNode } from '../xdm/node.js';
import { isAbsoluteUri, resolveUri } from '../xdm/atomic/uri.js';
import type { Resolver } from './context/dynamic-context.js';
import type { StaticContext } from './plan/static-context.js';

/** The serialization parameters that a main module declares. */
export function outputParametersOf(
  { options, baseUri }: StaticContext,
  resolver: Resolver | undefined,
): ReadonlyMap<string, string> {
  const declared = options.filter(({ name }) => name.uri === OUTPUT_NAMESPACE);
  return withParameterDocument(
    new Map(declared.map(({ name, value }) => [name.local, value])),
    (address) => {
      const uri =
        baseUri !== undefined && isAbsoluteUri(baseUri) ? resolveUri(address, baseUri) : address;
      const content = resolver?.resource?.(uri)?.content;
      return content === undefined || content instanceof XNode
        ? content
        : parseXmlDocument(content, { uri });
    },
  );
}
