/** The schema languages, and how to tell which one a schema is in. */
import {
  childElements,
  DOCUMENT,
  isFailure,
  parseXmlDocument,
  XyliteError,
  type Item,
  type XNode,
} from '../../../interface/index.js';
import { prologOf } from '../base/markup.js';
import { brokenSchema } from '../base/problem.js';
import { doctypeOf, sourceOf, type Reach, type Source, type Validator } from '../base/source.js';
import { compactToXml, isCompactSchema } from '../compact/compact-to-xml.js';
import { dtdValidator, hintedValidator, schemaValidator } from '../libxml2/validators.js';
import { SCHEMATRON_NAMESPACES } from '../schematron/schema-files.js';
import { SchematronValidator, type SchematronOptions } from '../schematron/validator.js';

export const LANGUAGES = ['xsd', 'dtd', 'rng', 'rnc', 'schematron'] as const;
export type Language = (typeof LANGUAGES)[number];

const BY_NAMESPACE = new Map<string, Language>([
  ['http://www.w3.org/2001/XMLSchema', 'xsd'],
  ['http://relaxng.org/ns/structure/1.0', 'rng'],
  ...SCHEMATRON_NAMESPACES.map((uri) => [uri, 'schematron'] as const),
]);

export function schemaSource(item: Item, language: Language | undefined, reach: Reach): Source {
  const mayBeCompact = language === undefined || language === 'rnc';
  return sourceOf(item, reach, mayBeCompact ? isCompactSchema : undefined);
}

export function validatorOf(
  language: Language,
  schema: Source,
  reach: Reach,
  options: SchematronOptions = {},
): Validator {
  if (language === 'schematron') return new SchematronValidator(schema, reach, options);
  if (options.phase !== undefined || options.parameters !== undefined) {
    throw new XyliteError(
      'validate:init',
      `Phases and params are Schematron's, and this is ${language}.`,
    );
  }
  if (language === 'dtd') return dtdValidator(schema, reach);
  if (language === 'xsd') return schemaValidator('Schema', schema, reach);
  return schemaValidator('RelaxNG', schema, reach, language === 'rnc' ? compactToXml : undefined);
}

/** For the schema that a document names itself: by its DOCTYPE, or else by `xsi:` attributes. */
export function ownValidator(
  language: Language | undefined,
  document: Source,
  reach: Reach,
): Validator {
  const chosen = language ?? (hasDoctype(document) ? 'dtd' : 'xsd');
  if (chosen === 'dtd') return dtdValidator(undefined, reach);
  if (chosen === 'xsd') return hintedValidator(reach);
  throw new XyliteError('validate:init', `A schema of the type ${chosen} must be given.`);
}

function hasDoctype(document: Source): boolean {
  if (document.node) return doctypeOf(document) !== undefined;
  const { doctypeStart, rootStart } = prologOf(document.text);
  return doctypeStart < rootStart;
}

export function languageOf(schema: Source): Language {
  const { node, uri } = schema;
  if (!node && !/\S/.test(schema.text)) throw brokenSchema('It is empty.', { uri });
  if (!node && /^\s*<(?!!--|!DOCTYPE|\?)!|^\s*%/.test(withoutPreamble(schema.text))) return 'dtd';
  if (!node && !/^\s*</.test(schema.text)) return 'rnc';
  const top = node ?? parsedRoot(schema);
  const root = top.kind === DOCUMENT ? childElements(top).at(0) : top;
  const language = BY_NAMESPACE.get(root?.name.uri ?? '');
  if (language) return language;
  throw brokenSchema('It is no XSD, DTD, RELAX NG or Schematron schema.', { uri });
}

function withoutPreamble(text: string): string {
  const preamble = /\s*(?:<!--[^]*?-->|<\?[^]*?\?>)/y;
  let end = 0;
  while (preamble.test(text)) end = preamble.lastIndex;
  return text.slice(end);
}

/** The root's start tag is all that it takes, and schemas are long. */
function parsedRoot({ text, uri }: Source): XNode {
  const { rootName, rootEnd } = prologOf(text);
  const start = text.slice(0, rootEnd);
  try {
    return parseXmlDocument(start.endsWith('/>') || !rootName ? text : `${start}</${rootName}>`);
  } catch (error) {
    if (!isFailure(error)) throw error;
    throw brokenSchema(error.message, { uri, line: error.line, column: error.column });
  }
}
