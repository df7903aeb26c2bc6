import type { Statement } from 'sql.js';
import {
  ContextKey,
  quoted,
  storeEnvironment,
  XyliteError,
  type Call,
  type Environment,
  type Item,
} from '../../interface/index.js';
import type { Parameter } from './parameters.js';
import { SqlDatabase } from './sql-database.js';
import { currentSqlite, sqlError } from './sqlite.js';
import { StoredDatabases } from './stored-databases.js';

const SQLITE_URL = /^jdbc:sqlite:([^?]*)/i;

interface Connection {
  readonly url: string;
  readonly database: SqlDatabase;
  readonly isManual: boolean;
  readonly isInMemory: boolean;
}

interface Prepared {
  readonly connection: Connection;
  readonly statement: Statement;
}

/** The handles of one attempt at a query, which are closed when it ends. */
class Connections {
  readonly #environment: Environment;
  readonly #stored: StoredDatabases;
  readonly #connections = new Map<string, Connection>();
  readonly #prepared = new Map<string, Prepared>();
  readonly #databases = new Set<SqlDatabase>();
  #handles = 0;

  constructor(environment: Environment) {
    this.#environment = environment;
    this.#stored = new StoredDatabases(environment);
    environment.workspace.afterRelease.push(() => this.#databases.forEach((each) => each.close()));
  }

  connect(call: Call, url: string, isManual: boolean): string {
    const address = SQLITE_URL.exec(url)?.[1];
    if (address === undefined) {
      throw sqlError(`${quoted(url)} is not jdbc:sqlite::memory: or jdbc:sqlite:database/path.`);
    }
    const sqlite = currentSqlite(call.dynamic.journal);
    const isInMemory = /^((file:)?:memory:)?$/.test(address);
    const database = isInMemory
      ? new SqlDatabase(sqlite)
      : this.#stored.open(call, sqlite, address);
    this.#databases.add(database);
    const id = `${url}/connection-${this.#handles++}`;
    this.#connections.set(id, { url, database, isManual, isInMemory });
    return id;
  }

  execute(id: string, script: string): Item[] {
    return this.#use(this.#connection(id), (database) => database.execute(script));
  }

  prepare(id: string, text: string): string {
    const connection = this.#connection(id);
    const statement = this.#use(connection, (database) => database.prepare(text));
    const handle = `${connection.url}/statement-${this.#handles++}`;
    this.#prepared.set(handle, { connection, statement });
    return handle;
  }

  executePrepared(id: string, parameters: readonly Parameter[]): Item[] {
    const prepared = this.#prepared.get(id);
    if (!prepared) throw new XyliteError('sql:id', `${quoted(id)} is no open prepared statement.`);
    return this.#use(prepared.connection, (database) =>
      database.run(prepared.statement, parameters),
    );
  }

  endTransaction(id: string, statement: 'COMMIT' | 'ROLLBACK'): void {
    if (!this.#connection(id).isManual) {
      throw sqlError("The connection commits each statement. Open it with 'autocommit': false().");
    }
    this.execute(id, statement);
  }

  close(id: string): void {
    const prepared = this.#prepared.get(id);
    if (prepared) {
      this.#prepared.delete(id);
      return void this.#use(prepared.connection, () => prepared.statement.free());
    }
    const connection = this.#connection(id);
    this.#connections.delete(id);
    for (const [handle, each] of this.#prepared) {
      if (each.connection === connection) this.#prepared.delete(handle);
    }
    connection.database.leave(connection);
    if (!connection.isInMemory) return;
    this.#databases.delete(connection.database);
    connection.database.close();
  }

  #connection(id: string): Connection {
    const connection = this.#connections.get(id);
    if (connection) return connection;
    throw new XyliteError('sql:id', `${quoted(id)} is no open connection of this query.`);
  }

  #use<T>(connection: Connection, work: (database: SqlDatabase) => T): T {
    const { database, isManual, isInMemory } = connection;
    if (!isInMemory) this.#environment.access.require('read', 'Reading an SQLite file');
    return database.use(connection, isManual, () => work(database));
  }
}

const connections = new ContextKey((dynamic) => new Connections(dynamic.get(storeEnvironment)));

export function connectionsOf({ dynamic }: Call): Connections {
  return dynamic.get(connections);
}
