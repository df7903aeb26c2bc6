/** BaseX's `xslt:` module. */
import {
  attributeValue,
  baseUriOf,
  Binary,
  builtin,
  childElements,
  contextual,
  describeValue,
  DOCUMENT,
  isAboutResource,
  isAtomic,
  MapBuilder,
  parseXmlDocument,
  QName,
  sequenceOf,
  serialize,
  stringOf,
  textOf,
  Untyped,
  XArray,
  XMap,
  XNode,
  XyliteError,
  type Atomic,
  type Builtin,
  type Call,
  type Item,
  type Sequence,
} from '../../../interface/index.js';
import { messageText, serializationOf, serializeResult } from '../run/results.js';
import type { FinalResult } from '../run/transformation.js';
import { stringOfFirst } from '../run/xpath1-values.js';
import { readName } from '../source/names.js';
import { OutputPool } from '../trees/output-pool.js';
import { requestAt } from './fn-transform.js';
import { forgetStylesheets, stylesheetFor, type SheetRequest } from './sheet-cache.js';

type Input = Item;

/** A string is markup or an address. */
function requestOf(call: Call, input: Input): SheetRequest {
  if (input instanceof XNode)
    return { resource: { content: input }, uri: baseUriOf(input) ?? call.static.baseUri };
  if (input instanceof Binary)
    return { resource: { content: input.bytes }, uri: call.static.baseUri };
  const text = isAtomic(input) ? textOf(input) : undefined;
  if (text === undefined)
    throw new XyliteError(
      'XPTY0004',
      `XSLT takes a node or a string, not ${describeValue(input)}.`,
    );
  return /^\s*</.test(text)
    ? { resource: { content: text }, uri: call.static.baseUri }
    : requestAt(call, text, 'FODC0002');
}

/** As in BaseX, an element is transformed as the root of a document. */
function sourceOf(call: Call, input: Input): XNode {
  const { resource, uri } = requestOf(call, input);
  const { content, encoding, readSibling } = resource;
  if (!(content instanceof XNode))
    return parseXmlDocument(content, { baseUri: uri, encoding, readSibling });
  return content.kind === DOCUMENT ? content : new OutputPool(false).document(content, uri);
}

/** From a map, or from BaseX's `<xslt:parameters>`. Strings are untyped, so that they fit any type. */
function parametersFrom(call: Call, given: Item | undefined): Map<string, Sequence> {
  const parameters = new Map<string, Sequence>();
  const add = (value: Sequence, name: Atomic): void => {
    const { expanded } =
      name instanceof QName
        ? name
        : readName(stringOf(name).replace(/^\{/, 'Q{'), call.static.namespaces, {
            invalid: 'xslt:error',
          });
    parameters.set(expanded, typeof value === 'string' ? new Untyped(value) : value);
  };
  if (given instanceof XMap) given.forEach(add);
  else if (given instanceof XNode)
    for (const each of childElements(given))
      add(attributeValue(each, 'value') ?? each.stringValue(), each.name.local);
  else if (given !== undefined && given !== '')
    throw new XyliteError('XPTY0004', `The parameters must be a map, not ${describeValue(given)}.`);
  return parameters;
}

type Given = readonly [input: Input, stylesheet: Input, parameters?: Item, options?: XMap];

function run(
  call: Call,
  [input, stylesheet, given, options]: Given,
  onMessage: (message: XNode) => void,
): FinalResult {
  const source = sourceOf(call, input);
  const request = { ...requestOf(call, stylesheet), isCached: options?.get('cache') !== false };
  const parameters = parametersFrom(call, given);
  try {
    const sheet = stylesheetFor(call, request);
    return sheet.run({
      dynamic: call.dynamic,
      context: source,
      selection: source,
      parameters,
      onMessage,
    }).principal;
  } catch (error) {
    if (!isAboutResource(error)) throw error;
    const place =
      error.line === undefined ? '' : ` at ${error.uri ?? 'the stylesheet'}, line ${error.line}`;
    throw new XyliteError('xslt:error', `${error.code}${place}: ${error.message}`, undefined, {
      cause: error,
    });
  }
}

function traced(call: Call, args: Given): FinalResult {
  return run(call, args, (message) => call.dynamic.trace(messageText(message)));
}

function report(call: Call, args: Given): XMap {
  const messages: XArray[] = [];
  const entries = new MapBuilder();
  try {
    const result = run(call, args, (message) => messages.push(new XArray(message.children())));
    const parameters = serializationOf(result);
    const isMarkup = parameters.get('method') !== 'text' && result.value instanceof XNode;
    entries.set(
      'result',
      isMarkup ? result.value : new Untyped(serialize(result.value, parameters)),
    );
  } catch (error) {
    if (!(error instanceof XyliteError) || error.code !== 'xslt:error') throw error;
    entries.set('error', error.message);
  }
  return entries.set('messages', sequenceOf(messages)).build();
}

/** Xylite's own: all that a transformation gives, as text, and its errors with their own codes. */
function transformAll(call: Call, [input, stylesheet, given, options]: Given): XMap {
  const text = (name: string): string | undefined =>
    options?.get(name) === undefined ? undefined : stringOfFirst(options.get(name));
  const nameIn = (option: string): string | undefined => {
    const name = text(option);
    return name === undefined || name.startsWith('#')
      ? name
      : readName(name, call.static.namespaces, { invalid: 'XPTY0004' }).expanded;
  };
  const source = sourceOf(call, input);
  const messages: string[] = [];
  const { principal, documents } = stylesheetFor(call, requestOf(call, stylesheet)).run({
    dynamic: call.dynamic,
    context: source,
    selection: source,
    parameters: parametersFrom(call, given),
    initialTemplate: nameIn('initial-template'),
    initialMode: nameIn('initial-mode'),
    baseOutputUri: text('base-output-uri'),
    onMessage: (message) => messages.push(messageText(message)),
  });
  const texts = XMap.ofDistinct(
    [...documents].flatMap(([uri, result]) => [uri, serializeResult(result)]),
  );
  return XMap.ofDistinct([
    'output',
    serializeResult(principal),
    'documents',
    texts,
    'messages',
    new XArray(messages),
  ]);
}

const PARAMETERS =
  '$input as item(), $stylesheet as item(), $params? as item()?, $options? as map(*)?';
const TRANSFORMS = { constructs: true, nondeterministic: true };

export const xsltFunctions: Builtin[] = [
  contextual(
    `xslt:transform(${PARAMETERS}) as item()*`,
    (call, ...args) => traced(call, args).value,
    TRANSFORMS,
  ),
  contextual(
    `xslt:transform-text(${PARAMETERS}) as xs:string`,
    (call, ...args) => serializeResult(traced(call, args)),
    TRANSFORMS,
  ),
  contextual(
    `xslt:transform-report(${PARAMETERS}) as map(*)`,
    (call, ...args) => report(call, args),
    TRANSFORMS,
  ),
  contextual(
    `xslt:transform-all(${PARAMETERS}) as map(*)`,
    (call, ...args) => transformAll(call, args),
    TRANSFORMS,
  ),
  contextual('xslt:init() as empty-sequence()', (call) => void forgetStylesheets(call), {
    nondeterministic: true,
  }),
  builtin('xslt:processor() as xs:string', () => 'Xylite'),
  builtin('xslt:version() as xs:string', () => '3.0'),
];
