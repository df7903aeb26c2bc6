/** The functions of `db:` that read an index. One that was dropped is built for the call alone. */
import { wholeIndex, type ValueIndexKind } from '../../indexes/entries.js';
import { includedRows } from '../../indexes/include-options.js';
import { popRows } from '../../indexes/selection.js';
import { tokenIndex, valueIndex, type ValueIndex } from '../../indexes/value-index.js';
import { ATTRIBUTE } from '../../table/kinds.js';
import { names, type NameId } from '../../table/names.js';
import type { NodeTable } from '../../table/node-table.js';
import { splitQName } from '../../xdm/atomic/lexical.js';
import { nodesAt } from '../../xdm/node-rows.js';
import { rowStack } from '../../xdm/row-stack.js';
import { concatenate } from '../../xdm/sequence-concat.js';
import type { Sequence } from '../../xdm/sequence.js';
import { contextual, type Builtin, type Call } from '../../xquery/plan/builtin.js';
import { openDatabase } from '../../catalog/databases.js';

type Search = (index: ValueIndex) => Int32Array;

const READS = { permission: 'read' } as const;

export const indexLookupFunctions: Builtin[] = [
  contextual(
    'db:text($database as xs:string, $values as xs:string*) as text()*',
    (call, database, values) => lookUp(call, database, 'text', anyOf(values, 'equalTo')),
    READS,
  ),
  contextual(
    'db:text-range($database as xs:string, $min as xs:string, $max as xs:string) as text()*',
    (call, database, min, max) => lookUp(call, database, 'text', between(min, max)),
    READS,
  ),
  contextual(
    'db:attribute($database as xs:string, $values as xs:string*, $name? as xs:string?) as attribute()*',
    (call, database, values, name) =>
      lookUp(call, database, 'attribute', anyOf(values, 'equalTo'), name),
    READS,
  ),
  contextual(
    'db:attribute-range($database as xs:string, $min as xs:string, $max as xs:string, $name? as xs:string?) as attribute()*',
    (call, database, min, max, name) =>
      lookUp(call, database, 'attribute', between(min, max), name),
    READS,
  ),
  contextual(
    'db:token($database as xs:string, $tokens as xs:string*, $name? as xs:string?) as attribute()*',
    (call, database, tokens, name) =>
      lookUp(call, database, 'token', anyOf(tokens, 'withToken'), name),
    READS,
  ),
];

function lookUp(
  call: Call,
  database: string,
  kind: ValueIndexKind,
  search: Search,
  attribute?: string,
): Sequence {
  const tables = openDatabase(call, database).tables();
  let indexOf = (table: NodeTable): ValueIndex => wholeIndex(table, kind);
  if (attribute !== undefined) {
    const name = attributeName(call, attribute);
    if (name === undefined) return undefined;
    indexOf = (table) => (kind === 'token' ? tokenIndex(table, name) : valueIndex(table, name));
  }
  let nodes: Sequence;
  for (const table of tables) {
    const rows = includedRows(table, kind, search(indexOf(table)));
    nodes = concatenate(nodes, nodesAt(table, rows));
  }
  return nodes;
}

function anyOf(values: readonly string[], lookup: 'equalTo' | 'withToken'): Search {
  return (index) => {
    const found = values.map((value) => index[lookup](value));
    const mark = rowStack.top;
    for (const rows of found) rowStack.pushAll(rows, 0, rows.length);
    rowStack.orderFrom(mark);
    return popRows(mark);
  };
}

function between(min: string, max: string): Search {
  return (index) => index.inStringRange({ min, max });
}

/** As in BaseX, what is no name, or has an undeclared prefix, matches nothing. */
function attributeName(call: Call, lexical: string): NameId | undefined {
  const name = splitQName(lexical);
  if (!name) return undefined;
  const uri = name.prefix === '' ? '' : call.static.namespaces.get(name.prefix);
  return uri === undefined ? undefined : names.intern(ATTRIBUTE, name.local, uri);
}
