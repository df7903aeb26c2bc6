/** Which extension has the functions of a namespace, for the error when it is absent. */
import type { QName } from '../../xdm/atomic/atomic.js';
import { MODULE_NAMESPACES, STANDARD_NAMESPACES } from '../../xdm/namespace-uris.js';
import type { FunctionLookup } from '../plan/library.js';

const PREFIXES: Readonly<Record<string, string>> = {
  archives: 'archive zip',
  client: 'client',
  csv: 'csv',
  file: 'file',
  fulltext: 'ft',
  geo: 'geo',
  hashes: 'hash crypto',
  helpers: `bin cache convert hof index inspect lazy out prof random store stream string strings
    unit util web xquery`,
  html: 'html',
  http: 'http fetch',
  jobs: 'admin job jobs',
  json: 'json',
  proc: 'proc',
  repo: 'repo',
  server: 'request rest session sessions',
  sql: 'sql',
  users: 'user',
  validate: 'validate',
  xslt: 'xslt',
};

/** The functions that an extension adds to a module of the core or of another extension. */
const ADDITIONS: Readonly<Record<string, string>> = {
  commands: 'db:event',
  crypto:
    'crypto:encrypt crypto:decrypt crypto:generate-signature crypto:validate-signature crypto:signed-xml',
  file: 'archive:create-from archive:extract-to archive:write zip:zip-file zip:update-entries',
  fulltext: 'db:fulltext',
};

/** The functions that XQuery 4.0 adds, which the core must name without having them. */
const DRAFTS: Readonly<Record<string, string>> = {
  fn: `all-different all-equal array-sort-key-record atomic-equal build-dateTime build-uri char
    characters civil-timezone collation collation-available contains-subsequence csv-doc
    csv-to-arrays csv-to-xml dateTime-record decode-from-uri distinct-ordered-nodes divide-decimals
    division-record do-until duplicate-values element-to-map element-to-map-plan
    ends-with-subsequence every expanded-QName foot function-annotations function-identity graphemes
    hash highest html-doc identity in-scope-namespaces index-where insert-separator intersperse
    is-NaN items-at location lowest map-to-element matching-segments message op pad-string
    parse-QName parse-csv parse-html parse-integer parse-uri partial-apply partition
    parts-of-dateTime regex replicate scan scan-left seconds sequence-join siblings slice some
    sort-by sort-key-record sort-with starts-with-subsequence subsequence-where take-while
    transitive-closure trunk type-of unix-dateTime unparsed-binary void while-do`,
  map: 'build empty entries filter items keys-where of-pairs pair pairs values',
  array:
    'build empty foot index-of index-where items members of-members slice sort-by sort-with split trunk values',
};

export function isOfDrafts(name: QName, library: FunctionLookup): boolean {
  const prefix = Object.keys(DRAFTS).find((each) => STANDARD_NAMESPACES.get(each) === name.uri);
  const declared = library.named(name);
  if (declared.length > 0) return declared.every(({ builtin }) => builtin.traits.draft);
  return prefix !== undefined && DRAFTS[prefix].split(/\s+/).includes(name.local);
}

export function extensionOfFunction(
  { uri, local }: QName,
  library: FunctionLookup,
): string | undefined {
  const isWanted = (lexical: string): boolean =>
    lexical.endsWith(`:${local}`) && MODULE_NAMESPACES.get(lexical.split(':')[0]) === uri;
  const adding = Object.keys(ADDITIONS).find((name) => ADDITIONS[name].split(' ').some(isWanted));
  return adding ?? absentExtension(uri, library);
}

export function absentExtension(uri: string, library: FunctionLookup): string | undefined {
  if (library.names().some((name) => name.uri === uri)) return undefined;
  return Object.keys(PREFIXES).find((name) =>
    PREFIXES[name].split(/\s+/).some((prefix) => MODULE_NAMESPACES.get(prefix) === uri),
  );
}
