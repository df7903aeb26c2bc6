/** What to draw of some rows, where the user has not said. */
import type { ChartKind, ChartRequest } from '../../interface/index.js';
import { isTemporal, type Field, type Rows } from '../views/extension.js';

const MAX_SERIES = 6;
/** More rows than this read better as a line than as bars. */
const FEW_ROWS = 40;

export interface Choices {
  readonly kind: ChartKind;
  /** Absent for the position of the row. */
  readonly x?: Field;
  readonly y: readonly Field[];
}

const isNumeric = ({ info }: Field): boolean => info.type === 'number';

const isCaption = (field: Field): boolean =>
  !isNumeric(field) && /^@?(name|title|label)$/i.test(field.info.label);

function isYears(field: Field): boolean {
  const isYear = (value: string): boolean => /^(1[5-9]|2[01])\d\d$/.test(value);
  return field.occurrences.values.every(isYear);
}

export function choose(rows: Rows, request: ChartRequest): Choices {
  const fields = rows.fields.filter(({ occurrences }) => occurrences.values.length > 0);
  const named = (path?: string): Field | undefined => fields.find(({ info }) => info.path === path);
  const numbers = fields.filter(isNumeric);
  const time = fields.find(isTemporal) ?? (numbers.length > 1 ? numbers.find(isYears) : undefined);
  const likeliest =
    time ??
    fields.find(isCaption) ??
    fields.find((field) => !isNumeric(field)) ??
    (numbers.length > 1 ? numbers[0] : undefined);
  const x = request.x === '' ? undefined : (named(request.x) ?? likeliest);

  const wanted = request.y?.flatMap((path) => named(path) ?? []).filter(isNumeric);
  const fits = wanted && (wanted.length > 0 || request.y?.length === 0);
  const y = fits ? wanted.slice(0, MAX_SERIES) : numbers.filter((each) => each !== x).slice(0, 1);

  const likeliestKind = (): ChartKind => {
    if (!x) return rows.length > FEW_ROWS ? 'line' : 'bars';
    if (x === time) return 'line';
    return isNumeric(x) && y.length > 0 ? 'points' : 'bars';
  };
  return { kind: request.kind ?? likeliestKind(), x, y };
}
