/** The functions of `db:` that give resources and nodes. */
import { XyliteError } from '../../errors/xylite-error.js';
import { nodeId } from '../../table/node-ids.js';
import type { TableOwner } from '../../table/node-table.js';
import type { Integer } from '../../xdm/atomic/atomic.js';
import { describeValue } from '../../xdm/atomize.js';
import { inDocumentOrder } from '../../xdm/document-order.js';
import { XNode } from '../../xdm/node.js';
import type { Sequence } from '../../xdm/sequence.js';
import { contextual, type Builtin, type Call } from '../../xquery/plan/builtin.js';
import {
  databases,
  openDatabase,
  type StoredDatabase,
  type StoredResource,
} from '../../catalog/databases.js';
import { checkDatabaseName, normalizePath } from '../../catalog/names.js';

const READS = { permission: 'read' } as const;

function ownerOf(node: XNode): TableOwner {
  if (node.table.owner) return node.table.owner;
  throw new XyliteError('db:node', `This needs a stored node, and ${describeValue(node)} is not.`);
}

/** Its row, counted through all the tables of its database. */
function preOf(call: Call, node: XNode): number {
  let pre = node.pre;
  for (const table of openDatabase(call, ownerOf(node).database).tables()) {
    if (table === node.table) break;
    pre += table.length;
  }
  return pre;
}

function nodeAtPre(database: StoredDatabase, pre: number): XNode | undefined {
  let row = pre;
  for (const table of pre < 0 ? [] : database.tables()) {
    if (row < table.length) return new XNode(table, row);
    row -= table.length;
  }
  return undefined;
}

/** The distinct nodes with these numbers, in document order. */
function nodesNumbered(
  database: StoredDatabase,
  numbers: readonly Integer[],
  find: (number: number) => XNode | undefined,
): Sequence {
  const nodes = numbers.map((number) => {
    const node = find(Number(number));
    if (!node) throw new XyliteError('db:range', `'${database.name}' has no node ${number}.`);
    return node;
  });
  return inDocumentOrder(nodes);
}

function resourceAt(call: Call, name: string, path: string): StoredResource | undefined {
  return openDatabase(call, name).resourcesAt(normalizePath(path)).at(0);
}

function requiredResource(call: Call, name: string, path: string, type?: string): StoredResource {
  const resource = resourceAt(call, name, path);
  if (resource && (type === undefined || resource.type === type)) return resource;
  throw new XyliteError('FODC0002', `'${name}' has no ${type ?? 'resource'} at '${path}'.`);
}

function exists(call: Call, name: string, path: string | undefined): boolean {
  if (!call.dynamic.get(databases).summary(checkDatabaseName(name))) return false;
  return path === undefined || resourceAt(call, name, path) !== undefined;
}

function list(call: Call, name: string | undefined, path = ''): Sequence {
  if (name === undefined)
    return call.dynamic
      .get(databases)
      .list()
      .map((each) => each.name);
  return openDatabase(call, name)
    .resources(normalizePath(path))
    .map((each) => each.path);
}

export const readingFunctions: Builtin[] = [
  contextual(
    'db:open($database as xs:string, $path? as xs:string?) as document-node()*',
    (call, name, path) => openDatabase(call, name).documents(normalizePath(path ?? '')),
    { ...READS, aliases: ['db:get'] },
  ),
  contextual(
    'db:open-pre($database as xs:string, $pres as xs:integer*) as node()*',
    (call, name, pres) => {
      const database = openDatabase(call, name);
      return nodesNumbered(database, pres, (pre) => nodeAtPre(database, pre));
    },
    { ...READS, aliases: ['db:get-pre'] },
  ),
  contextual(
    'db:open-id($database as xs:string, $ids as xs:integer*) as node()*',
    (call, name, ids) => {
      const database = openDatabase(call, name);
      return nodesNumbered(database, ids, (id) => database.nodeById(id));
    },
    { ...READS, aliases: ['db:get-id'] },
  ),
  contextual(
    'db:node-pre($nodes as node()*) as xs:integer*',
    (call, nodes) => nodes.map((node) => preOf(call, node)),
    READS,
  ),
  contextual(
    'db:node-id($nodes as node()*) as xs:integer*',
    (_, nodes) => nodes.map((node) => ownerOf(node) && nodeId(node.table, node.pre)),
    READS,
  ),
  contextual('db:name($node as node()) as xs:string', (_, node) => ownerOf(node).database, READS),
  contextual(
    'db:path($node as node()) as xs:string',
    (_, node) => ownerOf(node).pathOf(node.table.root(node.pre)),
    READS,
  ),
  contextual(
    'db:retrieve($database as xs:string, $path as xs:string) as xs:base64Binary',
    (call, name, path) => requiredResource(call, name, path, 'binary').content(),
    { ...READS, aliases: ['db:get-binary'] },
  ),
  contextual(
    'db:get-value($database as xs:string, $path as xs:string) as item()*',
    (call, name, path) => requiredResource(call, name, path, 'value').content(),
    { ...READS, constructs: true },
  ),
  contextual('db:exists($database as xs:string, $path? as xs:string) as xs:boolean', exists, READS),
  contextual('db:list($database? as xs:string, $path? as xs:string) as xs:string*', list, READS),
  contextual(
    'db:is-xml($database as xs:string, $path as xs:string) as xs:boolean',
    (call, name, path) => resourceAt(call, name, path)?.type === 'xml',
    READS,
  ),
  contextual(
    'db:is-raw($database as xs:string, $path as xs:string) as xs:boolean',
    (call, name, path) => resourceAt(call, name, path)?.type === 'binary',
    READS,
  ),
  contextual(
    'db:type($database as xs:string, $path as xs:string) as xs:string?',
    (call, name, path) => resourceAt(call, name, path)?.type,
    READS,
  ),
  contextual(
    'db:content-type($database as xs:string, $path as xs:string) as xs:string',
    (call, name, path) => requiredResource(call, name, path).contentType,
    READS,
  ),
];
