/** What a playground does when it appears. */
import { fileNameOf } from '../files/paths.js';
import { ensureSample, SAMPLE_DATABASE } from './sample.js';
import { WELCOME_QUERY } from '../samples/welcome.js';
import { databaseNameFor, databaseNames, hasDatabase } from './database-names.js';
import type { Workbench } from './workbench.js';

/** The attributes of `<xylite-playground>`. */
interface Opening {
  readonly db?: string;
  readonly src?: string;
  readonly query?: string;
}

/** Tells whether the editor's query should run. */
export async function start(workbench: Workbench, { db, src, query }: Opening): Promise<boolean> {
  const { store, shelf, tabs, settings } = workbench;
  if (query) tabs.open({ name: 'Query', language: 'xquery', text: query });
  const names = await databaseNames(store);
  const isFirstVisit = !shelf.read('visited') && names.length === 0 && !db && !src;
  if (isFirstVisit) {
    await ensureSample(store);
    if (!query) tabs.open({ name: 'Welcome', language: 'xquery', text: WELCOME_QUERY });
    names.push(SAMPLE_DATABASE);
  }
  shelf.write('visited', true);
  const loaded = src ? await loadSource(workbench, new URL(src, document.baseURI), db) : undefined;
  const last = names.find((name) => name === settings.database);
  await workbench.openDatabase(db || loaded || last || names.at(0));

  // The user's own query waits for Run: one that never ends would otherwise hang every visit.
  const isWelcome = tabs.active.text === WELCOME_QUERY && workbench.database === SAMPLE_DATABASE;
  return Boolean(query) || isWelcome;
}

/** Loads a page's document afresh on each visit, unless the visitor has changed the stored copy. */
async function loadSource({ store, shelf }: Workbench, address: URL, db?: string): Promise<string> {
  const path = fileNameOf(address);
  const database = store.db(db || databaseNameFor(path));
  const key = `source:${database.name}/${path}`;
  const modified = async (): Promise<number | undefined> => {
    if (!(await hasDatabase(store, database.name))) return undefined;
    const { resources } = await database.resources({ prefix: path, limit: 1 });
    return resources.at(0)?.modified.getTime();
  };
  const stored = await modified();
  if (stored !== undefined && stored !== shelf.read(key)) return database.name;
  try {
    await database.put(path, address);
    shelf.write(key, await modified());
  } catch (error) {
    // Offline, the copy from the last visit serves.
    if (stored === undefined) throw error;
  }
  return database.name;
}
