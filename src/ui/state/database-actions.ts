/** What users do with whole databases. Whatever destroys something asks first. */
import { xq } from '../../client/template.js';
import { plural } from '../controls/format.js';
import { chooseFiles, type NamedFile } from '../files/choosing.js';
import { download } from '../files/download.js';
import { ensureSample, SAMPLE_DATABASE } from './sample.js';
import { databaseNameFor, freeDatabaseName, hasDatabase } from './database-names.js';
import { Import } from './import.js';
import type { Workbench } from './workbench.js';

/** Opens the import dialog. With files in hand it starts at once. */
export function importInto(workbench: Workbench, target?: string, files: NamedFile[] = []): void {
  const job = new Import(workbench, target, files);
  workbench.dialogs.show({ kind: 'import', job });
  if (files.length > 0) void job.start();
}

export async function renameDatabase(workbench: Workbench, name: string): Promise<void> {
  const field = { label: 'Name', value: name };
  const renamed = await workbench.dialogs.ask({
    title: 'Rename database',
    action: 'Rename',
    field,
  });
  if (!renamed || renamed === name) return;
  if (await hasDatabase(workbench.store, renamed)) {
    throw new Error(`There is already a database named ${renamed}.`);
  }
  const wasOpen = workbench.database === name;
  await workbench.syncs.stop(name);
  await workbench.store.query(xq`db:alter(${name}, ${renamed})`);
  // Otherwise storing an edited document would make a new database of the old name.
  for (const tab of workbench.tabs.all) {
    if (tab.resource?.database !== name) continue;
    workbench.tabs.update({ resource: { ...tab.resource, database: renamed } }, tab);
  }
  if (wasOpen) await workbench.openDatabase(renamed);
}

export async function dropDatabase(workbench: Workbench, name: string): Promise<void> {
  const { store, dialogs, databases } = workbench;
  const resources = databases.find((database) => database.name === name)?.resources ?? 0;
  const message = `${name} and its ${plural(resources, 'resource')} will be deleted for good.`;
  if (!(await dialogs.confirm('Delete database?', message, 'Delete'))) return;
  const next = databases.find((database) => database.name !== name)?.name;
  if (workbench.database === name) await workbench.openDatabase(next);
  await workbench.syncs.stop(name);
  await store.db(name).drop();
}

export async function exportDatabase({ store }: Workbench, name: string): Promise<void> {
  download(await store.db(name).export(), `${name}.zip`);
}

/** Restores a downloaded backup as a new database, so that it replaces nothing. */
export async function importBackup(workbench: Workbench): Promise<void> {
  const [chosen] = await chooseFiles({ accept: '.zip' });
  if (!chosen) return;
  const wanted = databaseNameFor(chosen.path).replace(/-\d{4}(-\d+){5,}$/, '');
  const database = await freeDatabaseName(workbench.store, wanted);
  await workbench.store.importBackup(chosen.file, { database });
  await workbench.openDatabase(database);
}

export async function openSample(workbench: Workbench): Promise<void> {
  await ensureSample(workbench.store);
  if (workbench.database !== SAMPLE_DATABASE) await workbench.openDatabase(SAMPLE_DATABASE);
}
