import { parseXmlDocument, parseXmlFragment } from '../../formats/xml/parse.js';
import type { XNode } from '../../xdm/node.js';
import { contextual, type Builtin, type Call } from '../../xquery/plan/builtin.js';
import { parsing } from '../common/parse-errors.js';

function parseWith(parse: typeof parseXmlDocument) {
  return (call: Call, text: string | undefined): XNode | undefined => {
    if (text === undefined) return undefined;
    const options = { strict: true, baseUri: call.static.baseUri };
    return parsing(() => parse(text, options), { 'xylite:entity-limit': 'FODC0006' });
  };
}

export const parseXmlFunctions: Builtin[] = [
  contextual(
    'fn:parse-xml($arg as xs:string?) as document-node(element(*))?',
    parseWith(parseXmlDocument),
    { constructs: true },
  ),
  contextual(
    'fn:parse-xml-fragment($arg as xs:string?) as document-node()?',
    parseWith(parseXmlFragment),
    { constructs: true },
  ),
];
