import {
  ANY_PARENT,
  atomize,
  concatenate,
  contextual,
  includedRows,
  keepsIndex,
  nodesAt,
  openDatabase,
  readOptions,
  selectRows,
  TEXT_NAME,
  tick,
  XNode,
  type Builtin,
  type Call,
  type NodeTable,
  type Sequence,
} from '../../../interface/index.js';
import { containsText } from '../query/compile.js';
import { recording } from '../query/recorder.js';
import { Search } from '../query/search.js';
import { isAnyOfWords } from '../query/selection.js';
import {
  databaseMatchOptions,
  SEARCH_OPTIONS,
  selectionOf,
  TOKEN_OPTIONS,
  tokenOptions,
} from './options.js';

const CONTAINS_OPTIONS = { ...SEARCH_OPTIONS, ...TOKEN_OPTIONS };

// Both note their matches for `ft:mark` and scores, which is an effect that must stay in place.
export const searchFunctions: Builtin[] = [
  contextual(
    'ft:search($db as xs:string, $terms as item()*, $options? as item()?) as text()*',
    (call, name, terms, options) => {
      const database = openDatabase(call, name);
      const given = readOptions(options, SEARCH_OPTIONS, { owner: 'ft:search' });
      const matchOptions = databaseMatchOptions(database.options);
      const selection = selectionOf(call, atomize(terms).map(String), matchOptions, given);
      const tables = database.tables();
      const search = new Search(selection, call.dynamic, tables);
      return tables.reduce<Sequence>(
        (hits, table) => concatenate(hits, searchTable(call, search, table)),
        undefined,
      );
    },
    { nondeterministic: true, permission: 'read', aliases: ['db:fulltext'] },
  ),
  contextual(
    'ft:contains($input as item()*, $terms as item()*, $options? as item()?) as xs:boolean',
    (call, input, terms, options) => {
      const given = readOptions(options, CONTAINS_OPTIONS, { owner: 'ft:contains' });
      const selection = selectionOf(
        call,
        atomize(terms).map(String),
        tokenOptions(call, given),
        given,
      );
      return containsText(input, new Search(selection, call.dynamic), call.dynamic.get(recording));
    },
    { nondeterministic: true },
  ),
];

function searchTable(call: Call, search: Search, table: NodeTable): Sequence {
  const indexed = keepsIndex(table, 'fulltext') ? search.candidateTexts(table) : undefined;
  if (indexed) call.runtime.noteIndex('full-text index');
  const texts = indexed ?? selectRows(table, { name: TEXT_NAME, parent: ANY_PARENT });
  const included = includedRows(table, 'fulltext', texts);
  const matches = (row: number): boolean => {
    tick();
    return search.matches(new XNode(table, row));
  };
  const rows = indexed && isAnyOfWords(search.selection) ? included : included.filter(matches);
  if (rows.length > 0) call.dynamic.get(recording).noteHits(search, table, rows);
  return nodesAt(table, rows);
}
