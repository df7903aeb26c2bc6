import {
  csvMethod,
  parserOptionReader,
  type FormatReader,
  type WorkerExtension,
} from '../../interface/index.js';
import { writeCsvFile } from './csv-file.js';
import { CsvMethod } from './csv-method.js';
import { csvModuleFunctions } from './csv-module.js';
import { readCsvOptions } from './csv-options.js';
import { CsvDocumentParser } from './csv-parser.js';
import { looksLikeCsv } from './dialect-sniffer.js';
import { isRowData, writeRows } from './row-method.js';

const csvReader: FormatReader = {
  names: ['csv', 'tsv'],
  recognizes: looksLikeCsv,
  checkOptions: readCsvOptions,
  write: writeCsvFile,
  setUp(given, format) {
    const { header, quotes, backslashes, lax, skipRows, warn, guess = true } = given;
    const separator = given.separator ?? (format === 'tsv' ? 'tab' : undefined);
    const short = { separator, header, quotes, backslashes, lax, 'skip-rows': skipRows };
    const options = readCsvOptions(parserOptionReader(short, given.csv));
    return { parser: new CsvDocumentParser(options, { guess, warn }), encoding: options.encoding };
  },
};

export default {
  name: 'csv',
  functions: csvModuleFunctions,
  formats: [csvReader],
  provides: [
    csvMethod.provide((value, settings, output) => {
      if (isRowData(value, settings)) writeRows(value, settings, output);
      else new CsvMethod(settings, output).write(value);
    }),
  ],
} satisfies WorkerExtension;
