import { didYouMean } from '../../errors/suggest.js';
import { XyliteError } from '../../errors/xylite-error.js';
import { XML_NAMESPACE } from '../../table/names.js';
import { isNCName } from '../../xdm/atomic/lexical.js';
import { isPublicId } from '../common/xml-characters.js';

/** Serialization parameters by their W3C names, with string values. */
export type Parameters = ReadonlyMap<string, string>;

const METHODS = [
  'basex',
  'xml',
  'xhtml',
  'html',
  'text',
  'json',
  'csv',
  'adaptive',
  'raw',
  'jsonml',
] as const;
export type Method = (typeof METHODS)[number];

/** A list stands for a choice among its strings. */
type ParameterType = 'boolean' | 'string' | 'decimal' | 'integer' | 'names' | readonly string[];

export const STANDARD_PARAMETERS: Readonly<Record<string, ParameterType>> = {
  'allow-duplicate-names': 'boolean',
  'byte-order-mark': 'boolean',
  'cdata-section-elements': 'names',
  'doctype-public': 'string',
  'doctype-system': 'string',
  encoding: 'string',
  'escape-uri-attributes': 'boolean',
  'html-version': 'decimal',
  'include-content-type': 'boolean',
  indent: 'boolean',
  'item-separator': 'string',
  'json-node-output-method': ['xml', 'xhtml', 'html', 'text'],
  'media-type': 'string',
  method: METHODS,
  'normalization-form': 'string',
  'omit-xml-declaration': 'boolean',
  standalone: ['yes', 'no', 'omit'],
  'suppress-indentation': 'names',
  'undeclare-prefixes': 'boolean',
  'use-character-maps': 'string',
  version: 'string',
};

/** With those of Serialization 4.0. */
export const BASEX_PARAMETERS: Readonly<Record<string, ParameterType>> = {
  binary: 'boolean',
  canonical: 'boolean',
  csv: 'string',
  'csv-header': 'boolean',
  'csv-quote-character': 'string',
  'csv-separator': 'string',
  'escape-solidus': 'boolean',
  indents: 'integer',
  json: 'string',
  'json-lines': 'boolean',
  limit: 'integer',
  'line-ending': 'string',
  newline: ['\\n', '\\r\\n', '\\r'],
  'parameter-document': 'string',
  tabulator: 'boolean',
};

const PARAMETERS = new Map(Object.entries({ ...STANDARD_PARAMETERS, ...BASEX_PARAMETERS }));

const FLAGS = new Map([
  ['true', 'yes'],
  ['1', 'yes'],
  ['false', 'no'],
  ['0', 'no'],
]);

/**
 * Checks an output declaration, and returns its value in the form that `serialize` takes.
 * `namespaces` resolves the prefixes in lists of element names.
 */
export function checkParameter(
  name: string,
  value: string,
  namespaces?: ReadonlyMap<string, string>,
): string {
  if (!PARAMETERS.has(name)) throw unknownParameter('XQST0109', name);
  if (name === 'use-character-maps') {
    throw new XyliteError('XQST0109', 'Character maps must be set in a parameter document.');
  }
  return normalizeParameter(name, value, namespaces);
}

export function unknownParameter(code: string, name: string): XyliteError {
  const advice = didYouMean(name, PARAMETERS.keys());
  return new XyliteError(code, `There is no serialization parameter '${name}'.${advice}`);
}

/** Booleans become `yes` or `no`, and names `Q{uri}local`. Raises SEPM0016 for a bad value. */
export function normalizeParameter(
  name: string,
  value: string,
  namespaces?: ReadonlyMap<string, string>,
): string {
  const type = PARAMETERS.get(name);
  if (type === undefined) throw unknownParameter('SEPM0017', name);
  const invalid = (expected: string): XyliteError =>
    new XyliteError(
      'SEPM0016',
      `The serialization parameter ${name} cannot be '${value}'. It must be ${expected}.`,
    );
  const token = value.trim();
  switch (type) {
    case 'string':
      if (name === 'doctype-public' && !isPublicId(value)) {
        throw invalid('a public identifier');
      }
      if (name === 'doctype-system' && value.includes('"') && value.includes("'")) {
        throw invalid('without one of the two kinds of quote');
      }
      return /^(encoding|version|normalization-form|media-type)$/.test(name) ? token : value;
    case 'decimal':
      if (!/^[+-]?(\d+\.?\d*|\.\d+)$/.test(token)) throw invalid('a number');
      return token;
    case 'integer':
      if (!/^(-1|\d{1,15})$/.test(token)) throw invalid('a whole number');
      if (name === 'indents' && !/^\d{1,2}$/.test(token)) throw invalid('from 0 to 99');
      return token;
    case 'names':
      return (token.match(/(?:Q\{[^{}]*\})?\S+/g) ?? [])
        .map((each) => {
          const expanded = expandName(each, namespaces);
          if (expanded === undefined) throw invalid('a list of names with declared prefixes');
          return expanded;
        })
        .join(' ');
    default: {
      const choices = type === 'boolean' ? ['yes', 'no'] : type;
      const word = name === 'newline' ? JSON.stringify(value).slice(1, -1) : FLAGS.get(token);
      const choice = [token.replace(/^Q\{\}/, ''), word].find((each) =>
        choices.includes(each ?? ''),
      );
      if (choice === undefined) throw invalid(`one of ${choices.join(', ')}`);
      return choice;
    }
  }
}

function expandName(name: string, namespaces?: ReadonlyMap<string, string>): string | undefined {
  const [, braced, prefix = '', local] = /^(?:Q\{([^{}]*)\}|([^:]+):)?(.*)$/.exec(name) as (
    string | undefined
  )[];
  const bound = prefix === 'xml' ? XML_NAMESPACE : namespaces?.get(prefix);
  const uri = braced ?? bound ?? (prefix === '' ? '' : undefined);
  return uri !== undefined && isNCName(local ?? '') ? `Q{${uri}}${local}` : undefined;
}
