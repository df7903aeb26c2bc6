/** The workbench in memory that holds what a share link brought. */
import { databaseNameFor, databaseNames, freeDatabaseName } from './database-names.js';
import type { Shared } from './share-link.js';
import type { Workbench } from './workbench.js';

/** Loads what the link brought, and tells that its query should run. */
export async function startShared(workbench: Workbench, shared: Shared): Promise<boolean> {
  const { text, language, bindings, documents } = shared;
  workbench.tabs.open({ name: 'Shared', language, text, bindings });
  if (documents.length > 0) {
    const name = databaseNameFor(shared.database ?? '');
    const files = documents.map(({ path, xml }) => ({ path, input: xml }));
    await workbench.store.db(name).putAll(files, { format: 'xml' });
    await workbench.openDatabase(name);
  }
  return true;
}

/** Copies a shared workbench's tabs and databases into the user's own, replacing nothing. */
export async function adopt(own: Workbench, guest: Workbench): Promise<void> {
  for (const { name, language, text, bindings } of guest.tabs.all) {
    own.tabs.open({ name, language, text, bindings, edited: true });
  }
  const names = await databaseNames(own.store);
  let opened = names.find((name) => name === own.settings.database) ?? names.at(0);
  for (const name of await databaseNames(guest.store)) {
    const backup = await guest.store.createBackup(name);
    opened = await freeDatabaseName(own.store, name);
    await own.store.importBackup(await guest.store.exportBackup(backup.name), { database: opened });
  }
  await own.openDatabase(opened);
}
