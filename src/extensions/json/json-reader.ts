import {
  parserOptionReader,
  readJsonOptions,
  resolveLimits,
  type FormatReader,
} from '../../interface/index.js';
import { jsonDocumentParser } from './document-parser.js';

export const jsonReader: FormatReader = {
  names: ['json', 'jsonl', 'jsonml'],
  checkOptions: readJsonOptions,
  setUp(given, format) {
    const { lax, liberal, merge, strings, escape, duplicates, warn } = given;
    const lines = format === 'jsonl' || given.lines;
    const jsonml = format === 'jsonml';
    const short = { lax, liberal, merge, strings, escape, duplicates, lines, jsonml };
    const options = readJsonOptions(parserOptionReader(short, given.json));
    const fallback = (sequence: string): string => {
      warn(
        `XML cannot hold ${sequence}, so it was replaced with U+FFFD. The option escape keeps it.`,
      );
      return '\ufffd';
    };
    const parser = jsonDocumentParser({ ...options, fallback }, resolveLimits(given.limits));
    return { parser, encoding: options.encoding };
  },
};
