/** SQLite itself: starting it, and what its failures mean to a query. */
import type { SqlJsStatic, Statement } from 'sql.js';
import { XyliteError, type Journal } from '../../interface/index.js';
import { WasmLibrary } from '../common/wasm-library.js';

export interface Sqlite extends SqlJsStatic {
  _sqlite3_bind_double(statement: number, position: number, value: number): number;
}

type StartSqlJs = (settings: {
  instantiateWasm(
    imports: WebAssembly.Imports,
    done: (instance: WebAssembly.Instance) => void,
  ): void;
}) => Promise<Sqlite>;

const library = new WasmLibrary<Sqlite>({
  extension: 'sql',
  load: () => import('virtual:wasm/sqlite'),
  start: (instantiate, { loadGlue }) =>
    (loadGlue?.() as StartSqlJs)({
      instantiateWasm: (imports, done) => done(instantiate(imports)),
    }),
});

/** The errors that are raised between calls of SQLite, and never in the middle of one. */
const BETWEEN_CALLS = ['sql:error', 'basex:permission', 'XPDY0130'];

/** Those that were stopped in the middle of a call, and must not be called again. */
const stopped = new WeakSet<Sqlite>();

export function sqlError(message: string): XyliteError {
  return new XyliteError('sql:error', message);
}

export function currentSqlite(journal: Journal): Sqlite {
  return library.use(journal, (sqlite) => sqlite);
}

export function isStopped(sqlite: Sqlite): boolean {
  return stopped.has(sqlite);
}

/** Whether SQLite has refused a statement, and is none the worse for it. sql.js also throws strings. */
export function isRefusal(thrown: unknown): boolean {
  return typeof thrown === 'string' || (thrown instanceof Error && 'errcode' in thrown);
}

/** For all work with an instance. Anything but a refusal may have come from inside it. */
export function calling<T>(sqlite: Sqlite, work: () => T): T {
  if (stopped.has(sqlite)) {
    throw sqlError('The connection was lost when SQLite was stopped in the middle of a statement.');
  }
  try {
    return work();
  } catch (thrown) {
    if (isRefusal(thrown)) {
      throw sqlError(`SQLite: ${thrown instanceof Error ? thrown.message : String(thrown)}.`);
    }
    if (!(thrown instanceof XyliteError && BETWEEN_CALLS.includes(thrown.code))) {
      stopped.add(sqlite);
      library.discard();
    }
    throw thrown;
  }
}

/** sql.js binds 2.0 as an integer, which would change what `? / 4` means. */
export function bindDouble(
  sqlite: Sqlite,
  statement: Statement,
  position: number,
  value: number,
): void {
  // The first field of a statement is its address, under a minified name.
  const [address] = Object.values(statement) as number[];
  sqlite._sqlite3_bind_double(address, position, value);
}
