import type { DatabaseSummary } from '../../catalog/databases.js';
import { checkDatabaseName } from '../../catalog/names.js';
import { indexOptions } from '../../catalog/options.js';
import type { DatabaseInfo } from '../protocol/calls.js';
import { WorkspaceDatabases } from '../host/workspace-databases.js';
import type { Handlers } from '../host/extension.js';
import { changeJob } from './change.js';

export function databaseInfo({ name, resources, bytes, modified }: DatabaseSummary): DatabaseInfo {
  return { name, resources, size: bytes, modified: new Date(modified) };
}

export const storeCalls = {
  databases: (host, scope, control) =>
    host.submit(scope, {
      control,
      plan: (workspace) => ({ result: new WorkspaceDatabases(workspace).list().map(databaseInfo) }),
    }),
  create: (host, request, control) => {
    const database = checkDatabaseName(request.database);
    const job = changeJob(control, (workspace) => {
      const options = indexOptions(host.session.options);
      const create = { name: 'create' as const, database, options, resources: [] };
      return { operations: workspace.entry(database) ? [] : [create], result: undefined };
    });
    return host.submit(request, job);
  },
  drop: (host, request, control) => {
    const database = checkDatabaseName(request.database);
    const job = changeJob(control, (workspace) => {
      const exists = workspace.entry(database) !== undefined;
      return { operations: exists ? [{ name: 'drop', database }] : [], result: exists };
    });
    return host.submit(request, job);
  },
  begin: (host) => host.exclusively({}, () => host.transactions.begin()),
  commit: (host, { transaction }, control) =>
    host.exclusively({}, () => host.transactions.commit(transaction, control)),
  rollback: (host, { transaction }) =>
    host.exclusively({}, () => host.transactions.rollback(transaction)),
  subscribe: ({ events }, { change, trace }) => {
    events.wantsChanges = change;
    events.wantsTrace = trace;
  },
  close: (host) => host.close(),
} satisfies Partial<Handlers>;
