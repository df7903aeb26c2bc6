import type { OptionValues } from '../../functions/db/options.js';
import { DynamicContext, type Permission } from '../../xquery/dynamic-context.js';
import type { Host } from '../host.js';
import type { Database } from '../model/database.js';
import type { Session } from '../protocol.js';
import type { Workspace } from '../workspace.js';
import { StoreResolver } from './store-resolver.js';
import { SystemDatabase } from './system-database.js';
import { WorkspaceDatabases } from './workspace-databases.js';

/** What one run of a query or a command can reach. */
export class Environment {
  readonly options: OptionValues;
  readonly databases: WorkspaceDatabases;
  readonly systemFiles: SystemDatabase;
  readonly resolver: StoreResolver;
  readonly #permission: Permission | undefined;

  constructor(
    host: Host,
    readonly workspace: Workspace,
    { options, opened }: Session,
    permission: Permission | undefined,
  ) {
    this.#permission = permission;
    this.options = options;
    this.databases = new WorkspaceDatabases(workspace, options, opened);
    this.systemFiles = new SystemDatabase(workspace);
    this.resolver = new StoreResolver({
      databases: this.databases,
      systemFiles: this.systemFiles,
      external: (uri) => host.readExternal(uri),
      requireRead: (action) => requirePermission(permission, 'read', action),
    });
  }

  readable(name: string): Database | undefined {
    requirePermission(this.#permission, 'read', `Reading the database '${name}'`);
    return this.databases.find(name);
  }
}

export function requirePermission(
  permission: Permission | undefined,
  needed: Permission,
  action: string,
): void {
  if (permission !== undefined) new DynamicContext({ permission }).require(needed, action);
}
