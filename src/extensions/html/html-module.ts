import {
  absoluteUri,
  Binary,
  booleanOption,
  builtin,
  contextual,
  describeValue,
  loadResource,
  parserOptions,
  parseWhole,
  parsing,
  stringOption,
  stringValueOf,
  textOf,
  XNode,
  XyliteError,
  type Builtin,
  type Call,
  type Item,
  type XMap,
} from '../../interface/index.js';
import { draftOptions } from '../common/draft-options.js';
import { HTML_DECLARATION } from './html-encoding.js';
import { readHtmlOptions, type HtmlOptions } from './html-options.js';
import { HtmlParser } from './html-parser.js';

const ERROR_CODES = { 'xylite:encoding': 'html:parse', 'xylite:unknown-encoding': 'html:parse' };

export function parseHtml(content: string | Uint8Array, options: HtmlOptions, uri?: string): XNode {
  const { encoding } = options;
  const input = { encoding, ...HTML_DECLARATION, guessLegacy: true, uri };
  return parsing(() => parseWhole(new HtmlParser(options), content, input), ERROR_CODES);
}

function loadHtml(call: Call, href: string, options: HtmlOptions, missingCode: string): XNode {
  const { content, encoding } = loadResource(call, href, missingCode);
  if (content instanceof XNode) return content;
  const settled = { ...options, encoding: options.encoding ?? encoding };
  return parseHtml(content, settled, absoluteUri(call, href));
}

const contentOf = (input: Item): string | Uint8Array =>
  input instanceof Binary ? input.bytes : stringValueOf(input);

/** Parses with XQuery 4.0's options, and so into the namespace of XHTML. */
function byDrafts(
  given: XMap | undefined,
  owner: string,
  parse: (options: HtmlOptions) => XNode,
): XNode {
  const types = { encoding: stringOption, 'fail-on-error': booleanOption };
  const { encoding, 'fail-on-error': failsOnError } = draftOptions(given, types, owner);
  let first: string | undefined;
  const onError = failsOnError ? (problem: string) => void (first ??= problem) : undefined;
  const document = parse({ nons: false, encoding, onError });
  if (first !== undefined) throw new XyliteError('FODC0011', `The HTML is not valid: ${first}.`);
  return document;
}

export const htmlModuleFunctions: Builtin[] = [
  builtin(
    'fn:parse-html($value as xs:anyAtomicType?, $options? as map(*)?) as document-node()?',
    (input, given) => {
      if (input === undefined) return undefined;
      if (!(input instanceof Binary) && textOf(input) === undefined) {
        throw new XyliteError(
          'XPTY0004',
          `fn:parse-html needs a string or a binary, not ${describeValue(input)}.`,
        );
      }
      return byDrafts(given, 'fn:parse-html', (options) => parseHtml(contentOf(input), options));
    },
    { constructs: true, draft: true },
  ),
  contextual(
    'fn:html-doc($source as xs:string?, $options? as map(*)?) as document-node()?',
    (call, href, given) =>
      href === undefined
        ? undefined
        : byDrafts(given, 'fn:html-doc', (options) => loadHtml(call, href, options, 'FOUT1170')),
    { constructs: true, draft: true },
  ),
  builtin('html:parser() as xs:string', () => 'parse5'),
  builtin(
    'html:parse($input as item()?, $options? as item()?) as document-node()?',
    (input, given) => {
      if (input === undefined) return undefined;
      const options = readHtmlOptions(parserOptions(given, 'html:parse'));
      return parseHtml(contentOf(input), options);
    },
    { constructs: true },
  ),
  contextual(
    'html:doc($uri as xs:string?, $options? as item()?) as document-node()?',
    (call, href, given) => {
      if (href === undefined) return undefined;
      const options = readHtmlOptions(parserOptions(given, 'html:doc'));
      return loadHtml(call, href, options, 'FODC0002');
    },
    { constructs: true },
  ),
];
