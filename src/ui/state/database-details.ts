import type { BackupInfo, DatabaseProperties, Store } from '../../index.js';
import { formatDate } from '../controls/format.js';
import { download } from '../files/download.js';
import type { Workbench } from './workbench.js';

export type IndexKind = DatabaseProperties['indexes'][number]['kind'];

export interface DatabaseDetails extends DatabaseProperties {
  /** Newest first. */
  readonly backups: readonly BackupInfo[];
}

export async function readDetails(store: Store, database: string): Promise<DatabaseDetails> {
  const views = store.views();
  try {
    const properties = await views.request('properties', {}, { database });
    return { ...properties, backups: (await store.backups(database)).toReversed() };
  } finally {
    await views.request('close', {});
  }
}

export async function setIndex(
  { store }: Workbench,
  database: string,
  kind: IndexKind,
  wanted: boolean,
): Promise<void> {
  const name = database.replace(/[&<"]/g, (character) => `&#${character.charCodeAt(0)};`);
  const command = `<${wanted ? 'create' : 'drop'}-index type="${kind}"/>`;
  await store.execute(`<commands><open name="${name}"/>${command}<close/></commands>`);
}

export async function restoreBackup(
  { store, dialogs }: Workbench,
  backup: BackupInfo,
): Promise<void> {
  const date = formatDate(backup.created);
  const message = `Everything in ${backup.database} will be replaced by its state of ${date}.`;
  if (await dialogs.confirm('Restore backup?', message, 'Restore'))
    await store.restoreBackup(backup.name);
}

export async function downloadBackup({ store }: Workbench, { name }: BackupInfo): Promise<void> {
  download(await store.exportBackup(name), `${name}.zip`);
}

export async function dropBackup({ store, dialogs }: Workbench, backup: BackupInfo): Promise<void> {
  const message = `The backup of ${formatDate(backup.created)} will be deleted for good.`;
  if (await dialogs.confirm('Delete backup?', message, 'Delete'))
    await store.dropBackup(backup.name);
}
