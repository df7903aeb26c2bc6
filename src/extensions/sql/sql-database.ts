import type { Database, Statement } from 'sql.js';
import type { Item } from '../../interface/index.js';
import type { Parameter } from './parameters.js';
import { rowsOf } from './rows.js';
import { bindDouble, calling, isRefusal, isStopped, sqlError, type Sqlite } from './sqlite.js';

const SQLITE_READONLY = 8;
/** Nobody else has this copy, so no commit needs a lock or a journal file. */
const PRIVATE_COPY =
  'PRAGMA locking_mode = EXCLUSIVE; PRAGMA journal_mode = MEMORY; PRAGMA synchronous = OFF';

/** Where a database came from, unless it is only in memory. */
export interface Source {
  readonly bytes: Uint8Array | undefined;
  /** Throws unless the running code may change it. */
  checkWritable(): void;
  isWritable(): boolean;
}

/** An open SQLite database. The connections of one query to the same file share it. */
export class SqlDatabase {
  /** Whether a statement has set out to change its file. */
  isWritten = false;
  readonly #sqlite: Sqlite;
  readonly #database: Database;
  readonly #source: Source | undefined;
  /** The connection that ran the last statement, and so has the open transaction if there is one. */
  #user: object | undefined;

  constructor(sqlite: Sqlite, source?: Source) {
    this.#sqlite = sqlite;
    this.#source = source;
    // SQLite writes into the array that it is given.
    const bytes = source?.bytes && new Uint8Array(source.bytes);
    this.#database = calling(sqlite, () => new sqlite.Database(bytes));
    // A file that is no database says so at its first statement.
    calling(sqlite, () => this.#attempt(PRIVATE_COPY));
  }

  /** Runs a connection's work, in a transaction if `isManual`. */
  use<T>(user: object, isManual: boolean, work: () => T): T {
    return calling(this.#sqlite, () => {
      if (this.#user && this.#user !== user) {
        if (!this.#attempt('BEGIN')) throw sqlError('Another connection has a transaction open.');
        this.#database.run('COMMIT');
      }
      this.#user = user;
      if (isManual) this.#attempt('BEGIN');
      return work();
    });
  }

  /** Runs each statement of a script. */
  execute(script: string): Item[] {
    const results: Item[][] = [];
    const statements = this.#database.iterateStatements(script);
    // A loop with `of` would call SQLite again after it had been stopped.
    for (let next = statements.next(); !next.done; next = statements.next()) {
      results.push(this.run(checked(next.value), []));
    }
    if (results.length === 0) throw sqlError('There is no statement.');
    return results.flat();
  }

  prepare(text: string): Statement {
    const statement = checked(this.#database.prepare(text));
    const rest = text.slice(statement.getSQL().length).replace(/--.*|\/\*[^]*?(\*\/|$)/g, '');
    if (/^[\s;]*$/.test(rest)) return statement;
    throw sqlError('Only one statement can be prepared at a time.');
  }

  /** Gives the rows, or else how many were changed. */
  run(statement: Statement, parameters: readonly Parameter[]): Item[] {
    const source = this.#source;
    // SQLite tells whether a statement writes by refusing to run it.
    const isGuarded = source && !(this.isWritten && source.isWritable());
    if (!isGuarded) return this.#runNow(statement, parameters);
    this.#database.run('PRAGMA query_only = ON');
    let rows: Item[] | undefined;
    try {
      rows = this.#runNow(statement, parameters);
    } catch (thrown) {
      if (isRefusal(thrown)) this.#database.run('PRAGMA query_only = OFF');
      if ((thrown as { errcode?: number }).errcode !== SQLITE_READONLY) throw thrown;
    }
    this.#database.run('PRAGMA query_only = OFF');
    if (rows) return rows;
    source.checkWritable();
    this.isWritten = true;
    return this.#runNow(statement, parameters);
  }

  /** Undoes what the connection has not committed. */
  leave(user: object): void {
    if (this.#user !== user || isStopped(this.#sqlite)) return;
    calling(this.#sqlite, () => this.#attempt('ROLLBACK'));
    this.#user = undefined;
  }

  /** The file with all that has been committed. */
  committedBytes(): Uint8Array {
    return calling(this.#sqlite, () => {
      this.#attempt('ROLLBACK');
      return this.#database.export();
    });
  }

  close(): void {
    if (!isStopped(this.#sqlite)) calling(this.#sqlite, () => this.#database.close());
  }

  #runNow(statement: Statement, parameters: readonly Parameter[]): Item[] {
    statement.bind(parameters as never[]);
    parameters.forEach((value, index) => {
      if (typeof value === 'number') bindDouble(this.#sqlite, statement, index + 1, value);
    });
    const rows = rowsOf(statement);
    if (statement.getColumnNames().length > 0) return rows;
    // SQLite's count is that of the last statement that could change rows.
    const counts = /^\W*(INSERT|UPDATE|DELETE|REPLACE|WITH)\b/i.test(statement.getNormalizedSQL());
    return [counts ? this.#database.getRowsModified() : 0];
  }

  /** Gives `false` if SQLite refuses. */
  #attempt(text: string): boolean {
    try {
      this.#database.run(text);
      return true;
    } catch (thrown) {
      if (isRefusal(thrown)) return false;
      throw thrown;
    }
  }
}

/** Other files would be in SQLite's own memory, where they outlast the query and are then lost. */
function checked(statement: Statement): Statement {
  if (!/^\W*(ATTACH\b|VACUUM\b[^]*\bINTO\b)/i.test(statement.getNormalizedSQL())) return statement;
  throw sqlError('ATTACH and VACUUM INTO are not available. Open a connection for each database.');
}
