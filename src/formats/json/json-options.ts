import type { OptionReader } from '../options/option-reader.js';

const FORMATS = ['direct', 'attributes', 'jsonml', 'basic', 'xquery'] as const;
const DUPLICATES = ['reject', 'use-first', 'use-last', 'retain'] as const;

/** BaseX's options for parsing and serializing JSON, and `lines` for JSON Lines. */
export interface JsonOptions {
  readonly format?: (typeof FORMATS)[number];
  /** Allows keys without quotes, trailing commas, comments, and control characters in strings. */
  readonly liberal?: boolean;
  readonly lax?: boolean;
  readonly merge?: boolean;
  readonly strings?: boolean;
  readonly escape?: boolean;
  readonly duplicates?: (typeof DUPLICATES)[number];
  /** Gives the replacement for an escape sequence whose character XML cannot hold. */
  readonly fallback?: (escape: string) => string;
  readonly lines?: boolean;
  readonly indent?: boolean;
  readonly encoding?: string;
}

export function readJsonOptions(reader: OptionReader): JsonOptions {
  // BaseX 12 has other names for two formats.
  const given = reader.choice('format', [...FORMATS, 'w3', 'w3-xml']);
  const format = given === 'w3' ? 'xquery' : given === 'w3-xml' ? 'basic' : given;
  const options = {
    format: reader.flag('jsonml') ? 'jsonml' : format,
    liberal: reader.flag('liberal'),
    lax: reader.flag('lax'),
    merge: reader.flag('merge'),
    strings: reader.flag('strings'),
    escape: reader.flag('escape'),
    duplicates: reader.choice('duplicates', DUPLICATES),
    lines: reader.flag('lines'),
    indent: reader.flag('indent'),
    encoding: reader.text('encoding'),
  } as const;
  reader.rejectOthers('JSON');
  return options;
}
