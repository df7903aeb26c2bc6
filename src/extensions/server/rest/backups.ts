/** Backups as the zip files of `exportBackup` and `importBackup`, which BaseX's REST lacks. */
import { checkDatabaseName, NO_BYTES } from '../../../interface/index.js';
import { plainText, type WebResponse } from '../http/messages.js';
import type { Exchange } from '../site/exchange.js';

function requireAdmin(exchange: Exchange): Promise<void> {
  return exchange.submit(({ access }) => ({ result: access.require('admin', 'Moving a backup') }));
}

/** `name` is a backup's, or a database's for its latest. */
export async function downloadBackup(exchange: Exchange, name: string): Promise<WebResponse> {
  const { host } = exchange;
  await requireAdmin(exchange);
  const zip = await host.extensions.handlerOf('exportBackup')(host, { name }, {});
  const body = new Uint8Array(await zip.arrayBuffer());
  return { status: 200, headers: [['Content-Type', 'application/zip']], body };
}

export async function uploadBackup(exchange: Exchange, database: string): Promise<WebResponse> {
  const { host, request } = exchange;
  await requireAdmin(exchange);
  const upload = { zip: request.body ?? NO_BYTES, database: checkDatabaseName(database) };
  await host.extensions.handlerOf('importBackup')(host, upload, {});
  return plainText(201, `Database '${database}' restored.`);
}
