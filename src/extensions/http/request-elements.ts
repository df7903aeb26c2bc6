/** Reads the attributes and headers of the elements that describe a request. */
import { attributeValue, XyliteError, type Header, type XNode } from '../../interface/index.js';

/** What HTTP allows as a method or as the name of a header. */
export const TOKEN = /^[!#$%&'*+.^_`|~\w-]+$/;

export function invalidRequest(problem: string): XyliteError {
  return new XyliteError('experr:HC0004', `The request is invalid: ${problem}.`);
}

export function attributesOf(element: XNode | undefined): Map<string, string> {
  const plain = element?.attributes().filter(({ name }) => name.uri === '') ?? [];
  return new Map(plain.map((attribute) => [attribute.name.local, attribute.stringValue()]));
}

export function booleanAttribute(
  attributes: ReadonlyMap<string, string>,
  name: string,
): boolean | undefined {
  const value = attributes.get(name);
  if (value === undefined) return undefined;
  if (/^(true|false|yes|no|1|0)$/.test(value)) return /^(true|yes|1)$/.test(value);
  throw invalidRequest(`${name} must be true or false, not '${value}'`);
}

export function readHeader(element: XNode): Header {
  const name = attributeValue(element, 'name') ?? '';
  if (!TOKEN.test(name)) throw invalidRequest(`'${name}' is no name for a header`);
  return checkedHeader(name, attributeValue(element, 'value') ?? '');
}

export function checkedHeader(name: string, value: string): Header {
  if (/[\r\n]/.test(value)) throw invalidRequest(`the header ${name} has a line break`);
  return [name, value];
}
