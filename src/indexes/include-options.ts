/**
 * BaseX's options TEXTINCLUDE, ATTRINCLUDE, TOKENINCLUDE and FTINCLUDE. They narrow what the
 * `db:`, `ft:` and `index:` functions see, and have no say in what the optimizer indexes.
 */
import { names, type NodeName } from '../table/names.js';
import type { IndexKind, NodeTable } from '../table/node-table.js';

const OPTION_NAMES = {
  text: 'textinclude',
  attribute: 'attrinclude',
  token: 'tokeninclude',
  fulltext: 'ftinclude',
};
/** `a`, `*`, `*:a`, `Q{uri}a` or `Q{uri}*`. */
const NAME_TEST = /^(?:(\*):|Q\{([^{}]*)\})?([^:{}]+)$/;

/** Those of the text or attribute `rows` that the database's option admits. */
export function includedRows(table: NodeTable, kind: IndexKind, rows: Int32Array): Int32Array {
  const option = table.owner?.options?.[OPTION_NAMES[kind]];
  const tests = option ? String(option).split(',').flatMap(parseNameTest) : [];
  if (tests.length === 0) return rows;
  const isText = kind === 'text' || kind === 'fulltext';
  return rows.filter((row) => {
    const name = names.get(table.name[isText ? table.parent(row) : row]);
    return tests.some((test) => test(name));
  });
}

/** As in BaseX, anything else is ignored. */
function parseNameTest(text: string): ((name: NodeName) => boolean)[] {
  const match = NAME_TEST.exec(text.trim());
  if (!match) return [];
  const [whole, anyUri, uri = '', local] = match;
  if (whole === '*') return [() => true];
  return [
    (name) => (anyUri === '*' || name.uri === uri) && (local === '*' || name.local === local),
  ];
}
