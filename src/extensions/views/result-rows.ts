/** Any result as the rows of a table. */
import {
  DOCUMENT,
  ELEMENT,
  firstItem,
  FunctionItem,
  isNumeric,
  lengthOf,
  serialize,
  stringValueOf,
  tick,
  toArray,
  XArray,
  XMap,
  XNode,
  XyliteError,
  type Item,
  type Sequence,
} from '../../interface/index.js';
import { Forest, isProse, type KeptResult, type ViewState } from '../results/extension.js';
import { Field, type Occurrences } from './field.js';
import { Records, type Rows } from './records.js';

const MAX_FIELDS = 48;
const MAX_ROWS = 1_000_000;

const keptRows = new WeakMap<KeptResult, Rows>();

/** Whether a result has a structure that the database's own tables do not show. */
export function isOwnTable(result: KeptResult | undefined): boolean {
  if (!result || result.length > MAX_ROWS) return false;
  const first = firstItem(result.evaluation.value);
  return isCollection(first) || (isTree(first) && !first.table.owner);
}

export function rowsOf(state: ViewState): Rows {
  const { result } = state;
  if (!result) return { length: 0, fields: [], keyOf: () => undefined };
  const rows = keptRows.get(result) ?? tabulate(result.evaluation.value, state);
  keptRows.set(result, rows);
  return rows;
}

const isCollection = (value: Sequence): value is XMap | XArray =>
  value instanceof XMap || value instanceof XArray;

const isTree = (value: Sequence): value is XNode =>
  value instanceof XNode && (value.kind === ELEMENT || value.kind === DOCUMENT);

function tabulate(value: Sequence, state: ViewState): Rows {
  if (lengthOf(value) > MAX_ROWS) {
    throw new XyliteError('xylite:limit', 'A table or a chart takes at most a million items.');
  }
  const { values, keys } = unpacked(lengthOf(value) === 1 ? firstItem(value) : value);
  const keyOf = (record: number): number | undefined => {
    const node = values[record];
    const key = node instanceof XNode ? state.scene.forest.keyOf(node.table, node.pre) : -1;
    return key < 0 ? undefined : key;
  };
  const forest = !keys && values.every(isTree) ? new Forest(values.map(elementOf)) : undefined;
  const ofElements = forest ? new Records(forest, forest.roots).fields : [];
  // In rows such as HTML's, all cells have one name and differ only by their positions.
  const hasCells = ofElements.some(({ repeats }) => repeats) && values.every(isRowOfCells);
  const plain = (): Field[] =>
    fieldsOf(hasCells ? values.map((row) => new XArray(elementsIn(row as XNode))) : values, keys);
  const fields = ofElements.length > 0 && !hasCells ? ofElements : plain();
  return { length: values.length, fields, keyOf };
}

/** A single item is mostly a wrapper, whose members, entries or children are the rows. */
function unpacked(value: Sequence): { values: readonly Sequence[]; keys?: string[] } {
  if (value instanceof XArray) return { values: value.members() };
  if (isTree(value)) return { values: repeatedBelow(value) };
  if (!(value instanceof XMap)) return { values: toArray(value) };
  const [keys, values]: [string[], Sequence[]] = [[], []];
  value.forEach((each, key) => {
    keys.push(stringValueOf(key));
    values.push(each);
  });
  const collections = values.filter(isCollection);
  const [only] = collections;
  const wrapsRecords = only instanceof XArray && only.length > 0 && isCollection(only.at(0));
  if (collections.length === 1 && wrapsRecords) return unpacked(only);
  const isNumber = (each: Sequence): boolean => lengthOf(each) === 1 && isNumeric(toArray(each)[0]);
  const isAlike = collections.length === values.length || values.every(isNumber);
  return isAlike && keys.length > 1 ? { values, keys } : { values: [value] };
}

const elementsIn = (node: XNode): XNode[] => node.children().filter(({ kind }) => kind === ELEMENT);

const elementOf = (node: XNode): XNode =>
  node.kind === DOCUMENT ? (elementsIn(node).at(0) ?? node) : node;

function isRowOfCells(row: Sequence): boolean {
  if (!isTree(row)) return false;
  const isBare = row.table.firstChild(row.pre) === row.pre + 1;
  const names = new Set(elementsIn(row).map(({ name }) => name.lexical));
  return row.name.local === 'tr' || (isBare && !row.table.owner && names.size === 1);
}

/** The first run of like elements on the way down through the largest parts; else the node. */
function repeatedBelow(root: XNode): XNode[] {
  const sizeOf = (nodes: XNode[]): number =>
    nodes.reduce((total, { table, pre }) => total + table.size[pre], 0);
  for (let node = root; !isProse(node.table, node.pre);) {
    const byName = new Map<string, XNode[]>();
    for (const child of elementsIn(node)) {
      tick();
      const alike = byName.get(child.name.lexical) ?? [];
      alike.push(child);
      byName.set(child.name.lexical, alike);
    }
    const [largest = []] = [...byName.values()].sort((a, b) => sizeOf(b) - sizeOf(a));
    if (largest.length > 1) return largest;
    if (largest.length === 0) break;
    [node] = largest;
  }
  return [root];
}

/** A map's keys and an array's positions are columns. All else goes into one. */
function fieldsOf(values: readonly Sequence[], keys: string[] | undefined): Field[] {
  const columns = new Map<string, Occurrences>();
  const add = (record: number, name: string, value: Sequence): void => {
    if (!columns.has(name) && columns.size < MAX_FIELDS) {
      columns.set(name, { records: [], keys: [], values: [] });
    }
    const column = columns.get(name);
    for (const item of toArray(value)) {
      tick();
      column?.records.push(record);
      column?.keys.push(-1);
      column?.values.push(textOf(item));
    }
  };
  values.forEach((value, record) => {
    if (keys) add(record, 'key', keys[record]);
    if (value instanceof XMap) value.forEach((each, key) => add(record, stringValueOf(key), each));
    else if (value instanceof XArray) {
      value.members().forEach((member, index) => add(record, String(index + 1), member));
    } else add(record, 'value', value);
  });
  return [...columns].map(([name, column]) => new Field(name, name, column));
}

function textOf(item: Item): string {
  return item instanceof FunctionItem ? serialize(item) : stringValueOf(item);
}
