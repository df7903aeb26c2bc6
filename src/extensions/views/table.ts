import {
  tick,
  type RowWindow,
  type TablePage,
  type TableRequest,
  type TableRow,
} from '../../interface/index.js';
import { csvLine, type NodeSet, type Scene, type ViewState } from '../results/extension.js';
import type { Field } from './field.js';
import type { Rows } from './records.js';
import { recordsInScope } from './record-catalog.js';
import { isOwnTable, rowsOf } from './result-rows.js';

const CELL_LENGTH = 160;
const RESULT = '$result';
const NO_ROWS: Rows = { length: 0, fields: [], keyOf: () => undefined };

/** The last sorting of some rows, so that scrolling does not sort again. */
const orders = new WeakMap<Rows, { by: string; order: Int32Array }>();

export function tablePage(
  scene: Scene,
  state: ViewState,
  request: TableRequest & RowWindow,
): TablePage {
  const { rows, ...types } = chooseRows(scene, state, request);
  const { start, count, reveal } = request;
  const order = orderOf(rows, request);
  const sought = reveal === 'hits' ? scene.hits : scene.selection;
  const revealed = reveal ? firstMarked(scene, rows, order, sought) : -1;
  return {
    ...types,
    fields: rows.fields.map((field) => field.info),
    total: rows.length,
    start,
    rows: Array.from(order.subarray(start, start + count), (record) =>
      rowOf(scene, rows, record, types.record === RESULT),
    ),
    revealed: revealed < 0 ? undefined : revealed,
  };
}

export function tableCsv(scene: Scene, state: ViewState, request: TableRequest): Blob {
  const { rows } = chooseRows(scene, state, request);
  // Without the byte order mark, Excel reads the file in a legacy encoding.
  const lines = ['\ufeff', csvLine(rows.fields.map(({ info }) => info.label.replace(/^@/, '')))];
  for (const record of orderOf(rows, request)) {
    tick(rows.fields.length);
    lines.push(csvLine(rows.fields.map((field) => field.textOf(record))));
  }
  return new Blob(lines, { type: 'text/csv' });
}

function chooseRows(
  scene: Scene,
  state: ViewState,
  { record }: TableRequest,
): Pick<TablePage, 'records' | 'record'> & { rows: Rows } {
  const { rows = NO_ROWS, ...types } = recordsInScope(scene).choose(record, scene.hits.keys.at(0));
  const result = record === RESULT || isOwnTable(state.result) ? rowsOf(state) : undefined;
  if (!result || (result.fields.length === 0 && record !== RESULT)) return { ...types, rows };
  const records = [{ step: RESULT, label: 'Query result', count: result.length }, ...types.records];
  const showResult = record === undefined || record === RESULT;
  return showResult ? { records, record: RESULT, rows: result } : { ...types, records, rows };
}

function firstMarked(scene: Scene, rows: Rows, order: Int32Array, nodes: NodeSet): number {
  if (nodes.size === 0) return -1;
  return order.findIndex((record) => {
    const key = rows.keyOf(record);
    return key !== undefined && nodes.hasWithin(key, scene.forest.end(key));
  });
}

function rowOf(scene: Scene, rows: Rows, record: number, isResult: boolean): TableRow {
  const key = rows.keyOf(record);
  const cells = rows.fields.map((field) => field.shownTextOf(record).trim().slice(0, CELL_LENGTH));
  if (key === undefined) return { cells, hitCells: [], hit: undefined, selected: undefined };
  // In a result every row is a hit, so marking them would say nothing.
  if (isResult) return { key, cells, hitCells: [], ...scene.marksOf(key), hit: undefined };
  const holdsHit = (field: Field): boolean =>
    field.occurrences.keys
      .slice(...field.rangeOf(record))
      .some(
        (cell) => cell >= 0 && cell !== key && scene.hits.hasWithin(cell, scene.forest.end(cell)),
      );
  const hitCells = rows.fields.flatMap((field, index) => (holdsHit(field) ? index : []));
  return { key, cells, hitCells, ...scene.marksOf(key) };
}

function orderOf(rows: Rows, { sort }: TableRequest): Int32Array {
  const by = JSON.stringify(sort ?? '');
  const known = orders.get(rows);
  if (known?.by === by) return known.order;
  const order = new Int32Array(rows.length).map((_, record) => record);
  const field = rows.fields.find(({ info }) => info.path === sort?.path);
  if (field) order.sort(comparisonOf(field, rows.length, sort?.descending ? -1 : 1));
  orders.set(rows, { by, order });
  return order;
}

/** Records without a value come last in both directions, and ties keep their order. */
function comparisonOf(
  field: Field,
  length: number,
  sign: number,
): (a: number, b: number) => number {
  const values = field.firstValues(length);
  const numbers = field.info.type === 'number' ? Float64Array.from(values, Number) : undefined;
  const collator = new Intl.Collator(undefined, { numeric: true });
  return (left, right) => {
    tick();
    const emptiness = Number(values[left] === '') - Number(values[right] === '');
    const difference = numbers
      ? numbers[left] - numbers[right]
      : collator.compare(values[left], values[right]);
    return emptiness || sign * difference || left - right;
  };
}
