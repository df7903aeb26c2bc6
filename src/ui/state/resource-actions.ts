/** What users do with one resource. Whatever destroys something asks first. */
import type { ResourceInfo, Store } from '../../index.js';
import { plural } from '../controls/format.js';
import { baseName, download } from '../files/transfer.js';
import { databaseNameFor, freeDatabaseName } from './database-names.js';
import type { Tab } from './editor-tabs.js';
import type { Workbench } from './workbench.js';

/** Beyond these the editor would stall the page. */
const MAX_EDITED_NODES = 200_000;
export const MAX_EDITED_LENGTH = 2_000_000;

export interface Resource extends ResourceInfo {
  readonly database: string;
}

export async function viewResource(workbench: Workbench, resource: Resource): Promise<void> {
  const { database, path, type } = resource;
  const read = { xml: 'db:open', binary: 'db:retrieve', value: 'db:get-value' }[type];
  const text = `${read}($database, $path)`;
  workbench.show('query');
  await workbench.run({ text, language: 'xquery', variables: { database, path }, automatic: true });
}

export async function editResource(workbench: Workbench, resource: Resource): Promise<void> {
  const { database, path, size } = resource;
  const { tabs, store } = workbench;
  workbench.show('query');
  const open = tabs.all.find(
    (tab) => tab.resource?.database === database && tab.resource.path === path,
  );
  if (open?.edited) return tabs.activate(open);
  const text = size <= MAX_EDITED_NODES ? await store.db(database).get(path) : undefined;
  if (typeof text !== 'string' || text.length > MAX_EDITED_LENGTH) {
    throw new Error(`${path} is too large for the editor. Change it with an updating query.`);
  }
  if (open) tabs.close(open);
  const origin = { database, path, fingerprint: fingerprintOf(text) };
  tabs.open({ name: baseName(path), language: 'xml', text, resource: origin });
}

/** Stores an XML tab: back where it came from, or else under a path that the user gives. */
export async function storeTab(workbench: Workbench, tab: Tab): Promise<void> {
  const { store, dialogs, tabs } = workbench;
  const field = { label: 'Path', value: /\.\w+$/.test(tab.name) ? tab.name : 'document.xml' };
  const path =
    tab.resource?.path ?? (await dialogs.ask({ title: 'Store document', action: 'Store', field }));
  if (!path) return;
  const database =
    tab.resource?.database ??
    workbench.database ??
    (await freeDatabaseName(store, databaseNameFor(path)));
  const stored = await storedFingerprint(store, database, path);
  if (stored !== undefined && stored !== tab.resource?.fingerprint) {
    const problem = tab.resource ? 'has changed since you opened it' : 'exists already';
    if (!(await dialogs.confirm('Replace document?', `${path} ${problem}.`, 'Replace'))) return;
  }
  const { text } = tab;
  // Outside a transaction, the fingerprint could be that of someone else's next change.
  const { warnings, fingerprint } = await store.transaction(async (tx) => ({
    ...(await tx.db(database).put(path, text, { format: 'xml' })),
    fingerprint: (await storedFingerprint(tx, database, path)) ?? 0,
  }));
  const resource = { database, path, fingerprint };
  tabs.update({ name: baseName(path), resource, edited: tab.text !== text }, tab);
  if (workbench.database === undefined) await workbench.openDatabase(database);
  workbench.say([`Stored ${path} in ${database}.`, ...warnings].join('\n'));
}

export async function renameResource(
  workbench: Workbench,
  { database, path }: Resource,
): Promise<void> {
  const field = { label: 'Path', value: path };
  const renamed = await workbench.dialogs.ask({
    title: 'Rename resource',
    action: 'Rename',
    field,
  });
  if (!renamed || renamed === path) return;
  const handle = workbench.store.db(database);
  if ((await handle.list(renamed)).includes(renamed)) throw new Error(`${renamed} exists already.`);
  await handle.rename(path, renamed);
  for (const tab of workbench.tabs.all) {
    if (tab.resource?.database !== database || tab.resource.path !== path) continue;
    workbench.tabs.update(
      { name: baseName(renamed), resource: { ...tab.resource, path: renamed } },
      tab,
    );
  }
}

export async function downloadResource(
  { store }: Workbench,
  { database, path }: Resource,
): Promise<void> {
  const content = await store.db(database).get(path);
  if (content === undefined) throw new Error(`${path} no longer exists.`);
  // A resource that was made from JSON, CSV or text is XML now.
  const wasConverted = typeof content === 'string' && /\.(jsonl?|[ct]sv|txt)$/i.test(path);
  download(content, baseName(path) + (wasConverted ? '.xml' : ''));
}

export async function deleteResource(
  workbench: Workbench,
  { database, path }: Resource,
): Promise<void> {
  const others = (await workbench.store.db(database).list(path)).length - 1;
  const below =
    others > 0 ? `, and ${plural(others, 'other resource')} at or below that path,` : '';
  const message = `${path}${below} will be deleted from ${database} for good.`;
  if (await workbench.dialogs.confirm('Delete resource?', message, 'Delete')) {
    await workbench.store.db(database).delete(path);
  }
}

async function storedFingerprint(
  store: Store,
  database: string,
  path: string,
): Promise<number | undefined> {
  if (!(await store.databases()).some(({ name }) => name === database)) return undefined;
  const content = await store.db(database).get(path);
  if (content === undefined) return undefined;
  return typeof content === 'string' ? fingerprintOf(content) : -1;
}

/** FNV-1a, which is enough to notice that someone else has changed a document. */
function fingerprintOf(text: string): number {
  let hash = 0x811c9dc5;
  for (let index = 0; index < text.length; index++) {
    hash = Math.imul(hash ^ text.charCodeAt(index), 0x01000193);
  }
  return hash >>> 0;
}
