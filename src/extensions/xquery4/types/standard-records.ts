/** The records that the standard functions take and give, which queries know as `fn:NAME`. */
import {
  one,
  optional,
  readType,
  XMap,
  type Sequence,
  type SequenceType,
} from '../../../interface/index.js';
import { coerce, coercingThroughout } from './coercion.js';
import { enumeration, RecordType, type Field } from './refinements.js';

type FieldTypes = Readonly<Record<string, string | SequenceType>>;

const byName = new Map<string, RecordType>();

function record(name: string, types: () => FieldTypes): RecordType {
  const readFields = (): Field[] =>
    Object.entries(types()).map(([field, type]) => ({
      name: field,
      type: coercingThroughout(typeof type === 'string' ? readType(type) : type),
    }));
  const type = new RecordType(readFields, `fn:${name}`);
  byName.set(name, type);
  return type;
}

export function standardRecord(local: string): RecordType | undefined {
  return byName.get(local);
}

/** The record for a map or for the values of its fields, which are coerced. */
export function asRecord(type: RecordType, given: XMap | readonly Sequence[], role: string): XMap {
  const map =
    given instanceof XMap
      ? given
      : XMap.ofDistinct((type.fields ?? []).flatMap(({ name }, index) => [name, given[index]]));
  return coerce(map, one(type.item), role) as XMap;
}

export const DATE_TIME_RECORD = record('dateTime-record', () => ({
  year: 'xs:integer?',
  month: 'xs:integer?',
  day: 'xs:integer?',
  hours: 'xs:integer?',
  minutes: 'xs:integer?',
  seconds: 'xs:decimal?',
  timezone: 'xs:dayTimeDuration?',
}));

export const DIVISION_RECORD = record('division-record', () => ({
  quotient: 'xs:decimal',
  remainder: 'xs:decimal',
}));

const sortKeyFields = (): FieldTypes => ({
  key: '(function(item()*) as xs:anyAtomicType*)?',
  collation: 'xs:string?',
  order: optional(enumeration(['ascending', 'descending'])),
});

export const SORT_KEY_RECORD = record('sort-key-record', sortKeyFields);
export const ARRAY_SORT_KEY_RECORD = record('array-sort-key-record', sortKeyFields);

export const MEMBER_RECORD = record('array-member-record', () => ({ value: 'item()*' }));

export const ELEMENT_PLAN_RECORD = record('element-conversion-plan-record', () => ({
  layout: 'xs:string',
  child: 'xs:string?',
  type: 'xs:string?',
}));

export const ATTRIBUTE_PLAN_RECORD = record('attribute-conversion-plan-record', () => ({
  type: 'xs:string',
}));

export const GROUP_RECORD = record('captured-group-record', () => ({
  value: 'xs:string',
  position: 'xs:integer',
  nr: 'xs:integer',
  name: 'xs:string?',
}));

export const SEGMENT_RECORD = record('matching-segment-record', () => ({
  substring: 'xs:string',
  position: 'xs:integer',
  groups: 'map(*)',
}));

export const REGEX_RECORD = record('compiled-regex-record', () => ({
  pattern: 'xs:string',
  flags: 'xs:string',
  matches: 'function(*)',
  tokenize: 'function(*)',
  replace: 'function(*)',
  'analyze-string': 'function(*)',
  'matching-segments': 'function(*)',
}));

export const CSV_RECORD = record('parsed-csv-structure-record', () => ({
  columns: 'xs:string*',
  'column-index': 'map(xs:string, xs:integer)?',
  rows: 'array(xs:string)*',
  get: 'function(*)',
}));

export const URI_RECORD = record('uri-structure-record', () => ({
  uri: 'xs:string?',
  scheme: 'xs:string?',
  absolute: 'xs:boolean?',
  hierarchical: 'xs:boolean?',
  authority: 'xs:string?',
  userinfo: 'xs:string?',
  host: 'xs:string?',
  port: 'xs:integer?',
  path: 'xs:string?',
  query: 'xs:string?',
  fragment: 'xs:string?',
  'path-segments': 'xs:string*',
  'query-parameters': 'map(xs:string, xs:string*)?',
  filepath: 'xs:string?',
}));

export const LOCATION_RECORD = record('location-record', () => ({
  'system-id': 'xs:anyURI?',
  'public-id': 'xs:string?',
  'line-number': 'xs:integer?',
  'column-number': 'xs:integer?',
}));
