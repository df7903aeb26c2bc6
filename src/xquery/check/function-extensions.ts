/** Which extension has the functions of a namespace, for the error when it is absent. */
import type { QName } from '../../xdm/atomic/atomic.js';
import { MODULE_NAMESPACES } from '../../xdm/namespace-uris.js';
import type { FunctionLookup } from '../plan/library.js';

const PREFIXES: Readonly<Record<string, string>> = {
  archives: 'archive zip',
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
  sql: 'sql',
  users: 'user',
};

/** The functions that an extension adds to a module of the core or of another extension. */
const ADDITIONS: Readonly<Record<string, string>> = {
  commands: 'db:event',
  file: 'archive:create-from archive:extract-to archive:write zip:zip-file zip:update-entries',
  fulltext: 'db:fulltext',
};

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
