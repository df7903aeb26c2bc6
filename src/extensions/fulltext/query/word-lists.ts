/** Stop words and thesauri, which come from the resolver. */
import {
  ContextKey,
  decodeText,
  DEFAULT_WORD_LIST,
  parseXmlDocument,
  RESOLVED,
  resolveUri,
  TEXT,
  XNode,
  XyliteError,
  type DynamicContext,
  type Resource,
  type StopWordList,
} from '../../../interface/index.js';
import { normalizerOf, type MatchOptions } from './options.js';
import { Thesaurus } from './thesaurus.js';

export interface WordListSource {
  readonly dynamic: DynamicContext;
  readonly baseUri: string | undefined;
}

/** How a resolver says that it has nothing at an address. */
const RETRIEVAL_ERROR = /^FODC/;

const loaded = new ContextKey(() => new Map<string, Resource | undefined>(), RESOLVED);

export function loadStopWords(lists: readonly StopWordList[], source: WordListSource): Set<string> {
  const stopWords = new Set<string>();
  for (const { except, uri, words } of lists) {
    for (const word of words ?? wordsOf(load(uri, source, 'FTST0008', 'list of stop words'))) {
      if (except) stopWords.delete(word);
      else stopWords.add(word);
    }
  }
  return stopWords;
}

/** A function from the tokens of a phrase to the terms that the thesauri relate to it. */
export function loadThesauri(
  options: MatchOptions,
  source: WordListSource,
): (tokens: readonly string[]) => string[] {
  const lookups = options.thesauri.flatMap((reference) => {
    const resource = load(reference.uri, source, 'FTST0018', 'thesaurus');
    if (!resource) return [];
    const root = documentOf(resource, reference.uri ?? DEFAULT_WORD_LIST);
    return { reference, thesaurus: new Thesaurus(root, normalizerOf(options)) };
  });
  return (tokens) => [
    ...new Set(lookups.flatMap(({ reference, thesaurus }) => thesaurus.related(tokens, reference))),
  ];
}

/** The default list has no `uri`, and need not exist. The app chose it, so any query may use it. */
function load(
  uri: string | undefined,
  source: WordListSource,
  code: string,
  what: string,
): Resource | undefined {
  const read = (): Resource | undefined => resolve(uri, source, code, what);
  return uri === undefined ? source.dynamic.access.runWith('read', read) : read();
}

function resolve(
  uri: string | undefined,
  { dynamic, baseUri }: WordListSource,
  code: string,
  what: string,
): Resource | undefined {
  const isRelative = uri !== undefined && uri !== DEFAULT_WORD_LIST && baseUri !== undefined;
  const address = isRelative ? resolveUri(uri, baseUri) : (uri ?? DEFAULT_WORD_LIST);
  const known = dynamic.get(loaded);
  let reason = '';
  try {
    if (!known.has(address)) known.set(address, dynamic.resolver.resource?.(address));
  } catch (error) {
    if (!(error instanceof XyliteError && RETRIEVAL_ERROR.test(error.code))) throw error;
    reason = ` ${error.message}`;
  }
  const resource = known.get(address);
  if (resource || uri === undefined) return resource;
  throw new XyliteError(code, `There is no ${what} at '${address}'.${reason}`);
}

function wordsOf(resource: Resource | undefined): string[] {
  if (!resource) return [];
  const { content, encoding } = resource;
  if (content instanceof XNode) return textsBelow(content).flatMap(splitWords);
  return splitWords(typeof content === 'string' ? content : decodeText(content, encoding));
}

function textsBelow({ table, pre }: XNode): string[] {
  const rows = Array.from({ length: table.size[pre] }, (_, offset) => pre + offset);
  return rows.filter((row) => table.kind[row] === TEXT).map((row) => table.value(row));
}

function splitWords(text: string): string[] {
  return text.match(/\S+/g) ?? [];
}

function documentOf({ content, encoding }: Resource, uri: string): XNode {
  if (content instanceof XNode) return content;
  try {
    return parseXmlDocument(content, { encoding });
  } catch (error) {
    if (!(error instanceof XyliteError && RETRIEVAL_ERROR.test(error.code))) throw error;
    throw new XyliteError('FTST0018', `The thesaurus at '${uri}' is not XML: ${error.message}`);
  }
}
