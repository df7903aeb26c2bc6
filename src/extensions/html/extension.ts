import {
  htmlSupport,
  parserOptionReader,
  resolveLimits,
  type DocumentParser,
  type FormatReader,
  type WorkerExtension,
} from '../../interface/index.js';
import { htmlModuleFunctions, parseHtml } from './html-module.js';
import { HTML_DECLARATION } from './html-encoding.js';
import { HtmlFileWriter } from './html-file.js';
import { htmlLayout, MendedNames } from './html-layout.js';
import { readHtmlOptions } from './html-options.js';
import { HtmlParser } from './html-parser.js';
import { PageParser } from './page-parser.js';
import loadParse5 from './parse5.deferred.js';

const htmlReader: FormatReader = {
  names: ['html'],
  checkOptions: readHtmlOptions,
  write: (document, layout, output) => new HtmlFileWriter(layout, output).write(document),
  setUp({ chop, stripWhitespace, html, limits, warn, format = 'auto' }) {
    const options = { ...readHtmlOptions(parserOptionReader({}, html)), chop, stripWhitespace };
    const Parser = format === 'auto' ? PageParser : HtmlParser;
    const names = new MendedNames();
    const parser: DocumentParser = new Parser(
      { ...options, onName: names.note },
      resolveLimits(limits),
      warn,
    );
    parser.layout = (head, tail) => ({
      ...htmlLayout(head, tail),
      names: names.all(),
      options: { nons: options.nons },
    });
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
