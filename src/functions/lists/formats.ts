import type { Builtin } from '../../xquery/plan/builtin.js';
import { csvModuleFunctions } from '../../extensions/csv/csv-module.js';
import { jsonFunctions } from '../fn/json.js';
import { parseXmlFunctions } from '../fn/parse-xml.js';
import { serializeFunctions } from '../fn/serialize.js';
import { htmlModuleFunctions } from '../../extensions/html/html-module.js';
import { jsonModuleFunctions } from '../../extensions/json/json-module.js';

/** Built-ins that parse and serialize. */
export const formatsBuiltins: Builtin[] = [
  ...parseXmlFunctions,
  ...serializeFunctions,
  ...jsonFunctions,
  ...jsonModuleFunctions,
  ...csvModuleFunctions,
  ...htmlModuleFunctions,
];
