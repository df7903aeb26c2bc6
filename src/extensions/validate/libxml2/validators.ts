/** XSD, RELAX NG and DTD. */
import { XyliteError } from '../../../interface/index.js';
import { prologOf } from '../base/markup.js';
import { BrokenSchema, type Problem } from '../base/problem.js';
import { doctypeOf, schemaText, type Reach, type Source, type Validator } from '../base/source.js';
import { withEscapedAddresses, withEscapedHints } from './addresses.js';
import { Files } from './files.js';
import type { Pointer, SchemaLanguage } from './instance.js';
import { withLibxml2 } from './library.js';
import { PARSING, type CompiledSchema, type Libxml2, type Message } from './libxml2.js';
import { placedProblems, placesIn, problemOf } from './problems.js';

/** What the DTD that a caller gives is named, in the folder that it is from. */
const GIVEN_DTD = '-given-.dtd';

/** @param toXml Translates each file of a schema that is in another syntax. */
export function schemaValidator(
  language: SchemaLanguage,
  schema: Source,
  reach: Reach,
  toXml?: (source: Source) => string,
): Validator {
  // By instance, as a timeout in between may have replaced it.
  const compiledIn = (libxml2: Libxml2): CompiledSchema =>
    libxml2.schemas.get(schema, [language, !toXml], reach, (recorded) => {
      const text = withEscapedAddresses(toXml?.(schema) ?? schemaText(schema));
      return compile(libxml2, language, { text, uri: schema.uri }, new Files(recorded, toXml));
    });
  withLibxml2(reach, compiledIn);
  return {
    check: (document) =>
      withLibxml2(reach, (libxml2) =>
        checkWithSchema(libxml2, document, compiledIn(libxml2), reach),
      ),
  };
}

/** For the XSD that a document names by `xsi:schemaLocation`. */
export function hintedValidator(reach: Reach): Validator {
  return {
    check: (document) =>
      withLibxml2(reach, (libxml2) => checkWithSchema(libxml2, document, undefined, reach)),
  };
}

function compile(
  libxml2: Libxml2,
  language: SchemaLanguage,
  { text, uri }: Source,
  files: Files,
): CompiledSchema {
  const [compiled, messages] = libxml2.session(
    files.open,
    (messages) => [libxml2.compile(language, text, uri), messages] as const,
  );
  if (compiled && !files.isInterrupted) return compiled;
  if (compiled) libxml2.freeSchema(compiled);
  files.throwIfInterrupted();
  throw broken(messages, files);
}

function broken(messages: readonly Message[], files: Files): BrokenSchema {
  const errors = messages.filter(({ isWarning }) => !isWarning).map(problemOf);
  const faults = errors.length > 0 ? errors : [{ message: 'libxml2 cannot compile it.' }];
  const fatal = faults.map((fault): Problem => ({ ...fault, level: 'fatal' }));
  return new BrokenSchema([...fatal, ...files.absenceProblems()]);
}

function checkWithSchema(
  libxml2: Libxml2,
  document: Source,
  schema: CompiledSchema | undefined,
  reach: Reach,
): Problem[] {
  const { uri } = document;
  const text = schema ? document.text : withEscapedHints(document.text);
  const entity = externalEntityIn(text);
  if (entity)
    return [{ level: 'fatal', message: `The external entity ${entity} is not read.`, uri }];
  return run(libxml2, document, new Files(reach), () => {
    const parsed = libxml2.parse(text, uri, PARSING.document);
    return { parsed, isValid: parsed !== 0 && libxml2.isValid(parsed, schema) };
  });
}

/** libxml2 would pass over it in silence. */
function externalEntityIn(text: string): string | undefined {
  const references = prologOf(text).entities.flatMap((declaration) => {
    const [, name] = /^<!ENTITY\s+(\S+)\s+(?:SYSTEM|PUBLIC)/.exec(declaration) ?? [];
    return name ? `&${name};` : [];
  });
  return references.find((reference) => text.includes(reference));
}

/** Without a DTD, a document's own DOCTYPE is used. */
export function dtdValidator(dtd: Source | undefined, reach: Reach): Validator {
  const address = `${dtd?.uri?.replace(/[^/]*$/, '').replaceAll('"', '%22') ?? ''}${GIVEN_DTD}`;
  const read = (wanted: string): Source =>
    dtd && wanted.endsWith(GIVEN_DTD) ? dtd : reach.read(wanted);
  const parse = (document: Source, text: string, options: number): Problem[] => {
    const files = new Files({ ...reach, read });
    const problems = withLibxml2(reach, (libxml2) =>
      run(libxml2, document, files, () => ({
        parsed: libxml2.parse(text, dtd ? undefined : document.uri, options),
        isValid: true,
      })),
    );
    const [absence] = files.absences;
    if (absence)
      throw new XyliteError('validate:init', `The DTD is incomplete. ${absence.message}`);
    return problems.map((each) =>
      each.uri?.endsWith(GIVEN_DTD) ? { ...each, uri: dtd?.uri } : each,
    );
  };
  if (dtd) {
    const faults = parse({ text: '' }, withDoctype('<any/>', address), PARSING.dtdAlone);
    if (faults.length > 0) throw new BrokenSchema(faults);
  }
  return {
    check(document) {
      if (!dtd) return parse(document, withOwnDoctype(document), PARSING.withDtd);
      const problems = parse(document, withDoctype(document.text, address), PARSING.withDtd);
      // The columns that libxml2 counts include the DOCTYPE that was put in.
      return problems.map((each) => (each.path ? each : { ...each, column: undefined }));
    },
  };
}

/** In the place of any other, of which only the entities stay. */
function withDoctype(text: string, address: string): string {
  const { rootName, doctypeStart, rootStart, entities } = prologOf(text);
  if (rootName === undefined) return text;
  const doctype = `<!DOCTYPE ${rootName} SYSTEM "${address}" [${entities.join('')}]>`;
  const linesIn = (part: string): number => part.split('\n').length;
  const lostLines = linesIn(text.slice(doctypeStart, rootStart)) - linesIn(doctype);
  const lineBreaks = '\n'.repeat(Math.max(lostLines, 0));
  // What stands alone may not take defaults from outside, but it did not ask for this DTD.
  const start = text.slice(0, doctypeStart).replace(/^(<\?xml[^>]*standalone\s*=\s*.)yes/, '$1no');
  return start + doctype + lineBreaks + text.slice(rootStart);
}

function withOwnDoctype(document: Source): string {
  return withEscapedHints((doctypeOf(document) ?? '') + document.text);
}

/** Warnings are given only beside errors, which they may explain. */
function run(
  libxml2: Libxml2,
  document: Source,
  files: Files,
  work: () => { parsed: Pointer; isValid: boolean },
): Problem[] {
  const [{ parsed, isValid }, messages] = libxml2.session(
    files.open,
    (messages) => [work(), messages] as const,
  );
  const hasErrors = messages.some(({ isWarning }) => !isWarning);
  const places = hasErrors && parsed !== 0 ? placesIn(libxml2, parsed, messages) : new Map();
  libxml2.native.xmlFreeDoc(parsed);
  files.throwIfInterrupted();
  if (hasErrors) return [...placedProblems(messages, places, document), ...files.absenceProblems()];
  if (isValid && parsed !== 0) return [];
  return [
    { level: 'error', message: 'The document does not match the schema.', uri: document.uri },
  ];
}
