import {
  ARRAY_NAMESPACE,
  collapseWhitespace,
  ERROR_NAMESPACE,
  FN_NAMESPACE,
  isNCName,
  MAP_NAMESPACE,
  MATH_NAMESPACE,
  QName,
  quoted,
  splitQName,
  trimWhitespace,
  XML_NAMESPACE,
  XMLNS_NAMESPACE,
  XS_NAMESPACE,
  XSI_NAMESPACE,
  XyliteError,
} from '../../../interface/index.js';

export const XSLT_NAMESPACE = 'http://www.w3.org/1999/XSL/Transform';
export const EXSLT_COMMON = 'http://exslt.org/common';
export const EXSLT_FUNCTIONS = 'http://exslt.org/functions';
export const EXSLT_DYNAMIC = 'http://exslt.org/dynamic';

const SAXON_6 = 'http://icl.com/saxon';

/** `exsl:document`, or its other name in libxslt, which DocBook needs to put its files in place. */
export function isDocumentInstruction({ uri, local }: Pick<QName, 'uri' | 'local'>): boolean {
  return (uri === EXSLT_COMMON && local === 'document') || (uri === SAXON_6 && local === 'output');
}

export function isExtensionInstruction(name: Pick<QName, 'uri' | 'local'>): boolean {
  return isDocumentInstruction(name) || (name.uri === EXSLT_FUNCTIONS && name.local === 'result');
}

/** Stands where the expanded name of a mode would. */
export const UNNAMED_MODE = '#unnamed';
export const INITIAL_TEMPLATE = `Q{${XSLT_NAMESPACE}}initial-template`;
/** An overriding component reaches the one that it overrides by this name. */
export const ORIGINAL = `Q{${XSLT_NAMESPACE}}original`;

const RESERVED = new Set([
  XSLT_NAMESPACE,
  FN_NAMESPACE,
  MATH_NAMESPACE,
  MAP_NAMESPACE,
  ARRAY_NAMESPACE,
  XML_NAMESPACE,
  XS_NAMESPACE,
  XSI_NAMESPACE,
  ERROR_NAMESPACE,
  XMLNS_NAMESPACE,
]);

export function isReservedNamespace(uri: string): boolean {
  return RESERVED.has(uri);
}

export interface NameRules {
  /** The code for text that is no name. */
  readonly invalid: string;
  /** The code for a prefix that is not declared; by default the same. */
  readonly unbound?: string;
  readonly defaultUri?: string;
}

/** Reads `local`, `prefix:local` or `Q{uri}local`. */
export function readName(
  written: string,
  namespaces: ReadonlyMap<string, string>,
  { invalid, unbound = invalid, defaultUri = '' }: NameRules,
): QName {
  const text = trimWhitespace(written);
  const braced = text.startsWith('Q{') ? /^Q\{([^{}]*)\}(.*)$/s.exec(text) : null;
  if (braced && isNCName(braced[2])) return new QName(collapseWhitespace(braced[1]), braced[2]);

  const parts = splitQName(text);
  if (!parts) throw new XyliteError(invalid, `${quoted(written)} is not a valid name.`);
  const { prefix, local } = parts;
  if (prefix === '') return new QName(defaultUri, local);
  const uri = namespaces.get(prefix);
  if (!uri) throw new XyliteError(unbound, `The prefix of ${text} is not declared.`);
  return new QName(uri, local, prefix);
}

/** `Q{}a` as `a`, for a message. */
export function shownName(expanded: string): string {
  return expanded.replace(/^Q\{\}/, '');
}

const BOOLEANS = new Map([
  ['yes', true],
  ['true', true],
  ['1', true],
  ['no', false],
  ['false', false],
  ['0', false],
]);

/** `undefined` if the text is none of XSLT's words for true and false. */
export function readBoolean(text: string): boolean | undefined {
  return BOOLEANS.get(trimWhitespace(text));
}

export function isDecimalText(text: string): boolean {
  return /^\s*[+-]?(\d+\.?\d*|\.\d+)\s*$/.test(text);
}
