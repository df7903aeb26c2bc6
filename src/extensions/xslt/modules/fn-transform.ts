/** `fn:transform`. */
import {
  absoluteUri,
  ANY_ARRAY,
  ANY_ITEM,
  ANY_MAP,
  ANY_NODE,
  ANY_SEQUENCE,
  atomicItem,
  baseUriOf,
  BOOLEAN,
  contextual,
  converterTo,
  formatCharacterMap,
  loadResource,
  MapBuilder,
  normalizeParameter,
  one,
  QName,
  quoted,
  stringOf,
  stringValueOf,
  toArray,
  XMap,
  XNode,
  xs,
  XyliteError,
  type Call,
  type FunctionItem,
  type Item,
  type Parameters,
  type Sequence,
  type SequenceType,
  type XArray,
} from '../../../interface/index.js';
import { bestPackage } from '../declarations/find-package.js';
import { parseVersionRanges } from '../declarations/versions.js';
import type { SheetContext } from '../model/package.js';
import { STRING } from '../run/operations.js';
import { isEmptyResult, messageText, serializeResult } from '../run/results.js';
import { stringOfFirst } from '../run/xpath1-values.js';
import { readBoolean, XSLT_NAMESPACE } from '../source/names.js';
import { sheetDocumentOf } from '../source/sheet-document.js';
import { stylesheetFor, type SheetRequest } from './sheet-cache.js';

const BY_NAME = one({ kind: 'map', key: xs.QName, value: ANY_SEQUENCE });
const QNAME = one(atomicItem(xs.QName));
const NODE = one(ANY_NODE);

const UNSUPPORTED = new Set(['is-schema-aware', 'supports-streaming']);

class TransformOptions {
  constructor(private readonly options: XMap) {}

  get(name: string, type: SequenceType): Sequence {
    return this.options.has(name)
      ? converterTo(type, `The option ${name}`)(this.options.get(name))
      : undefined;
  }

  text(name: string): string | undefined {
    const value = this.get(name, STRING);
    return value === undefined ? undefined : stringOfFirst(value);
  }

  name(name: string): string | undefined {
    return (this.get(name, QNAME) as QName | undefined)?.expanded;
  }

  values(name: string): Map<string, Sequence> {
    const values = new Map<string, Sequence>();
    (this.get(name, BY_NAME) as XMap | undefined)?.forEach((value, key) =>
      values.set((key as QName).expanded, value),
    );
    return values;
  }

  atMostOne(...choices: string[]): void {
    if (choices.filter((name) => this.options.has(name)).length > 1)
      throw new XyliteError(
        'FOXT0002',
        `Only one of the options ${choices.join(', ')} can be given.`,
      );
  }
}

function sheetRequestOf(call: Call, options: TransformOptions): SheetRequest {
  const [nodes, texts, locations] = ['node', 'text', 'location'].map((form) => [
    `stylesheet-${form}`,
    `package-${form}`,
  ]);
  options.atMostOne(...nodes, ...texts, ...locations, 'package-name');
  const first = <T>(choices: string[], read: (name: string) => T | undefined): T | undefined =>
    choices.map(read).find((value) => value !== undefined);
  const location = first(locations, (name) => options.text(name));
  const content =
    first(nodes, (name) => options.get(name, NODE) as XNode | undefined) ??
    first(texts, (name) => options.text(name));
  const base = options.text('stylesheet-base-uri');
  const rest = {
    staticParameters: options.values('static-params'),
    isCached: options.get('cache', BOOLEAN) !== false,
  };

  if (content !== undefined) {
    const own = content instanceof XNode ? baseUriOf(content) : undefined;
    return {
      resource: { content },
      uri: base === undefined ? (own ?? call.static.baseUri) : absoluteUri(call, base),
      ...rest,
    };
  }
  const packageName = options.text('package-name');
  if (packageName !== undefined)
    return {
      ...packageRequest(call, packageName, options.text('package-version') ?? '*'),
      ...rest,
    };
  if (location === undefined) throw new XyliteError('FOXT0002', 'The options name no stylesheet.');
  return { ...requestAt(call, location, 'FOXT0002'), ...rest };
}

/** As for `xsl:use-package`: first the packages of a calling stylesheet, then the name as an address. */
function packageRequest(call: Call, name: string, ranges: string): SheetRequest {
  const fits = parseVersionRanges(ranges) ?? (() => false);
  const supplied = (call.static as Partial<SheetContext>).package?.shared.packages ?? [];
  const found = bestPackage(supplied, fits, name);
  if (found) return { resource: { content: found.node }, uri: found.uri };
  const request = requestAt(call, name, 'FOXT0002');
  const module = sheetDocumentOf(request.resource, request.uri, call.dynamic.resolver);
  if (bestPackage([module], fits)) return request;
  throw new XyliteError('FOXT0002', `There is no package ${name} of version ${ranges}.`);
}

export function requestAt(call: Call, location: string, code: string): SheetRequest {
  const resource = loadResource(call, location, code);
  const stored = resource.content instanceof XNode ? baseUriOf(resource.content) : undefined;
  return { resource, uri: stored ?? absoluteUri(call, location) };
}

function outputParametersIn(given: XMap | undefined): Parameters {
  const parameters = new Map<string, string>();
  given?.forEach((value, key) => {
    if (key instanceof QName || value === undefined) return;
    const textOfValue = (item: Item): string =>
      item instanceof QName ? item.expanded : stringValueOf(item);
    const characters = new Map<string, string>();
    if (value instanceof XMap)
      value.forEach((to, from) => characters.set(stringOf(from), stringOfFirst(to)));
    const text =
      value instanceof XMap
        ? formatCharacterMap(characters)
        : toArray(value).map(textOfValue).join(' ');
    parameters.set(stringOf(key), normalizeParameter(stringOf(key), text));
  });
  return parameters;
}

function transform(call: Call, given: XMap): XMap {
  const options = new TransformOptions(given);
  options.atMostOne('initial-template', 'initial-mode', 'initial-function');
  options.atMostOne('source-node', 'initial-match-selection');
  for (const [name, value] of options.values('requested-properties')) {
    const local = name.replace(`Q{${XSLT_NAMESPACE}}`, '');
    if (UNSUPPORTED.has(local) && readBoolean(stringOfFirst(value)))
      throw new XyliteError('FOXT0001', `This processor does not have ${local}.`);
  }
  const format = options.text('delivery-format') ?? 'document';
  if (!['document', 'serialized', 'raw'].includes(format))
    throw new XyliteError(
      'FOXT0002',
      `The delivery-format ${quoted(format)} must be document, serialized or raw.`,
    );

  const source = options.get('source-node', NODE) as XNode | undefined;
  const name = options.name('initial-function');
  const args =
    (options.get('function-params', one(ANY_ARRAY)) as XArray | undefined)?.members() ?? [];
  const base = options.text('base-output-uri');
  const baseOutputUri = base === undefined ? undefined : absoluteUri(call, base);
  const output = new Map(
    outputParametersIn(options.get('serialization-params', one(ANY_MAP)) as XMap | undefined),
  );
  if (format !== 'serialized') output.set('build-tree', format === 'raw' ? 'no' : 'yes');

  const { principal, documents } = stylesheetFor(call, sheetRequestOf(call, options)).run({
    dynamic: call.dynamic,
    context:
      (options.get('global-context-item', one(ANY_ITEM)) as Item | undefined) ?? source?.root(),
    selection:
      source ??
      (given.has('initial-match-selection')
        ? toArray(given.get('initial-match-selection'))
        : undefined),
    parameters: options.values('stylesheet-params'),
    initialTemplate: options.name('initial-template'),
    initialMode: options.name('initial-mode'),
    initialFunction: name === undefined ? undefined : { name, args },
    templateParameters: options.values('template-params'),
    tunnelParameters: options.values('tunnel-params'),
    baseOutputUri,
    output,
    deliversRaw: format === 'raw',
    checksAssertions: options.get('enable-assertions', BOOLEAN) === true,
    onMessage:
      options.get('enable-messages', BOOLEAN) === false
        ? undefined
        : (message) => call.dynamic.trace(messageText(message)),
  });

  const postProcess = options.get('post-process', one({ kind: 'function' })) as
    FunctionItem | undefined;
  const results = new MapBuilder();
  const hasPrincipal = documents.size === 0 || !isEmptyResult(principal);
  for (const [uri, result] of [
    ...(hasPrincipal ? [[baseOutputUri ?? 'output', principal] as const] : []),
    ...documents,
  ]) {
    const value = format === 'serialized' ? serializeResult(result) : result.value;
    results.set(uri, postProcess ? postProcess.callTwo(uri, value) : value);
  }
  return results.build();
}

export const transformFunction = contextual(
  'fn:transform($options as map(*)) as map(*)',
  transform,
  {
    constructs: true,
    nondeterministic: true,
  },
);
