/** `db.search`: ranked search for what a person has typed, which is never read as syntax. */
import {
  collapseWhitespace,
  directoryOf,
  ELEMENT,
  keepsIndex,
  names,
  normalizePath,
  popRows,
  rowStack,
  TEXT,
  tick,
  toWireNode,
  XNode,
  type Control,
  type Database,
  type Host,
  type Pre,
  type SearchRequest,
  type WireHit,
} from '../../interface/index.js';
import { databaseMatchOptions } from './functions/options.js';
import { FullTextIndex, fullTextIndex } from './indexing/full-text-index.js';
import { eitherTerm, prefixTerm, type Term } from './indexing/terms.js';
import { isTokenCharacter, tokenize } from './indexing/tokenizer.js';
import { candidateRows, withAncestors } from './query/candidates.js';
import { densestExcerpt } from './query/excerpts.js';
import { IndexedText, type Haystack } from './query/haystack.js';
import { holds, matchedPositions } from './query/matching.js';
import { normalizerOf, withOptions, type MatchOptions } from './query/options.js';
import type { TextRange } from './query/recorder.js';
import { ScannedText } from './query/scanned-text.js';
import { scorerFor } from './query/scoring.js';
import { combined, NO_MATCH, type Selection } from './query/selection.js';
import { orFuzzy, plainTerm } from './query/words.js';

const DEFAULT_LIMIT = 20;
const DEFAULT_SNIPPET_LENGTH = 160;
const ELLIPSIS = '…';

interface Hit {
  readonly index: FullTextIndex;
  readonly row: Pre;
  readonly score: number;
}

export const searchCalls = {
  search: (host: Host, request: SearchRequest, control: Control): Promise<WireHit[]> =>
    host.read(request, control, (reader) => {
      const database = reader.database(request.database);
      return database ? search(database, request) : [];
    }),
};

function search(database: Database, request: SearchRequest): WireHit[] {
  const { stemming, language, offset = 0, limit = DEFAULT_LIMIT } = request;
  const options = withOptions(databaseMatchOptions(database.options), { stemming, language });
  const selection = selectionOf(request, options);
  if (selection === NO_MATCH) return [];
  const indexes = database
    .tables()
    .map((table) =>
      keepsIndex(table, 'fulltext') ? fullTextIndex(table) : FullTextIndex.build(table),
    );
  const score = scorerFor(selection, indexes);
  const isInPath = pathTest(request.path);
  const hits: Hit[] = [];
  for (const index of indexes) {
    for (const row of candidateElements(index, selection, request.within)) {
      tick();
      const haystack = haystackOf(index, row);
      if (holds(selection, haystack) && isInPath(index, row))
        hits.push({ index, row, score: score(haystack) });
    }
  }
  // The sort is stable, so equal scores stay in document order.
  hits.sort((left, right) => right.score - left.score);
  const { snippetLength = DEFAULT_SNIPPET_LENGTH } = request;
  return hits.slice(offset, offset + limit).map((hit) => describe(hit, selection, snippetLength));
}

function selectionOf(
  { text, mode = 'all', prefix, fuzzy }: SearchRequest,
  options: MatchOptions,
): Selection {
  const tokens = tokenize(text);
  // A space after the last word says that it is complete.
  const isUnfinished = prefix && text !== '' && isTokenCharacter(text, text.length - 1);
  const readings = tokens.map((token, index): Term[] => {
    const exact = plainTerm(token, options);
    const terms = fuzzy ? [exact, orFuzzy(exact, token, options, 0)] : [exact];
    const isLast = index === tokens.length - 1;
    return isUnfinished && isLast
      ? [...terms, prefixTerm(token, normalizerOf(options, false))]
      : terms;
  });
  if (mode === 'phrase' && tokens.length > 0) {
    return { kind: 'phrase', terms: readings.map((terms) => terms.reduce(eitherTerm)) };
  }
  // Each reading adds to the score, so the very word ranks above its completions and near misses.
  const words = readings.map((terms) =>
    combined(
      'ftor',
      terms.map((term) => ({ kind: 'phrase', terms: [term] })),
    ),
  );
  return combined(mode === 'any' ? 'ftor' : 'ftand', words);
}

function pathTest(path: string | undefined): (index: FullTextIndex, row: Pre) => boolean {
  const wanted = normalizePath(path ?? '');
  if (wanted === '') return () => true;
  return (index, row) => {
    const own = pathOf(index, row);
    return own === wanted || own.startsWith(directoryOf(wanted));
  };
}

function pathOf({ table }: FullTextIndex, row: Pre): string {
  return table.owner?.pathOf(table.root(row)) ?? '';
}

/** The elements named `within`, or else the paragraphs and fields, that may match. */
function candidateElements(
  index: FullTextIndex,
  selection: Selection,
  within: string | undefined,
): Int32Array {
  const { table, flow } = index;
  const rows = candidateRows(selection, index, index.inlineJoints) ?? new Int32Array(0);
  if (within !== undefined) {
    return withAncestors(table, rows, (row) => {
      const { kind, local, lexical } = names.get(table.name[row]);
      return kind === ELEMENT && (local === within || lexical === within);
    });
  }
  const mark = rowStack.top;
  let previous = -1;
  for (const row of rows) {
    const element = table.kind[row] === TEXT ? table.parent(row) : row;
    if (element === previous) continue;
    previous = element;
    if (table.kind[element] === ELEMENT && flow.isMixed(element))
      rowStack.push(flow.blockOf(element));
  }
  rowStack.orderFrom(mark);
  return popRows(mark);
}

/** Unlike in `contains text`, a word never runs from one field into the next. */
function haystackOf(index: FullTextIndex, row: Pre): Haystack {
  const hasJoint = index.inlineJoints.within(row, index.table.end(row));
  const range = hasJoint ? undefined : index.rangeOf(row);
  return range ? new IndexedText(range) : textOf(index, row);
}

function textOf({ table, flow }: FullTextIndex, row: Pre): ScannedText {
  return ScannedText.ofNode(new XNode(table, row), { separating: flow });
}

function describe({ index, row, score }: Hit, selection: Selection, length: number): WireHit {
  const text = collapseWhitespace(textOf(index, row).text);
  const scanned = new ScannedText(text);
  const { starts, ends } = scanned.tokens;
  const marks = matchedPositions(selection, scanned).map((at): TextRange => [starts[at], ends[at]]);
  const [from, to] = densestExcerpt(text, marks, length);
  const opening = from > 0 ? ELLIPSIS : '';
  const shift = opening.length - from;
  return {
    path: pathOf(index, row),
    node: toWireNode(new XNode(index.table, row)),
    score,
    snippet: opening + text.slice(from, to) + (to < text.length ? ELLIPSIS : ''),
    matches: marks
      .filter(([start, end]) => start >= from && end <= to)
      .map(([start, end]) => ({ start: start + shift, end: end + shift })),
  };
}
