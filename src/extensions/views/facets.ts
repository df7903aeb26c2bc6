import type { Facet, Facets, RecordChoice } from '../../interface/index.js';
import type { Scene } from '../results/extension.js';
import type { Field } from './field.js';
import { allRecords } from './record-catalog.js';

const MAX_STOPS = 100;

/** Facets ignore the filter, because the query that they write runs on the whole database. */
export function facetsOf(scene: Scene, { record }: RecordChoice): Facets {
  const { rows, ...types } = allRecords(scene).choose(record);
  return { ...types, facets: rows?.fields.map(facetOf) ?? [] };
}

function facetOf(field: Field): Facet {
  const { info, repeats, hasBlanks } = field;
  const facet = { ...info, repeats, hasBlanks };
  if (info.type === 'number') return { ...facet, stops: stopsOf(field) };
  if (info.type === 'text') return facet;
  const categories = [...field.counts]
    .map(([value, count]) => ({ value, count }))
    .sort((left, right) => left.value.localeCompare(right.value));
  return { ...facet, categories };
}

/** Values that occur, evenly spread by rank, so that each step of a slider changes the result. */
function stopsOf(field: Field): number[] {
  const present = field.occurrences.values.filter((value) => value.trim() !== '');
  const sorted = Float64Array.from(present, Number).sort();
  const distinct = sorted.filter((number, index) => number !== sorted[index - 1]);
  if (distinct.length <= MAX_STOPS) return [...distinct];
  const stride = (distinct.length - 1) / (MAX_STOPS - 1);
  return Array.from({ length: MAX_STOPS }, (_, stop) => distinct[Math.round(stop * stride)]);
}
