import { XyliteError } from '../../errors/xylite-error.js';
import type { DatabaseSummary } from '../../catalog/databases.js';
import { checkDatabaseName } from '../../catalog/names.js';
import { indexOptions } from '../../catalog/options.js';
import { javascriptFunctions } from '../../functions/javascript/functions.js';
import type { Host } from '../host/host.js';
import type { DatabaseInfo } from '../protocol/calls.js';
import { functionValues } from '../host/wire-values.js';
import { WorkspaceDatabases } from '../host/workspace-databases.js';
import type { Handlers } from '../service.js';
import { changeJob } from './change.js';

export function databaseInfo({ name, resources, bytes, modified }: DatabaseSummary): DatabaseInfo {
  return { name, resources, size: bytes, modified: new Date(modified) };
}

async function registerModule(host: Host, namespace: string, url: string): Promise<void> {
  const exports = (await import(/* @vite-ignore */ url).catch((cause: unknown) => {
    const message = `The module ${url} cannot be imported (${String(cause)}).`;
    throw new XyliteError('xylite:javascript', message, undefined, { cause });
  })) as object;
  const builtins = javascriptFunctions(namespace, exports, functionValues);
  host.library = host.library.with(builtins);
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
  registerModule: (host, { namespace, url }) =>
    host.exclusively({}, () => registerModule(host, namespace, url)),
  close: (host) => host.close(),
} satisfies Partial<Handlers>;
