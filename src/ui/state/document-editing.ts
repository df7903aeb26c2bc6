/** A stored document in a tab of the editor, and its way back. */
import type { Store } from '../../index.js';
import { baseName } from '../files/paths.js';
import { databaseNameFor, freeDatabaseName, hasDatabase } from './database-names.js';
import type { Tab } from './editor-tabs.js';
import type { Resource } from './resource-actions.js';
import type { Workbench } from './workbench.js';

/** Beyond these the editor would stall the page. */
const MAX_EDITED_NODES = 200_000;
export const MAX_EDITED_LENGTH = 2_000_000;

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

async function storedFingerprint(
  store: Store,
  database: string,
  path: string,
): Promise<number | undefined> {
  if (!(await hasDatabase(store, database))) return undefined;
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
