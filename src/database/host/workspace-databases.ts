import type { BackupSummary, Databases, DatabaseSummary } from '../../catalog/databases.js';
import { isDatabaseName } from '../../catalog/names.js';
import type { OptionValues } from '../../catalog/options.js';
import { Access } from '../../xquery/context/access.js';
import { listBackups } from '../workspace/backups.js';
import type { Database } from '../model/database.js';
import type { Workspace } from '../workspace/workspace.js';

/** A workspace as queries see it: with the users' databases only. */
export class WorkspaceDatabases implements Databases {
  readonly #workspace: Workspace;
  readonly #access: Access;

  constructor(
    workspace: Workspace,
    readonly options: OptionValues = {},
    readonly opened: string | undefined = undefined,
    access = new Access(),
  ) {
    this.#access = access;
    this.#workspace = workspace;
  }

  list(): DatabaseSummary[] {
    this.#access.require('read', 'Listing the databases');
    return this.#workspace
      .entries()
      .filter(({ name }) => isDatabaseName(name) && this.#access.allowsOn(name, 'read'));
  }

  summary(name: string): DatabaseSummary | undefined {
    this.#access.requireOn(name, 'read', `Reading the database '${name}'`);
    return isDatabaseName(name) ? this.#workspace.entry(name) : undefined;
  }

  backups(): BackupSummary[] {
    this.#access.require('read', 'Listing the backups');
    return listBackups(this.#workspace).filter(({ database }) =>
      this.#access.allowsOn(database, 'read'),
    );
  }

  find(name: string): Database | undefined {
    this.#access.requireOn(name, 'read', `Reading the database '${name}'`);
    return isDatabaseName(name) ? this.#workspace.find(name) : undefined;
  }
}
