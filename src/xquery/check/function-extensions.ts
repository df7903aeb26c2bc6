/** Which extension has the functions of a namespace, for the error when it is absent. */
import type { QName } from '../../xdm/atomic/atomic.js';
import { MODULE_NAMESPACES } from '../../xdm/namespace-uris.js';
import type { FunctionLookup } from '../plan/library.js';

const PREFIXES: Readonly<Record<string, string>> = {
  archives: 'archive zip',
  csv: 'csv',
  fulltext: 'ft',
  hashes: 'hash crypto',
  helpers: `bin cache convert hof index inspect lazy out prof random store stream string strings
    unit util web xquery`,
  html: 'html',
  http: 'http fetch',
  jobs: 'admin job jobs',
  json: 'json',
  repo: 'repo',
  users: 'user',
};

export function extensionOfFunction(
  { uri, local }: QName,
  library: FunctionLookup,
): string | undefined {
  // The one function that an extension adds to a module of the core.
  if (uri === MODULE_NAMESPACES.get('db') && local === 'fulltext') return 'fulltext';
  return absentExtension(uri, library);
}

export function absentExtension(uri: string, library: FunctionLookup): string | undefined {
  if (library.names().some((name) => name.uri === uri)) return undefined;
  return Object.keys(PREFIXES).find((name) =>
    PREFIXES[name].split(/\s+/).some((prefix) => MODULE_NAMESPACES.get(prefix) === uri),
  );
}
