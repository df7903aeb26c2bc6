import {
  isAboutResource,
  planChanges,
  resolveResource,
  resourcePath,
  splitAddress,
  XyliteError,
  type Call,
  type Environment,
  type FileResource,
  type Operation,
  type PendingWrites,
  type Workspace,
} from '../../interface/index.js';
import { SqlDatabase, type Source } from './sql-database.js';
import { sqlError, type Sqlite } from './sqlite.js';

interface Place {
  readonly database: string;
  readonly path: string;
}

interface Opened extends Place {
  readonly sql: SqlDatabase;
  /** Of the database that holds the file, when that was read. */
  readonly version: string | undefined;
}

/** The SQLite files that one attempt has opened. What is committed to them is stored when it ends. */
export class StoredDatabases implements PendingWrites {
  readonly #environment: Environment;
  readonly #opened = new Map<string, Opened>();

  constructor(environment: Environment) {
    this.#environment = environment;
    environment.pendingWrites.push(this);
  }

  get hasWrites(): boolean {
    return this.#written().length > 0;
  }

  planWrites(workspace: Workspace): (() => void) | undefined {
    const operations = this.#written().map(({ database, path, sql, version }): Operation => {
      if (workspace.find(database)?.version !== version) {
        const message = `'${database}' changed while the iterator ran, so '${path}' was not stored.`;
        throw new XyliteError('xylite:conflict', message);
      }
      const resources = [{ type: 'binary' as const, path, bytes: sql.committedBytes() }];
      return { name: 'put', database, resources };
    });
    return planChanges(workspace, operations);
  }

  /** `database/path`, any other address for reading only, or a path in the opened database. */
  open(call: Call, sqlite: Sqlite, address: string): SqlDatabase {
    const { databases } = this.#environment;
    const place = address.split('/').includes('..') ? undefined : splitAddress(address);
    if (place?.path && databases.summary(place.database)) return this.#openStored(sqlite, place);
    const bytes = bytesAt(call, address);
    if (bytes) return new SqlDatabase(sqlite, readOnly(address, bytes));
    const { opened } = databases;
    if (opened !== undefined && place && !place.path && databases.summary(opened)) {
      return this.#openStored(sqlite, { database: opened, path: address });
    }
    throw sqlError(
      `There is no '${address}'. To create it, give database/path, in a database that exists.`,
    );
  }

  #openStored(sqlite: Sqlite, place: Place): SqlDatabase {
    const { access, databases } = this.#environment;
    const path = resourcePath(place.path);
    const key = `${place.database}/${path}`;
    const database = databases.find(place.database);
    const known = this.#opened.get(key);
    if (known) return known.sql;
    const resource = database?.resourcesAt(path).at(0);
    if (resource && resource.type !== 'binary') throw sqlError(`'${key}' is no binary resource.`);
    const sql = new SqlDatabase(sqlite, {
      bytes: (resource as FileResource | undefined)?.bytes,
      checkWritable: () => access.requireOn(place.database, 'write', `Changing '${key}'`),
      isWritable: () => access.allowsOn(place.database, 'write'),
    });
    this.#opened.set(key, { ...place, path, sql, version: database?.version });
    return sql;
  }

  #written(): Opened[] {
    return [...this.#opened.values()].filter(({ sql }) => sql.isWritten);
  }
}

function bytesAt(call: Call, address: string): Uint8Array | undefined {
  try {
    const content = resolveResource(call, address, 'FODC0002')?.content;
    return content instanceof Uint8Array ? content : undefined;
  } catch (error) {
    if (!isAboutResource(error)) throw error;
    if (/^https?:/i.test(address)) throw sqlError(error.message);
    return undefined;
  }
}

function readOnly(address: string, bytes: Uint8Array): Source {
  return {
    bytes,
    isWritable: () => false,
    checkWritable() {
      throw sqlError(`'${address}' can only be read. To change it, store it in a database.`);
    },
  };
}
