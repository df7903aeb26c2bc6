import {
  absoluteUri,
  Binary,
  builtin,
  contextual,
  loadResource,
  parserOptions,
  parseWhole,
  parsing,
  stringValueOf,
  XNode,
  type Builtin,
} from '../../interface/index.js';
import { HTML_DECLARATION } from './html-encoding.js';
import { readHtmlOptions, type HtmlOptions } from './html-options.js';
import { HtmlParser } from './html-parser.js';

const ERROR_CODES = { 'xylite:encoding': 'html:parse', 'xylite:unknown-encoding': 'html:parse' };

export function parseHtml(content: string | Uint8Array, options: HtmlOptions, uri?: string): XNode {
  const { encoding } = options;
  const input = { encoding, ...HTML_DECLARATION, guessLegacy: true, uri };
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
