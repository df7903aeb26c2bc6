/** RESTXQ's descriptions of responses. They are plain elements, for whoever serves them. */
import {
  atomize,
  BASEX_PARAMETERS,
  builtin,
  element,
  integerOption,
  MODULE_NAMESPACES,
  QName,
  RaisedError,
  readOptions,
  STANDARD_PARAMETERS,
  stringOption,
  XyliteError,
  type Attributes,
  type Builtin,
  type Content,
  type Integer,
  type XMap,
  type XNode,
} from '../../../interface/index.js';
import { createUrl } from './urls.js';

const RULES = { owner: 'web:response-header' };

function moduleElement(name: string, attributes: Attributes, content: Content): XNode {
  return element(name, attributes, content).toNode(MODULE_NAMESPACES.get(name.split(':')[0]));
}

function httpResponse(attributes: Attributes, headers: [string, string][]): XNode {
  const content = headers.map(([name, value]) => {
    if (/[\r\n]/.test(name + value)) {
      throw new XyliteError('web:invalid', `The header '${name}' holds a line break.`);
    }
    return value === '' ? undefined : element('http:header', { name, value });
  });
  return moduleElement('http:response', attributes, content);
}

function serializationParameters(output: XMap | undefined): XNode {
  const known = Object.keys({ ...STANDARD_PARAMETERS, ...BASEX_PARAMETERS });
  const types = Object.fromEntries(known.map((name) => [name, stringOption]));
  const content = Object.entries(readOptions(output, types, RULES)).map(([name, value]) =>
    value ? element(`output:${name}`, { value }) : undefined,
  );
  return moduleElement('output:serialization-parameters', {}, content);
}

function responseHeader(output?: XMap, headers?: XMap, attributes?: XMap): XNode {
  const types = { message: stringOption, status: integerOption };
  const { message, status } = readOptions(attributes, types, RULES);
  const lines: [string, string][] = [];
  headers?.forEach((values, name) => {
    for (const value of atomize(values)) lines.push([String(name), String(value)]);
  });
  const parts = [httpResponse({ message, status }, lines), serializationParameters(output)];
  return moduleElement('rest:response', {}, parts);
}

function raise(status: Integer, message: string): never {
  if (status < 1 || status > 999) {
    throw new XyliteError('web:status', `The status ${status} is not from 1 to 999.`);
  }
  throw new RaisedError(new QName(MODULE_NAMESPACES.get('rest') ?? '', 'error'), message, status);
}

export const responseFunctions: Builtin[] = [
  builtin(
    'web:response-header($output? as map(*)?, $headers? as map(*)?, $attributes? as map(*)?) as element()',
    responseHeader,
    { constructs: true },
  ),
  builtin(
    'web:redirect($url as xs:string, $parameters? as map(*), $anchor? as xs:string) as element()',
    (url, parameters, anchor) => {
      const response = httpResponse({ status: 302 }, [
        ['Location', createUrl(url, parameters, anchor)],
      ]);
      return moduleElement('rest:response', {}, response);
    },
    { constructs: true },
  ),
  builtin(
    'web:forward($path as xs:string, $parameters? as map(*)) as element()',
    (path, parameters) => moduleElement('rest:forward', {}, createUrl(path, parameters)),
    { constructs: true },
  ),
  builtin('web:error($status as xs:integer, $message as xs:string) as item()*', raise, {
    nondeterministic: true,
  }),
];
