/** How a plain file becomes a resource again, of the type that it had on the device that wrote it. */
import type { ContentOptions, ResourceSnapshot } from '../../client/api.js';
import { concatBytes, encode } from '../common/bytes.js';

export type Format = ContentOptions['format'];

/** Devices rely on reading a name alike, so this list never changes. */
const BY_ENDING: readonly (readonly [Format, RegExp])[] = [
  ['xml', /\.(xml|xsd|xslt?|xhtml|svg|rss|atom|kml|gpx|rdf|wsdl|opf|ncx|rels|xlf|xliff|tei)$/i],
  ['json', /\.(json|geojson|topojson|jsonld|har|ipynb|webmanifest)$/i],
  ['jsonl', /\.(jsonl|ndjson)$/i],
  ['csv', /\.csv$/i],
  ['tsv', /\.(tsv|tab)$/i],
  ['html', /\.html?$/i],
  ['text', /\.(txt|text|log)$/i],
  ['binary', /\.(md|markdown|[cm]?[jt]sx?|css|vue|svelte|php|jsp|aspx?|xq\w*|dtd|ent|mod|bin)$/i],
];

/** Nothing else that a remote says is passed to a parser: it could lift limits, for one. */
const TRUSTED_OPTIONS = [
  'format',
  'encoding',
  'mediaType',
  'fragment',
  'csv',
  'json',
  'html',
  'text',
];

/** A value's file says what it is, since its name does not. */
const VALUE_START = 'xylite-value 1\n';

export function fileBytes({ bytes, options }: ResourceSnapshot): Uint8Array {
  return options.format === 'value' ? concatBytes(encode(VALUE_START), bytes) : bytes;
}

/** The inverse of `fileBytes`. */
export function resourceBytes(bytes: Uint8Array, { format }: ContentOptions): Uint8Array {
  return format === 'value' ? bytes.subarray(VALUE_START.length) : bytes;
}

/** The ways to read a file of which nothing else is known, the likeliest first. */
function guesses(path: string, bytes: Uint8Array): ContentOptions[] {
  const start = String.fromCharCode(...bytes.subarray(0, 64));
  if (start.startsWith(VALUE_START)) return [{ format: 'value' }, { format: 'binary' }];
  const format = BY_ENDING.find(([, ending]) => ending.test(path))?.[0];
  if (format === 'xml' || format === 'binary') return [{ format }];
  if (format === 'html') return [{ format: 'auto' }];
  if (format) return [{ format }, { format: 'auto' }];
  const isMarkup = /^(\xef\xbb\xbf)?\s*</.test(start);
  return isMarkup ? [{ format: 'xml' }, { format: 'binary' }] : [{ format: 'binary' }];
}

/** The ways to read a remote file, to be tried in turn. */
export function readings(path: string, bytes: Uint8Array, told?: ContentOptions): ContentOptions[] {
  if (!told?.format) return guesses(path, bytes);
  const trusted = Object.entries(told).filter(([name]) => TRUSTED_OPTIONS.includes(name));
  return [Object.fromEntries(trusted), ...guesses(path, bytes)];
}

/** Whether another device would read the file rightly without being told how. */
export function isUsual(path: string, bytes: Uint8Array, options: ContentOptions): boolean {
  const { format, json = {}, ...others } = options;
  const isDefault = (value: unknown): boolean => !value || value === 'direct';
  const areDefaults = [...Object.values(others), ...Object.values(json)].every(isDefault);
  return areDefaults && guesses(path, bytes)[0].format === format;
}
