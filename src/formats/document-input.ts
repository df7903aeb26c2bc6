/** Sets up the parser of a format from the loader's options. */
import { resolveLimits } from './common/limits.js';
import { TextInput } from './common/text-input.js';
import { isNamedHtml } from './detect.js';
import { findFormatReader, formatReaderFor, type DocumentOptions } from './format-readers.js';
import { PageFallback } from './page-fallback.js';
import { catalogFile } from './xml/catalog-file.js';
import { XmlParser } from './xml/xml-parser.js';

export function documentInput(format: string, options: DocumentOptions): TextInput | PageFallback {
  const isGuess = (options.format ?? 'auto') === 'auto' && !options.strict && !options.fragment;
  if (format !== 'xml' || !isGuess || !isNamedHtml(options) || !findFormatReader('html')) {
    return inputFor(format, options);
  }
  return new PageFallback((each, warn) => inputFor(each, { ...options, warn }), options.warn);
}

function inputFor(format: string, options: DocumentOptions): TextInput {
  const { path, warn, strict, guess = true } = options;
  const charset = /;\s*charset="?([\w.:-]+)/i.exec(options.mediaType ?? '')?.[1];
  if (format === 'xml') {
    const { catalogFile: address, readExternal } = options;
    const furtherCatalog = address ? catalogFile(address, readExternal) : undefined;
    return new XmlParser({ ...options, uri: path, charset, recordsLayout: true, furtherCatalog })
      .input;
  }
  const { parser, encoding, declared, declaredWithin } = formatReaderFor(format).setUp(
    options,
    format,
  );
  return new TextInput(parser, {
    encoding: encoding ?? options.encoding,
    declared: (head) => declared?.(head) ?? charset,
    declaredWithin,
    guessLegacy: guess && !strict,
    limits: resolveLimits(options.limits),
    name: path,
    format,
    warn,
  });
}
