/** Copies a schema with all its parts, and later validates by that copy alone. */
import {
  DynamicContext,
  XyliteError,
  type FunctionLookup,
  type Resource,
} from '../../../interface/index.js';
import { schemaText, type Reach, type Source, type Validator } from '../base/source.js';
import { validatorOf } from '../languages/languages.js';
import { SchematronValidator } from '../schematron/validator.js';
import type { SchemaRule, StoredText } from './rules.js';

const copyOf = (source: Source): StoredText => ({ text: schemaText(source), uri: source.uri });

/** It throws if the schema is broken. */
export function newRule(
  settings: Pick<SchemaRule, 'path' | 'type' | 'phase'>,
  source: Source,
  reach: Reach,
): SchemaRule {
  const parts = new Map<string, StoredText>();
  const read = (address: string): Source => {
    const copy = copyOf(reach.read(address));
    parts.set(address, copy);
    return copy;
  };
  const copying = { ...reach, read, baseUri: undefined };
  const schema = copyOf(source);
  const validator = validatorOf(settings.type, schema, copying, { phase: settings.phase });
  if (validator instanceof SchematronValidator) validator.readAhead();
  const rule = { ...settings, schema, parts: [...parts] };
  const fromCopy = validatorFor(rule, reach.library);
  if (fromCopy instanceof SchematronValidator) fromCopy.compileXslt();
  return rule;
}

export function validatorFor(rule: SchemaRule, library: FunctionLookup): Validator {
  const parts = new Map(rule.parts);
  const read = (address: string): StoredText => {
    const part = parts.get(address);
    if (part) return part;
    throw new XyliteError(
      'FODC0002',
      `A database's schema reads only what it named by a literal when it was set, and not '${address}'.`,
    );
  };
  const resource = (uri: string, written = uri): Resource | undefined => {
    const part = parts.get(written) ?? read(uri);
    return { content: part.text };
  };
  const dynamic = new DynamicContext({ resolver: { resource } });
  // A write can wait for libxml2 to start, and is planned again then.
  dynamic.journal.beginAttempt();
  return validatorOf(rule.type, rule.schema, { read, dynamic, library }, { phase: rule.phase });
}
