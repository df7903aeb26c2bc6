import type { OptionValues } from '../../catalog/options.js';
import { Access, type Caller, type Permission } from '../../xquery/context/access.js';
import { needsStore } from '../../catalog/system-files.js';
import { ExtensionPoint } from '../../registry/extension-point.js';
import { ContextKey, type Resource } from '../../xquery/context/dynamic-context.js';
import { Journal } from '../../xquery/context/journal/journal.js';
import type { Host } from './host.js';
import type { Database } from '../model/database.js';
import type { Session } from '../protocol/calls.js';
import type { Workspace } from '../workspace/workspace.js';
import { StoreResolver, type Sources } from './store-resolver.js';
import { SystemDatabase } from './system-database.js';
import { WorkspaceDatabases } from './workspace-databases.js';

/** What a server or an editor says about the work that it hands to the store. */
export interface Origin {
  readonly caller?: Caller;
  readonly ownFile?: Sources['ownFile'];
  readonly ownModules?: Sources['ownModules'];
}

/** Holds what one attempt has written beside its updates, and is stored in the same commit. */
export interface PendingWrites {
  readonly hasWrites: boolean;
  /** Changes nothing. `workspace` is a later one if an iterator has just ended. */
  planWrites(workspace: Workspace): (() => void) | undefined;
}

/** Serves the addresses that are in no database, before the network is asked. */
export const resourceSources = new ExtensionPoint<
  (environment: Environment, uri: string) => Resource | undefined
>();

export const storeEnvironment = new ContextKey<Environment>(() => {
  throw needsStore('This function');
});

/** What one run of a query or a command can reach. Each part checks the one `access`. */
export class Environment {
  readonly options: OptionValues;
  readonly openedPath: string | undefined;
  readonly databases: WorkspaceDatabases;
  readonly systemFiles: SystemDatabase;
  readonly resolver: StoreResolver;
  readonly access: Access;
  readonly pendingWrites: PendingWrites[];

  constructor(
    readonly host: Host,
    readonly workspace: Workspace,
    { options, opened, openedPath }: Session,
    permission: Permission | undefined,
    readonly journal = new Journal(),
    { caller, ownFile, ownModules }: Origin = {},
  ) {
    this.access = new Access(permission, caller);
    this.options = options;
    this.openedPath = openedPath;
    this.databases = new WorkspaceDatabases(workspace, options, opened, this.access);
    this.systemFiles = new SystemDatabase(workspace, this.access);
    this.pendingWrites = [this.systemFiles];
    this.resolver = new StoreResolver({
      databases: this.databases,
      systemFiles: this.systemFiles,
      external: (uri) => this.#external(uri),
      access: this.access,
      ownFile,
      ownModules,
      openedPath,
    });
  }

  get hasWrites(): boolean {
    return this.pendingWrites.some(({ hasWrites }) => hasWrites);
  }

  /** Gives the function that makes the pending writes, if there are any. */
  planWrites(workspace = this.workspace): (() => void) | undefined {
    const steps = this.pendingWrites.flatMap((each) => each.planWrites(workspace) ?? []);
    return steps.length > 0 ? () => steps.forEach((step) => step()) : undefined;
  }

  readable(name: string): Database | undefined {
    return this.databases.find(name);
  }

  #external(uri: string): Resource | undefined {
    for (const source of resourceSources.all()) {
      const resource = source(this, uri);
      if (resource) return resource;
    }
    return this.journal.recall(`read ${uri}`, () => this.host.readExternal(uri));
  }
}

export function requirePermission(
  permission: Permission | undefined,
  needed: Permission,
  action: string,
): void {
  new Access(permission).require(needed, action);
}
