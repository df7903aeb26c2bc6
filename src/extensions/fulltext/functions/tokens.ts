import {
  compareCodepoints,
  contextual,
  entryElements,
  includedRows,
  integerOption,
  lowerBound,
  openDatabase,
  readOptions,
  stringOption,
  tick,
  type Builtin,
  type Call,
  type Sequence,
} from '../../../interface/index.js';
import type { FullTextIndex } from '../indexing/full-text-index.js';
import type { Normalizer } from '../indexing/normalizer.js';
import { forEachToken, tokenize } from '../indexing/tokenizer.js';
import { firstKeyFrom } from '../indexing/vocabulary.js';
import { inQueryCase, normalizerOf } from '../query/options.js';
import { indexForQuery } from '../query/search.js';
import { Thesaurus } from '../query/thesaurus.js';
import { loadStopWords } from '../query/word-lists.js';
import { databaseMatchOptions, TOKEN_OPTIONS, tokenOptions } from './options.js';

const THESAURUS_OPTIONS = { relationship: stringOption, levels: integerOption };

export const tokenFunctions: Builtin[] = [
  contextual(
    'ft:tokenize($string as xs:string?, $options? as item()?) as xs:string*',
    (call, text, options) => tokenize(text ?? '').map(normalizerAt(call, options, 'ft:tokenize')),
  ),
  contextual(
    'ft:normalize($string as xs:string?, $options? as item()?) as xs:string',
    (call, text, options) => normalizeText(text ?? '', normalizerAt(call, options, 'ft:normalize')),
  ),
  contextual(
    'ft:tokens($db as xs:string, $prefix? as xs:string) as element(entry)*',
    (call, name, prefix) => {
      const counts = [...countTokens(call, name, prefix ?? '')];
      return entryElements(counts.sort(([left], [right]) => compareCodepoints(left, right)));
    },
    { constructs: true, permission: 'read' },
  ),
  contextual(
    'ft:thesaurus($node as node(), $term as xs:string, $options? as item()?) as xs:string*',
    (call, node, term, options) => {
      const given = readOptions(options, THESAURUS_OPTIONS, { owner: 'ft:thesaurus' });
      const thesaurus = new Thesaurus(node, normalizerOf(tokenOptions(call, {})));
      return thesaurus.related(tokenize(term), {
        relationship: given.relationship,
        maxLevel: given.levels,
      });
    },
  ),
];

function normalizerAt(call: Call, given: Sequence, owner: string): Normalizer {
  const options = tokenOptions(call, readOptions(given, TOKEN_OPTIONS, { owner }));
  const normalize = normalizerOf(options);
  return (token) => normalize(inQueryCase(token, options));
}

function normalizeText(text: string, normalize: Normalizer): string {
  let normalized = '';
  let offset = 0;
  forEachToken(text, (start, end) => {
    normalized += text.slice(offset, start) + normalize(text.slice(start, end));
    offset = end;
  });
  return normalized + text.slice(offset);
}

/** How often each token occurs in a database, under its full-text options. */
function countTokens(call: Call, name: string, prefix: string): Map<string, number> {
  const database = openDatabase(call, name);
  const options = databaseMatchOptions(database.options);
  const normalize = normalizerOf(options);
  const counts = new Map<string, number>();
  for (const table of database.tables()) {
    addCounts(
      counts,
      indexForQuery(table, call.dynamic),
      normalize,
      normalizeText(prefix, normalize),
    );
  }
  const source = { dynamic: call.dynamic, baseUri: call.static.baseUri };
  for (const word of loadStopWords(options.stopWords, source)) counts.delete(normalize(word));
  return counts;
}

function addCounts(
  counts: Map<string, number>,
  index: FullTextIndex,
  normalize: Normalizer,
  prefix: string,
): void {
  for (const { postings, locate } of index.layers) {
    const included = includedRows(
      index.table,
      'fulltext',
      postings.rows.map(locate).filter((row) => row >= 0),
    );
    const { keys, ids } = postings.vocabulary.keyedBy(normalize);
    for (let word = firstKeyFrom(keys, prefix); keys.at(word)?.startsWith(prefix); word++) {
      tick();
      const key = keys[word];
      postings.forEachText(postings.positionsOfWord(ids[word]), (row, count) => {
        const current = locate(row);
        if (included[lowerBound(included, current)] === current)
          counts.set(key, (counts.get(key) ?? 0) + count);
      });
    }
  }
}
