import type { OptionValues } from '../../catalog/options.js';
import { Access, type Caller, type Permission } from '../../xquery/context/access.js';
import { Journal } from '../../xquery/context/journal/journal.js';
import type { Host } from './host.js';
import type { Database } from '../model/database.js';
import type { Session } from '../protocol/calls.js';
import type { Workspace } from '../workspace/workspace.js';
import { StoreResolver, type Sources } from './store-resolver.js';
import { SystemDatabase } from './system-database.js';
import { WorkspaceDatabases } from './workspace-databases.js';

/** What a server says about the work that it hands to the store. */
export interface Origin {
  readonly caller?: Caller;
  readonly ownFile?: Sources['ownFile'];
}

/** What one run of a query or a command can reach. Each part checks the one `access`. */
export class Environment {
  readonly options: OptionValues;
  readonly databases: WorkspaceDatabases;
  readonly systemFiles: SystemDatabase;
  readonly resolver: StoreResolver;
  readonly access: Access;

  constructor(
    host: Host,
    readonly workspace: Workspace,
    { options, opened }: Session,
    permission: Permission | undefined,
    journal = new Journal(),
    { caller, ownFile }: Origin = {},
  ) {
    this.access = new Access(permission, caller);
    this.options = options;
    this.databases = new WorkspaceDatabases(workspace, options, opened, this.access);
    this.systemFiles = new SystemDatabase(workspace, this.access);
    this.resolver = new StoreResolver({
      databases: this.databases,
      systemFiles: this.systemFiles,
      external: (uri) => journal.recall(`read ${uri}`, () => host.readExternal(uri)),
      access: this.access,
      ownFile,
    });
  }

  readable(name: string): Database | undefined {
    return this.databases.find(name);
  }
}

export function requirePermission(
  permission: Permission | undefined,
  needed: Permission,
  action: string,
): void {
  new Access(permission).require(needed, action);
}
