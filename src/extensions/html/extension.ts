import {
  htmlSupport,
  parserOptionReader,
  resolveLimits,
  type FormatReader,
  type WorkerExtension,
} from '../../interface/index.js';
import { htmlModuleFunctions, parseHtml } from './html-module.js';
import { HTML_DECLARATION } from './html-encoding.js';
import { readHtmlOptions } from './html-options.js';
import { HtmlParser } from './html-parser.js';
import { PageParser } from './page-parser.js';
import loadParse5 from './parse5.deferred.js';

const htmlReader: FormatReader = {
  names: ['html'],
  checkOptions: readHtmlOptions,
  setUp({ chop, stripWhitespace, html, limits, warn, format = 'auto' }) {
    const options = { ...readHtmlOptions(parserOptionReader({}, html)), chop, stripWhitespace };
    const Parser = format === 'auto' ? PageParser : HtmlParser;
    const parser = new Parser(options, resolveLimits(limits), warn);
    return { parser, encoding: options.encoding, ...HTML_DECLARATION };
  },
};

export default {
  name: 'html',
  functions: htmlModuleFunctions,
  formats: [htmlReader],
  provides: [
    htmlSupport.provide({
      decodeReference: (reference) => loadParse5().decodeHTMLStrict(reference),
      parse: (content) => parseHtml(content, {}),
    }),
  ],
} satisfies WorkerExtension;
