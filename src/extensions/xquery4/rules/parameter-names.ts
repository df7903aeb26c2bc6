/** The drafts' names for the parameters of functions that are older than they are. */
import type { LibraryFunction, Parameter } from '../../../interface/index.js';

/** For each list of names, the functions that have it. Later parameters keep their own names. */
const RENAMED: Readonly<Record<string, string>> = {
  value: `analyze-string bin:length bin:not collation-key contains-token encode-for-uri escape-html-uri iri-to-uri
    json-to-xml matches namespace-uri-for-prefix parse-json replace resolve-QName string substring tokenize`,
  'value substring': 'contains ends-with starts-with substring-after substring-before',
  'value replace with': 'translate',
  'value picture language': 'format-integer',
  'value picture options': 'format-number',
  'value1 value2': 'codepoint-equal compare bin:and bin:or bin:xor',
  values: 'avg concat max min sum bin:from-octets bin:join',
  input: 'reverse subsequence unordered',
  'input label': 'trace',
  'input options': 'serialize',
  'input positions': 'remove',
  'input target': 'index-of',
  'input position insert': 'insert-before',
  'input action': 'for-each',
  'input predicate': 'filter',
  'input init action': 'fold-left fold-right',
  'input1 input2 action': 'for-each-pair',
  'input1 input2 options': 'deep-equal',
  'array member': 'array:append',
  'array predicate': 'array:filter',
  'array init action': 'array:fold-left array:fold-right',
  'array1 array2 action': 'array:for-each-pair',
  'function arguments': 'apply function-arity function-name',
  'code description value': 'error',
  'date time': 'dateTime',
  'uri qname': 'QName',
  'href base': 'resolve-uri',
  language: 'lang',
  node: 'xml-to-json',
  radians: 'math:cos math:sin math:tan',
  'source options': `collection doc doc-available json-doc unparsed-text unparsed-text-available
    unparsed-text-lines uri-collection`,
};

/** The place of the parameter that a keyword names, or -1. */
export function parameterIndex({ name, parameters }: LibraryFunction, keyword: string): number {
  const lexical = name.prefix === 'fn' ? name.local : String(name);
  const renamed = Object.keys(RENAMED).find((list) => RENAMED[list].split(/\s+/).includes(lexical));
  const index = renamed?.split(' ').indexOf(keyword) ?? -1;
  if (index >= 0 && index < parameters.length) return index;
  return parameters.findIndex((each) => each.name === keyword || nameByType(each) === keyword);
}

/** Where 3.1 has `$arg` and EXPath `$in`, the drafts have a name that follows from the type. */
function nameByType({ name, type: { item, max } }: Parameter): string | undefined {
  if (name === 'octet-order') return 'order';
  if (name !== 'arg' && name !== 'in') return undefined;
  if (item.kind === 'node') return 'node';
  if (max > 1) return item.kind === 'item' ? 'input' : 'values';
  return 'value';
}
