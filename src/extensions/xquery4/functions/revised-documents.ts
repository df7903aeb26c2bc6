/** The options that 4.0 gives to the functions that read XML, JSON and text. */
import {
  Binary,
  booleanOption,
  contextual,
  declaredXmlEncoding,
  decodeAll,
  documentUriOf,
  integerOption,
  isFailure,
  loadText,
  parseXmlDocument,
  parseXmlFragment,
  parsing,
  readOptions,
  readType,
  serializeNode,
  stringOption,
  stringValueOf,
  tick,
  Untyped,
  XArray,
  XMap,
  XsDouble,
  XyliteError,
  type Atomic,
  type Builtin,
  type BuiltinTraits,
  type Call,
  type FunctionItem,
  type Item,
  type OptionType,
  type Sequence,
  type XNode,
} from '../../../interface/index.js';
import { draftOptions } from '../../common/draft-options.js';
import { coerce, coercingThroughout, convertEntries } from '../types/coercion.js';
import { standard } from './standard.js';

const READS: BuiltinTraits = { permission: 'read' };

/** An option whose other values ask for what Xylite does not do. */
function fixedOption(supported: boolean | string): OptionType<undefined> {
  return (value, name, rules) => {
    const given = (typeof supported === 'string' ? stringOption : booleanOption)(
      value,
      name,
      rules,
    );
    if (given === supported) return undefined;
    throw new XyliteError(
      'FODC0013',
      `The option '${name}' of ${rules.owner} can only be ${String(supported)} here.`,
    );
  };
}

const XML_OPTIONS = {
  'base-uri': stringOption,
  'strip-space': booleanOption,
  'dtd-validation': fixedOption(false),
  xinclude: fixedOption(false),
  'xsd-validation': fixedOption('skip'),
  // Permissions and hints, which nothing needs to follow.
  'allow-external-entities': booleanOption,
  'entity-expansion-limit': integerOption,
  'retain-location': booleanOption,
  stable: booleanOption,
  trusted: booleanOption,
  'use-xsi-schema-location': booleanOption,
};

function xmlText(value: Atomic): string {
  if (!(value instanceof Binary))
    return stringValueOf(coerce(value, readType('xs:string'), 'The XML') as Item);
  try {
    return decodeAll(value.bytes, { declared: declaredXmlEncoding });
  } catch (error) {
    throw isFailure(error) ? new XyliteError('FODC0006', error.message) : error;
  }
}

function xmlParser(name: string, parse: typeof parseXmlDocument): Builtin {
  return contextual(
    `fn:${name}($value as xs:anyAtomicType?, $options? as map(*)?) as document-node()?` as const,
    (call, value, given) => {
      if (value === undefined) return undefined;
      const { 'base-uri': baseUri = call.static.baseUri, 'strip-space': stripWhitespace } =
        draftOptions(given, XML_OPTIONS, `fn:${name}`);
      return parsing(() => parse(xmlText(value), { strict: true, baseUri, stripWhitespace }), {
        'xylite:entity-limit': 'FODC0006',
      });
    },
    { constructs: true },
  );
}

function documentWithOptions(
  call: Call,
  href: string | undefined,
  given: XMap | undefined,
): Sequence {
  const { 'strip-space': stripWhitespace } = draftOptions(given, XML_OPTIONS, 'fn:doc');
  const document = standard('fn:doc', call, href) as XNode | undefined;
  if (!document || !stripWhitespace) return document;
  return parseXmlDocument(serializeNode(document), {
    uri: documentUriOf(document),
    stripWhitespace,
  });
}

function textReader(name: string, result: string): Builtin {
  return contextual(
    `fn:${name}($source as xs:string?, $options as item()?) as ${result}` as const,
    (call, href, given) => {
      const options = given instanceof XMap ? given : XMap.of('encoding', given);
      const { encoding } = draftOptions(options, { encoding: stringOption }, `fn:${name}`);
      return standard(`fn:${name}`, call, href, encoding);
    },
    READS,
  );
}

/** Applies the options `null` and `number-parser`, with the numbers as they were written. */
function parseJsonWith(call: Call, text: string, options: XMap): Sequence {
  const parse = (json: string): Sequence => standard('fn:parse-json', call, json, options);
  const value = parse(text);
  const nothing = options.get('null');
  const type = coercingThroughout(readType('(function(xs:untypedAtomic) as item()?)?'));
  const numberParser = coerce(options.get('number-parser'), type, 'The option number-parser') as
    FunctionItem | undefined;
  if (nothing === undefined && !numberParser) return value;
  const written: string[] = [];
  const numbered = (token: string): string =>
    token.startsWith('"') ? token : String(written.push(token) - 1);
  const restore = (each: Sequence): Sequence => {
    tick();
    if (each instanceof XArray) return new XArray(each.members().map(restore));
    if (each instanceof XMap) return convertEntries(each, (key) => key, restore, 'FOJS0003');
    return numberParser && each instanceof XsDouble
      ? numberParser.callOne(new Untyped(written[each.value]))
      : (each ?? nothing);
  };
  return restore(
    numberParser
      ? parse(text.replace(/"[^"\\]*(?:\\.[^"\\]*)*"|-?\d[\d.eE+-]*/g, numbered))
      : value,
  );
}

export const revisedDocumentFunctions = (): Builtin[] => [
  xmlParser('parse-xml', parseXmlDocument),
  xmlParser('parse-xml-fragment', parseXmlFragment),
  contextual(
    'fn:xml-to-json($node as node()?, $options as map(*)?) as xs:string?',
    (call, node, given) => {
      const rules = { owner: 'fn:xml-to-json', standard: true };
      const options = readOptions(given, { 'escape-solidus': booleanOption }, rules);
      const json = standard('fn:xml-to-json', call, node, given) as string | undefined;
      if (options['escape-solidus'] !== false) return json;
      return json?.replace(/\\./g, (escape) => (escape === '\\/' ? '/' : escape));
    },
  ),
  contextual(
    'fn:doc($source as xs:string?, $options as map(*)?) as document-node()?',
    documentWithOptions,
    { ...READS, constructs: true },
  ),
  contextual(
    'fn:doc-available($source as xs:string?, $options as map(*)?) as xs:boolean',
    (call, href, options) => {
      draftOptions(options, XML_OPTIONS, 'fn:doc-available');
      return standard('fn:doc-available', call, href);
    },
    READS,
  ),
  textReader('unparsed-text', 'xs:string?'),
  textReader('unparsed-text-lines', 'xs:string*'),
  textReader('unparsed-text-available', 'xs:boolean'),
  contextual(
    'fn:parse-json($value as xs:string?, $options as map(*)?) as item()*',
    (call, text, options = XMap.EMPTY) =>
      text === undefined ? undefined : parseJsonWith(call, text, options),
  ),
  contextual(
    'fn:json-doc($source as xs:string?, $options as map(*)?) as item()*',
    (call, href, options = XMap.EMPTY) =>
      href === undefined ? undefined : parseJsonWith(call, loadText(call, href), options),
  ),
];
