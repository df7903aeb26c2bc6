import {
  parserOptionReader,
  readJsonOptions,
  resolveLimits,
  type FormatReader,
} from '../../interface/index.js';
import { jsonDocumentParser } from './document-parser.js';
import { writeJsonFile } from './json-file.js';
import { jsonLayout } from './json-layout.js';

export const jsonReader: FormatReader = {
  names: ['json', 'jsonl', 'jsonml'],
  fileEndings: ['.jsonc'],
  checkOptions: readJsonOptions,
  write: writeJsonFile,
  setUp(given, format) {
    const { lax, merge, strings, escape, duplicates, warn } = given;
    const isJsonc = [given.path, given.sourceName].some((name) => /\.jsonc$/i.test(name ?? ''));
    const liberal = given.liberal ?? (isJsonc || undefined);
    if (liberal !== given.liberal) {
      warn("Read as liberal JSON, without its comments. The option format 'binary' keeps them.");
    }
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
    parser.layout = (head) => jsonLayout(head, options);
    return { parser, encoding: options.encoding };
  },
};
