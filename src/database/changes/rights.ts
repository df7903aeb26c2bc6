import type { Operation } from '../../catalog/operations.js';
import type { NodeTable } from '../../table/node-table.js';
import type { Access } from '../../xquery/context/access.js';
import { Segment } from '../model/segment.js';

/** What follows a database's name in that of its backup. */
const TIMESTAMP = /-\d{4}(-\d\d){5}$/;

/** Throws unless the running code may change every database that these changes touch. */
export function requireRights(
  access: Access,
  operations: readonly Operation[],
  editedTables: Iterable<NodeTable> = [],
): void {
  const change = (database: string): void =>
    access.requireOn(database, 'write', `Changing the database '${database}'`);
  for (const { owner } of editedTables) {
    if (owner instanceof Segment) change(owner.database);
    else if (owner) access.require('write', 'An update');
  }
  for (const operation of operations) {
    const { name, database } = operation;
    if (name === 'copy' || name === 'create-backup') continue;
    change(/^restore$|-backup$/.test(name) ? database.replace(TIMESTAMP, '') : database);
  }
  for (const operation of operations) if ('target' in operation) change(operation.target);
}
