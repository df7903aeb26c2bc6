/** The updating functions that concern the resources of a database. */
import { XyliteError } from '../../errors/xylite-error.js';
import { DOCUMENT, ELEMENT } from '../../table/kinds.js';
import type { XNode } from '../../xdm/node.js';
import type { Item, Sequence } from '../../xdm/sequence.js';
import { contextual, type Builtin, type Call } from '../../xquery/plan/builtin.js';
import { pendingUpdates } from '../../xquery/update/pending-updates.js';
import { databases } from '../../catalog/databases.js';
import { bytesOfItem } from '../../catalog/inputs.js';
import { normalizePath, resourcePath, splitAddress } from '../../catalog/names.js';
import { storedAddressOf } from '../../xdm/base-uri.js';
import type { Content } from '../../catalog/operations.js';
import { optionNames, optionsAt, type OptionValues } from '../../catalog/options.js';
import { encodeValue } from '../../catalog/stored-value.js';
import { existing, inputArgument, optionsArgument, schedule } from './update-arguments.js';

const WRITES = { updating: true, permission: 'write' } as const;

function parsingOptions(call: Call, input: Sequence, owner: string): OptionValues {
  if (input === undefined) return optionsAt(call);
  return { ...optionsAt(call), ...optionsArgument(input, owner, optionNames('parsing')) };
}

function put(call: Call, name: string, path: string, input: Item, options: Sequence): undefined {
  const database = existing(call, name);
  if (normalizePath(path) === '') throw new XyliteError('db:target', 'The path is empty.');
  const resources = inputArgument(call, input, path, parsingOptions(call, options, 'db:put'));
  return schedule(call, { name: 'put', database, resources });
}

function store(call: Call, name: string, path: string, content: Content): undefined {
  const database = existing(call, name);
  const resources = [{ ...content, path: resourcePath(path.replace(/\/$/, '')) }];
  return schedule(call, { name: 'put', database, resources });
}

function putNode(call: Call, node: XNode, uri: string): undefined {
  call.dynamic.get(pendingUpdates).refuseInCopy('fn:put');
  if (node.kind !== DOCUMENT && node.kind !== ELEMENT) {
    throw new XyliteError('FOUP0001', 'fn:put stores only documents and elements.');
  }
  const { database, path } = splitAddress(uri.startsWith('/') ? storedAddressOf(uri) : uri) ?? {};
  if (!database || !path || !call.dynamic.get(databases).summary(database)) {
    throw new XyliteError(
      'FOUP0002',
      `fn:put cannot write to '${uri}': it takes the name of a database and a path, such as shop/a.xml.`,
    );
  }
  return schedule(call, { name: 'put-node', database, path: resourcePath(path), node });
}

export const resourceUpdateFunctions: Builtin[] = [
  contextual(
    'db:add($database as xs:string, $input as item(), $path? as xs:string?, $options? as item()?) as empty-sequence()',
    (call, name, input, path, options) =>
      schedule(call, {
        name: 'add',
        database: existing(call, name),
        resources: inputArgument(call, input, path ?? '', parsingOptions(call, options, 'db:add')),
      }),
    WRITES,
  ),
  contextual(
    'db:replace($database as xs:string, $path as xs:string, $input as item(), $options? as item()?) as empty-sequence()',
    put,
    WRITES,
  ),
  contextual(
    'db:put($database as xs:string, $input as item(), $path as xs:string, $options? as item()?) as empty-sequence()',
    (call, name, input, path, options) => put(call, name, path, input, options),
    WRITES,
  ),
  contextual(
    'db:store($database as xs:string, $path as xs:string, $input as item()) as empty-sequence()',
    (call, name, path, input) =>
      store(call, name, path, { type: 'binary', bytes: bytesOfItem(input) }),
    WRITES,
  ),
  contextual(
    'db:put-binary($database as xs:string, $input as item(), $path as xs:string) as empty-sequence()',
    (call, name, input, path) =>
      store(call, name, path, { type: 'binary', bytes: bytesOfItem(input) }),
    WRITES,
  ),
  contextual(
    'db:put-value($database as xs:string, $input as item()*, $path as xs:string) as empty-sequence()',
    (call, name, value, path) =>
      store(call, name, path, { type: 'value', bytes: encodeValue(value) }),
    WRITES,
  ),
  contextual(
    'db:delete($database as xs:string, $path as xs:string) as empty-sequence()',
    (call, name, path) =>
      schedule(call, { name: 'delete', database: existing(call, name), path: normalizePath(path) }),
    WRITES,
  ),
  contextual(
    'db:rename($database as xs:string, $source as xs:string, $target as xs:string) as empty-sequence()',
    (call, name, from, to) =>
      schedule(call, {
        name: 'rename',
        database: existing(call, name),
        from: normalizePath(from),
        to: normalizePath(to),
      }),
    WRITES,
  ),
  contextual(
    'db:flush($database as xs:string) as empty-sequence()',
    // Every update is stored before it is acknowledged, so there is never anything to flush.
    (call, name) => void existing(call, name),
    WRITES,
  ),
  contextual(
    'fn:put($node as node(), $uri as xs:string, $parameters? as item()?) as empty-sequence()',
    (call, node, uri) => putNode(call, node, uri),
    WRITES,
  ),
];
