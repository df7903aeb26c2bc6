/** The values that a request gives to a function's parameters. */
import {
  base64Of,
  copyBytes,
  decodeText,
  errorName,
  extensionAdvice,
  MapBuilder,
  MODULE_NAMESPACES,
  NO_BYTES,
  parseXmlDocument,
  QName,
  RaisedError,
  sequenceOf,
  toArray,
  Untyped,
  withLegalCharacters,
  XyliteError,
  type Item,
  type RunningProgram,
  type Sequence,
} from '../../../interface/index.js';
import { fittedTo } from '../../common/typed-values.js';
import { parseMediaType, parserFor, parserOptionsOf, type MediaType } from '../http/media-types.js';
import { splitParts } from '../http/multipart.js';
import type { Exchange } from '../site/exchange.js';
import type { Binding, Endpoint } from './endpoint.js';

/** Why a function is called, if not for its path. */
export interface Occasion {
  readonly error?: XyliteError;
  /** The function that a `%perm:check` stands before. */
  readonly guarded?: Endpoint;
}

const untyped = (texts: readonly string[]): Item[] => texts.map((text) => new Untyped(text));

function errorValue(error: XyliteError | undefined, name: string): Sequence {
  if (!error) return undefined;
  const values = new Map<string, Sequence>([
    ['code', errorName(error)],
    ['description', error.message],
    ['value', error instanceof RaisedError ? error.value : undefined],
    ['module', error.uri],
    ['line-number', error.line],
    ['column-number', error.column],
    [
      'additional',
      error.calls.map((call) => `- ${call.name}, ${call.line}/${call.column}`).join('\n'),
    ],
  ]);
  return values.get(name);
}

export class Arguments {
  constructor(
    private readonly exchange: Exchange,
    private readonly endpoint: Endpoint,
    private readonly occasion: Occasion,
    private readonly runtime: RunningProgram,
  ) {}

  all(): Sequence[] {
    const { bindings, declared } = this.endpoint;
    return bindings.map((binding, index) => {
      const given = toArray(this.#valueOf(binding));
      const items = given.length === 0 && 'defaults' in binding ? binding.defaults : given;
      return fittedTo(sequenceOf([...items]), declared.signature.parameters[index]);
    });
  }

  #valueOf(binding: Binding): Sequence {
    const { exchange, endpoint } = this;
    const { request, target } = exchange;
    switch (binding.source) {
      case 'path':
        return new Untyped(endpoint.path?.match(target.path)?.[binding.index] ?? '');
      case 'query':
        return untyped(exchange.queryValues(binding.name));
      case 'form':
        if (request.method === 'GET') return untyped(exchange.queryValues(binding.name));
        return exchange.form.fields.get(binding.name);
      case 'header':
        return untyped(exchange.header(binding.name)?.split(/, */) ?? []);
      case 'cookie':
        return untyped([exchange.cookies.get(binding.name) ?? []].flat());
      case 'error':
        return errorValue(this.occasion.error, binding.name);
      case 'permission':
        return new MapBuilder()
          .set('allow', sequenceOf([...(this.occasion.guarded?.allows ?? [])]))
          .set('path', target.url.pathname)
          .set('method', request.method)
          .set('authorization', request.headers.authorization)
          .build();
      case 'body': {
        const type = parseMediaType(request.headers['content-type'] ?? '');
        return this.#content(request.body ?? NO_BYTES, type);
      }
    }
  }

  #content(bytes: Uint8Array, type: MediaType): Item[] {
    if (type.name.startsWith('multipart/')) {
      return splitParts(bytes, type).flatMap((part) => this.#content(part.bytes, part.type));
    }
    const encoding = type.parameters.get('charset');
    const parser = parserFor(type);
    if (parser && bytes.length === 0) return [];
    if (parser === 'xml') return [parseXmlDocument(bytes, { encoding })];
    if (parser) return [...toArray(this.#parsed(parser, decodeText(bytes, encoding), type))];
    if (type.name === 'application/x-www-form-urlencoded') {
      const whole = `text=${decodeText(bytes, encoding).replaceAll('&', '%26')}`;
      return [withLegalCharacters(new URLSearchParams(whole).get('text') ?? '')];
    }
    const isText = /^text\/|^application\/xquery$/.test(type.name);
    return [isText ? withLegalCharacters(decodeText(bytes, encoding)) : base64Of(copyBytes(bytes))];
  }

  /** By `json:parse` and its kin, which know every option. */
  #parsed(parser: string, text: string, type: MediaType): Sequence {
    const { module, input } = this.endpoint;
    const name = new QName(MODULE_NAMESPACES.get(parser) ?? '', 'parse');
    const parse = this.runtime.findFunction(name, 2, module.staticContext);
    if (!parse) throw new XyliteError('xylite:extension', extensionAdvice(parser, 'This body'));
    const options = new MapBuilder();
    for (const [key, value] of [...(input.get(parser) ?? []), ...parserOptionsOf(type)]) {
      options.set(key, new Untyped(value));
    }
    return parse.call([withLegalCharacters(text), options.build()]);
  }
}
