/** What users do with one resource. Whatever destroys something asks first. */
import type { ResourceInfo } from '../../index.js';
import { plural } from '../controls/format.js';
import { download } from '../files/download.js';
import { baseName } from '../files/paths.js';
import { failureOf } from '../model/failure.js';
import type { Workbench } from './workbench.js';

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
  workbench: Workbench,
  { database, path, type }: Resource,
): Promise<void> {
  const handle = workbench.store.db(database);
  const content = await handle.file(path).catch((error: unknown) => {
    const { code, message } = failureOf(error);
    if (code !== 'xylite:file') throw error;
    workbench.say(message.replace(/The method get.*/, 'It was downloaded as XML.'));
    return handle.get(path);
  });
  if (content === undefined) throw new Error(`${path} no longer exists.`);
  const isXml = type === 'xml' && (typeof content === 'string' || content.type.endsWith('xml'));
  const isMisnamed = isXml && /\.(jsonl?|[ct]sv|txt)$/i.test(path);
  download(content, baseName(path) + (isMisnamed ? '.xml' : ''));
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
