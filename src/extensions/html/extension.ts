import {
  htmlSupport,
  parserOptionReader,
  resolveLimits,
  type FormatReader,
  type WorkerExtension,
} from '../../interface/index.js';
import { htmlModuleFunctions, parseHtml } from './html-module.js';
import { declaredHtmlEncoding, readHtmlOptions } from './html-options.js';
import { HtmlParser } from './html-parser.js';
import loadParse5 from './parse5.deferred.js';

const htmlReader: FormatReader = {
  names: ['html'],
  checkOptions: readHtmlOptions,
  setUp({ chop, stripWhitespace, html, limits, warn }) {
    const options = { ...readHtmlOptions(parserOptionReader({}, html)), chop, stripWhitespace };
    const parser = new HtmlParser(options, resolveLimits(limits), warn);
    return { parser, encoding: options.encoding, declared: declaredHtmlEncoding };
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
