import {
  declaredHtmlEncoding,
  readHtmlOptions,
  type HtmlOptions,
} from './html-options.js';
import { HtmlParser } from './html-parser.js';
import { parseWhole } from '../../formats/common/parse-whole.js';
import { Binary } from '../../xdm/atomic/binary.js';
import { stringValueOf } from '../../xdm/atomize.js';
import { XNode } from '../../xdm/node.js';
import { builtin, contextual, type Builtin } from '../../xquery/plan/builtin.js';
import { absoluteUri, loadResource } from '../../functions/common/resources.js';
import { parsing } from '../../functions/common/parse-errors.js';
import { parserOptions } from '../../functions/common/parser-options.js';

const ERROR_CODES = { 'xylite:encoding': 'html:parse', 'xylite:unknown-encoding': 'html:parse' };

export function parseHtml(content: string | Uint8Array, options: HtmlOptions, uri?: string): XNode {
  const { encoding } = options;
  const input = { encoding, declared: declaredHtmlEncoding, guessLegacy: true, uri };
  return parsing(() => parseWhole(new HtmlParser(options), content, input), ERROR_CODES);
}

export const htmlModuleFunctions: Builtin[] = [
  builtin('html:parser() as xs:string', () => 'parse5'),
  builtin(
    'html:parse($input as item()?, $options? as item()?) as document-node()?',
    (input, given) => {
      if (input === undefined) return undefined;
      const options = readHtmlOptions(parserOptions(given, 'html:parse'));
      return parseHtml(input instanceof Binary ? input.bytes : stringValueOf(input), options);
    },
    { constructs: true },
  ),
  contextual(
    'html:doc($uri as xs:string?, $options? as item()?) as document-node()?',
    (call, href, given) => {
      if (href === undefined) return undefined;
      const options = readHtmlOptions(parserOptions(given, 'html:doc'));
      const { content, encoding } = loadResource(call, href, 'FODC0002');
      if (content instanceof XNode) return content;
      const settled = { ...options, encoding: options.encoding ?? encoding };
      return parseHtml(content, settled, absoluteUri(call, href));
    },
    { constructs: true },
  ),
];
