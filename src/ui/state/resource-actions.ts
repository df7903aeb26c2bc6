/** What users do with one resource or folder. Whatever destroys something asks first. */
import type { ResourceRow } from '../../index.js';
import { plural } from '../controls/format.js';
import { download } from '../files/download.js';
import { baseName } from '../files/paths.js';
import { failureOf } from '../model/failure.js';
import type { Workbench } from './workbench.js';

export interface Resource extends ResourceRow {
  readonly database: string;
}

export async function viewResource(workbench: Workbench, resource: Resource): Promise<void> {
  const { database, path, type } = resource;
  const read = { folder: 'db:open', xml: 'db:open', binary: 'db:retrieve', value: 'db:get-value' }[
    type
  ];
  const text = `${read}($database, $path)`;
  workbench.show('query');
  await workbench.run({ text, language: 'xquery', variables: { database, path }, automatic: true });
}

export async function renameResource(
  workbench: Workbench,
  { database, path, type }: Resource,
): Promise<void> {
  const field = { label: 'Path', value: path };
  const renamed = await workbench.dialogs.ask({
    title: type === 'folder' ? 'Rename folder' : 'Rename resource',
    action: 'Rename',
    field,
  });
  if (!renamed || renamed === path) return;
  const handle = workbench.store.db(database);
  if ((await handle.list(renamed)).includes(renamed)) throw new Error(`${renamed} exists already.`);
  await handle.rename(path, renamed);
  for (const tab of workbench.tabs.all) {
    const { resource } = tab;
    if (resource?.database !== database || !`${resource.path}/`.startsWith(`${path}/`)) continue;
    const moved = renamed + resource.path.slice(path.length);
    workbench.tabs.update({ name: baseName(moved), resource: { ...resource, path: moved } }, tab);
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
  { database, path, type }: Resource,
): Promise<void> {
  const { length } = await workbench.store.db(database).list(path);
  const isFolder = type === 'folder';
  const below =
    length > 1 ? `, and ${plural(length - 1, 'other resource')} at or below that path,` : '';
  const subject = isFolder ? `${path} and its ${plural(length, 'resource')}` : path + below;
  const message = `${subject} will be deleted from ${database} for good.`;
  if (
    await workbench.dialogs.confirm(
      `Delete ${isFolder ? 'folder' : 'resource'}?`,
      message,
      'Delete',
    )
  ) {
    await workbench.store.db(database).delete(path);
  }
}
