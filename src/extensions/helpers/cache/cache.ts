/** BaseX 9's `cache:` module, which is `store:` in BaseX 10: values that outlive a query. */
import {
  ContextKey,
  contextual,
  decodeValue,
  detachedValue,
  encodeValue,
  isDatabaseName,
  MapBuilder,
  systemFiles,
  XyliteError,
  type Builtin,
  type BuiltinTraits,
  type Call,
  type Permission,
  type Sequence,
  type XMap,
} from '../../../interface/index.js';

const FOLDER = 'cache';
/** The file of the cache without a name. No valid name is like it. */
const DEFAULT_FILE = '.default';

/** A worker's cache. It starts as what `cache:write()` last stored. */
export class CacheEntries {
  values: Map<string, Sequence> | undefined;
}

export const cacheEntries = new ContextKey(() => new CacheEntries(), {
  needs: 'read',
  action: 'Reading the cache',
});

function readFile(call: Call, file: string): Map<string, Sequence> | undefined {
  const bytes = call.dynamic.get(systemFiles).read(FOLDER, file);
  if (!bytes) return undefined;
  const map = decodeValue(bytes) as XMap;
  return new Map(map.keys().map((key) => [String(key), map.get(key)]));
}

function entries(call: Call): Map<string, Sequence> {
  const cache = call.dynamic.get(cacheEntries);
  return (cache.values ??= readFile(call, DEFAULT_FILE) ?? new Map<string, Sequence>());
}

function entriesToChange(call: Call): Map<string, Sequence> {
  call.dynamic.require('create', 'Changing the cache');
  return entries(call);
}

/** A rerun of the query must see what the first run saw, and not what that run went on to put. */
function look<T>(call: Call, key: string, read: (values: Map<string, Sequence>) => T): T {
  const values = entries(call);
  return call.dynamic.journal.recall(`cache ${key}`, () => read(values));
}

function get(call: Call, key: string): Sequence {
  return look(call, `get ${key}`, (values) => values.get(key));
}

function put(call: Call, key: string, value: Sequence): undefined {
  if (value === undefined) entriesToChange(call).delete(key);
  else entriesToChange(call).set(key, detachedValue(value, 'basex:cache'));
  return undefined;
}

function fileOf(name: string | undefined): string {
  if (!name) return DEFAULT_FILE;
  if (isDatabaseName(name)) return name;
  throw new XyliteError('cache:name', `'${name}' is not a valid name for a cache.`);
}

function notFound(name: string | undefined): XyliteError {
  return new XyliteError('cache:not-found', `No cache was written under the name '${name}'.`);
}

function read(call: Call, name: string | undefined): undefined {
  call.dynamic.require('create', 'Changing the cache');
  const values = readFile(call, fileOf(name));
  if (!values && name) throw notFound(name);
  call.dynamic.get(cacheEntries).values = values ?? new Map<string, Sequence>();
  return undefined;
}

function write(call: Call, name: string | undefined): undefined {
  const map = new MapBuilder();
  for (const [key, value] of entries(call)) map.set(key, value);
  call.dynamic.get(systemFiles).write(FOLDER, fileOf(name), encodeValue(map.build()));
  return undefined;
}

function remove(call: Call, name: string): undefined {
  const files = call.dynamic.get(systemFiles);
  if (!files.read(FOLDER, fileOf(name))) throw notFound(name);
  files.write(FOLDER, fileOf(name), undefined);
  return undefined;
}

function traits(name: string, permission: Permission): BuiltinTraits {
  return { permission, nondeterministic: true, aliases: [`store:${name}`] };
}

export const cacheFunctions: Builtin[] = [
  contextual('cache:get($key as xs:string) as item()*', get, traits('get', 'read')),
  contextual(
    'cache:put($key as xs:string, $value as item()*) as empty-sequence()',
    put,
    traits('put', 'create'),
  ),
  contextual(
    'cache:get-or-put($key as xs:string, $put as function() as item()*) as item()*',
    (call, key, compute) => {
      const known = get(call, key);
      if (known !== undefined) return known;
      put(call, key, compute.call([]));
      return entries(call).get(key);
    },
    traits('get-or-put', 'create'),
  ),
  contextual(
    'cache:remove($key as xs:string) as empty-sequence()',
    (call, key) => put(call, key, undefined),
    traits('remove', 'create'),
  ),
  contextual(
    'cache:keys() as xs:string*',
    (call) => look(call, 'keys', (values) => [...values.keys()]),
    traits('keys', 'read'),
  ),
  contextual(
    'cache:clear() as empty-sequence()',
    (call) => void entriesToChange(call).clear(),
    traits('clear', 'create'),
  ),
  contextual(
    'cache:list() as xs:string*',
    ({ dynamic }) => dynamic.get(systemFiles).list(FOLDER).filter(isDatabaseName),
    traits('list', 'read'),
  ),
  contextual('cache:read($name? as xs:string) as empty-sequence()', read, traits('read', 'create')),
  contextual(
    'cache:write($name? as xs:string) as empty-sequence()',
    write,
    traits('write', 'create'),
  ),
  contextual(
    'cache:delete($name as xs:string) as empty-sequence()',
    remove,
    traits('delete', 'create'),
  ),
];
