/** The workbench in memory that holds what a share link brought. */
import { databaseNameFor, databaseNames, freeDatabaseName } from './database-names.js';
import { sharedPartOf, type Shared } from './share-link.js';
import type { Workbench } from './workbench.js';

/** Loads what the link brought, and tells that its query should run. */
export async function startShared(workbench: Workbench, shared: Shared): Promise<boolean> {
  const { name = 'Shared', tabs = [], documents } = shared;
  for (const tab of [...tabs, { ...shared, name }]) workbench.tabs.open(sharedPartOf(tab));
  if (documents.length > 0) {
    const database = databaseNameFor(shared.database ?? '');
    const files = documents.map(({ path, xml }) => ({ path, input: xml }));
    await workbench.store.db(database).putAll(files, { format: 'xml' });
    await workbench.openDatabase(database);
  }
  if (shared.language === 'xml' && shared.target)
    workbench.validation.validate(workbench.tabs.active);
  return true;
}

/** Copies a shared workbench's tabs and databases into the user's own, replacing nothing. */
export async function adopt(own: Workbench, guest: Workbench): Promise<void> {
  for (const tab of guest.tabs.all) own.tabs.open({ ...sharedPartOf(tab), edited: true });
  const names = await databaseNames(own.store);
  let opened = names.find((name) => name === own.settings.database) ?? names.at(0);
  for (const name of await databaseNames(guest.store)) {
    const backup = await guest.store.createBackup(name);
    opened = await freeDatabaseName(own.store, name);
    await own.store.importBackup(await guest.store.exportBackup(backup.name), { database: opened });
  }
  await own.openDatabase(opened);
}
