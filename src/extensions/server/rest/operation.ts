/** What a GET or a POST asks of REST. */
import {
  attributeValue,
  BASEX_PARAMETERS,
  checkParameter,
  childElements,
  concatenate,
  isNCName,
  NO_BYTES,
  optionValue,
  parseOption,
  parseXmlDocument,
  parseXmlFragment,
  serializeNode,
  STANDARD_PARAMETERS,
  stringValueOf,
  Untyped,
  withLegalCharacters,
  type Sequence,
  type XNode,
} from '../../../interface/index.js';
import { HttpError } from '../http/errors.js';
import { parseMediaType } from '../http/media-types.js';
import type { Exchange } from '../site/exchange.js';
import { typedValue } from '../../common/typed-values.js';

export const REST_NAMESPACE = 'http://basex.org/rest';

const KINDS = ['query', 'command', 'run', 'backup'];

const isParameter = (name: string): boolean =>
  Object.hasOwn(STANDARD_PARAMETERS, name) || Object.hasOwn(BASEX_PARAMETERS, name);

const isVariableName = (name: string): boolean =>
  name
    .replace(/^Q\{[^{}]*\}/, '')
    .split(':', 2)
    .every(isNCName);

export class Operation {
  /** Without one, the request is for a listing or a resource. */
  kind: string | undefined;
  text = '';
  /** The empty name is the context. */
  readonly variables = new Map<string, Sequence>();
  readonly serialization: Record<string, string> = {};
  readonly options: Record<string, string | number | boolean> = {};

  /** As in BaseX, queries and resources are indented by default, and commands' output is not. */
  get indented(): Record<string, string> {
    return { indent: 'yes', ...this.serialization };
  }

  choose(kind: string, text: string): void {
    if (this.kind) throw new HttpError(400, 'A request has one query, command or run.');
    this.kind = kind;
    this.text = text;
  }

  setContext(node: XNode): void {
    if (this.variables.has('')) throw new HttpError(400, 'A request has one context.');
    this.variables.set('', node);
  }

  setOption(name: string, value: string): void {
    this.options[name.toLowerCase()] = parseOption(name, value);
  }

  setParameter(name: string, value: string): void {
    if (!isParameter(name)) throw new HttpError(400, `'${name}' is no serialization parameter.`);
    this.serialization[name] = checkParameter(name, value);
  }

  /** A name that is given again makes a sequence. */
  bind(written: string, value: Sequence): void {
    const name = written.replace(/^\$/, '').replace(/^\{/, 'Q{');
    if (isVariableName(name))
      this.variables.set(name, concatenate(this.variables.get(name), value));
  }
}

export function operationInUrl({ target }: Exchange): Operation {
  const operation = new Operation();
  for (const [name, given] of target.url.searchParams) {
    const value = withLegalCharacters(given);
    const keyword = name.toLowerCase();
    if (KINDS.includes(keyword)) operation.choose(keyword, value);
    else if (keyword === 'context') operation.setContext(parseXmlDocument(value));
    else if (isParameter(name)) operation.setParameter(name, value);
    else if (optionValue({}, keyword) !== undefined) operation.setOption(name, value);
    else if (keyword !== 'wrap') operation.bind(name, new Untyped(value));
  }
  return operation;
}

function required(element: XNode, name: string): string {
  const value = attributeValue(element, name);
  if (value !== undefined) return value;
  throw new HttpError(400, `<${element.name.local}> needs the attribute ${name}.`);
}

const valueOf = (element: XNode): string =>
  attributeValue(element, 'value') ?? stringValueOf(element);

export function operationInBody({ request }: Exchange): Operation {
  const encoding = parseMediaType(request.headers['content-type'] ?? '').parameters.get('charset');
  const [root] = childElements(parseXmlDocument(request.body ?? NO_BYTES, { encoding }));
  const { local, uri } = root.name;
  if (!/^(query|command|commands|run)$/.test(local) || (uri !== '' && uri !== REST_NAMESPACE)) {
    throw new HttpError(400, 'The body must be a <query>, <run>, <command> or <commands>.');
  }
  const operation = new Operation();
  if (local === 'commands') {
    operation.choose('command', serializeNode(root));
    return operation;
  }
  for (const child of childElements(root)) {
    switch (child.name.local) {
      case 'text':
        operation.choose(local, child.stringValue());
        break;
      case 'parameter':
        if (required(child, 'name') === 'wrap') break;
        operation.setParameter(required(child, 'name'), valueOf(child));
        break;
      case 'option':
        operation.setOption(required(child, 'name'), valueOf(child));
        break;
      case 'variable': {
        const type = attributeValue(child, 'type') || 'xs:untypedAtomic';
        operation.bind(required(child, 'name'), typedValue(valueOf(child), type));
        break;
      }
      case 'context':
        operation.setContext(contextIn(child));
        break;
      default:
        throw new HttpError(400, `<${local}> cannot hold <${child.name.lexical}>.`);
    }
  }
  if (!operation.kind) throw new HttpError(400, `<${local}> needs a <text>.`);
  return operation;
}

/** The content is in REST's namespace only because the request is. */
function contextIn(element: XNode): XNode {
  const elements = childElements(element);
  if (elements.length === 0) return parseXmlFragment(element.stringValue());
  const markup = elements.map(serializeNode).join('');
  const { prefix } = element.name;
  const declaration = ` xmlns${prefix && `:${prefix}`}="${REST_NAMESPACE}"`;
  const isUsed = prefix !== '' && markup.includes(`<${prefix}:`);
  return parseXmlFragment(isUsed ? markup : markup.replaceAll(declaration, ''));
}
