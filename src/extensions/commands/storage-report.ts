/** The reports of `INFO STORAGE` and `INSPECT`. */
import {
  ATTRIBUTE,
  DOCUMENT,
  ELEMENT,
  names,
  nodeId,
  PROCESSING_INSTRUCTION,
  tick,
  type Database,
  type Pre,
  type Segment,
} from '../../interface/index.js';
import { textTable, type Cell } from './text-table.js';

const HEADER = ['PRE', 'DIS', 'SIZ', 'ATS', 'ID', 'NS', 'KIND', 'CONTENT'];
const KINDS = ['DOC', 'ELEM', 'ATTR', 'TEXT', 'COMM', 'PI'];
const LONGEST_CONTENT = 64;

/** The rows from `start` to `end`, counted through all tables, in BaseX's columns. */
export function storageReport(database: Database, start: number, end: number): string {
  const rows: Cell[][] = [];
  const uris = [''];
  let offset = 0;
  for (const segment of database.segments) {
    const { table } = segment;
    for (let pre = Math.max(start - offset, 0); pre < table.length && offset + pre <= end; pre++) {
      tick();
      const { uri } = names.get(table.name[pre]);
      if (!uris.includes(uri)) uris.push(uri);
      const declares = table.namespaces.get(pre)?.length ? '+' : '';
      rows.push([
        offset + pre,
        table.parentDistance[pre] || offset + pre + 1,
        table.size[pre],
        table.firstChild(pre) - pre,
        nodeId(table, pre),
        `${declares}${uris.indexOf(uri)}`.padStart(2),
        KINDS[table.kind[pre]],
        contentOf(segment, pre).replace(/[\r\n]/g, ' '),
      ]);
    }
    offset += table.length;
  }
  return textTable(HEADER, rows, true);
}

function contentOf(segment: Segment, pre: Pre): string {
  const { table } = segment;
  const { lexical } = names.get(table.name[pre]);
  const whole = table.value(pre);
  const value =
    whole.length > LONGEST_CONTENT ? `${whole.slice(0, LONGEST_CONTENT - 3)}...` : whole;
  switch (table.kind[pre]) {
    case DOCUMENT:
      return segment.pathOf(pre);
    case ATTRIBUTE:
      return `${lexical}="${value}"`;
    case PROCESSING_INSTRUCTION:
      return `${lexical} ${value}`;
    default:
      return lexical + value;
  }
}

export function inspectionReport(database: Database): string {
  let [nodes, kinds, parents, nesting] = [0, 0, 0, 0];
  for (const { table } of database.segments) {
    nodes += table.length;
    const open: Pre[] = [];
    for (let pre = 0; pre < table.length; pre++) {
      tick();
      while (open.length > 0 && table.end(open[open.length - 1]) <= pre) open.pop();
      const [kind, parent] = [table.kind[pre], open.at(-1) ?? -1];
      if (kind !== names.get(table.name[pre]).kind || (kind === DOCUMENT) !== parent < 0) kinds++;
      if (table.parent(pre) !== parent) parents++;
      const limit = parent < 0 ? table.length : table.end(parent);
      if (table.end(pre) > (kind > ELEMENT ? pre + 1 : limit) || table.size[pre] < 1) nesting++;
      open.push(pre);
    }
  }
  return [
    `Checking main table (${nodes} nodes):`,
    `- ${kinds} invalid node kinds`,
    `- ${parents} invalid parent references`,
    `- ${nesting} wrong parent/descendant relationships`,
    kinds + parents + nesting === 0
      ? 'No inconsistencies found.'
      : 'Warning: Database is inconsistent.',
    '',
  ].join('\n');
}
