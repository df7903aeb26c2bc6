/** The reports of `INFO INDEX`, laid out as BaseX's are. */
import {
  ATTRIBUTE,
  countEntries,
  DOCUMENT,
  ELEMENT,
  formatDouble,
  isLeaf,
  KIND_NAMES,
  names,
  pathSummary,
  type NameStatistics,
  type NodeKind,
  type NodeTable,
  type Path,
  type ValueIndexKind,
} from '../../interface/index.js';

export type IndexReport = 'elemname' | 'attrname' | 'path' | ValueIndexKind;

const TITLES = { text: 'Text Index', attribute: 'Attribute Index', token: 'Token Index' };
const MOST_FREQUENT = 30;
const LONGEST_KEY = 96;
/** Deeper paths are indented no further, which keeps the report's size linear. */
const DEEPEST_INDENT = 100;

/** One section, without a final newline. */
export function indexInfo(tables: readonly NodeTable[], report: IndexReport): string {
  switch (report) {
    case 'elemname':
      return nameInfo('Elements', tables, ELEMENT);
    case 'attrname':
      return nameInfo('Attributes', tables, ATTRIBUTE);
    case 'path':
      return pathInfo(tables);
    default:
      return valueInfo(tables, report);
  }
}

function nameInfo(title: string, tables: readonly NodeTable[], kind: NodeKind): string {
  const entries = Array.from(pathSummary(tables).byName(kind), ([key, statistics]) => ({
    key,
    count: statistics.count,
    detail: describe(statistics),
  }));
  return entryList(title, entries);
}

function valueInfo(tables: readonly NodeTable[], kind: ValueIndexKind): string {
  if (tables.some(({ owner }) => owner?.droppedIndexes?.has(kind))) {
    return `${TITLES[kind]}\n- Not available`;
  }
  const entries = Array.from(countEntries(tables, kind), ([key, count]) => ({ key, count }));
  return entryList(TITLES[kind], entries);
}

function entryList(
  title: string,
  entries: { key: string; count: number; detail?: string }[],
): string {
  const shown = entries
    .sort((left, right) => right.count - left.count)
    .slice(0, MOST_FREQUENT)
    .map((entry) => ({ ...entry, key: shortened(entry.key) }));
  const width = Math.max(0, ...shown.map(({ key }) => key.length));
  const lines = shown.map(
    ({ key, count, detail }) => `  ${key.padEnd(width)}  ${detail ?? `${count}x`}`,
  );
  return [title, '- Structure: Hash', `- Entries: ${entries.length}`, ...lines].join('\n');
}

function shortened(key: string): string {
  const characters = Array.from(key.slice(0, 2 * LONGEST_KEY + 2).replace(/[\t\r\n]/g, ' '));
  return characters.slice(0, LONGEST_KEY).join('') + (characters.length > LONGEST_KEY ? '…' : '');
}

function pathInfo(tables: readonly NodeTable[]): string {
  const lines = ['Path Index'];
  for (const { path, depth } of pathSummary(tables).walk()) {
    const detail = describe({ ...path, isLeaf: depth > 0 && isLeaf(path) });
    lines.push(`${'  '.repeat(Math.min(depth, DEEPEST_INDENT))}${stepOf(path)}: ${detail}`);
  }
  return lines.join('\n');
}

function stepOf({ kind, name }: Path): string {
  if (kind === DOCUMENT) return 'doc()';
  const { lexical } = names.get(name);
  if (kind === ELEMENT) return lexical;
  return kind === ATTRIBUTE ? `@${lexical}` : `${KIND_NAMES[kind]}(${lexical})`;
}

function describe({ count, values, isLeaf }: NameStatistics): string {
  const parts = [`${count}x`];
  if (values.count > 0) {
    const distinct = values.categories?.size;
    const type = values.isNumeric ? values.type : 'string';
    const range = values.isNumeric
      ? ` [${formatDouble(values.min)}, ${formatDouble(values.max)}]`
      : '';
    if (distinct === undefined) parts.push(`${type}s${range}`);
    else parts.push(distinct === 1 ? `${type}${range}` : `${distinct} distinct ${type}s${range}`);
  }
  if (isLeaf) parts.push('leaf');
  return parts.join(', ');
}
