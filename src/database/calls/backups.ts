import { XyliteError } from '../../errors/xylite-error.js';
import { ZipExporter } from '../../formats/export.js';
import { load } from '../../formats/load.js';
import type { BackupSummary } from '../../functions/db/databases.js';
import { withDistinctPaths } from '../../functions/db/export.js';
import { checkDatabaseName, resourcePath } from '../../functions/db/names.js';
import type { NewResource, Operation } from '../../functions/db/operations.js';
import { indexOptions, parseOption, type OptionValues } from '../../functions/db/options.js';
import { decodeValue } from '../../functions/db/stored-value.js';
import { catalogName, latestBackup, listBackups } from '../backups.js';
import type { Host } from '../host.js';
import type { Job } from '../job.js';
import type { Database } from '../model/database.js';
import { DocumentResource } from '../model/resources.js';
import { describe } from '../model/save.js';
import type { BackupInfo, Control, Scope } from '../protocol.js';
import type { Handlers } from '../service.js';
import type { Workspace } from '../workspace.js';
import { changeJob } from './change.js';
import { databaseInfo } from './store.js';

const MANIFEST = 'xylite-backup.json';
const MANIFEST_FORMAT = 1;

/** What a backup's zip needs besides its files. It is the zip's last entry. */
interface Manifest {
  readonly format: number;
  readonly database: string;
  readonly created: string;
  readonly comment: string;
  readonly options: OptionValues;
  /** One for each other entry, in their order. An entry's own name may have been made distinct. */
  readonly resources: readonly { path: string; type: string; contentType?: string }[];
}

function zipOf(database: Database, backup?: BackupSummary): Blob {
  const parts: Blob[] = [];
  const zip = new ZipExporter((chunk) => parts.push(new Blob([chunk])));
  for (const [path, resource] of withDistinctPaths(
    database.resources(),
    backup ? [MANIFEST] : [],
  )) {
    if (resource instanceof DocumentResource) zip.addDocument(path, resource.content());
    else zip.addBinary(path, resource.bytes);
  }
  if (backup) {
    const manifest: Manifest = {
      format: MANIFEST_FORMAT,
      database: backup.database,
      created: new Date(backup.created).toISOString(),
      comment: backup.comment,
      options: database.options,
      resources: database.resources().map((resource) => ({
        path: resource.path,
        type: resource.type,
        contentType: resource.type === 'xml' ? undefined : resource.describe().contentType,
      })),
    };
    zip.addBinary(MANIFEST, new TextEncoder().encode(JSON.stringify(manifest, undefined, 2)));
  }
  zip.end();
  return new Blob(parts, { type: 'application/zip' });
}

function notABackup(reason: string): XyliteError {
  return new XyliteError('xylite:backup', `The zip cannot be restored: ${reason}.`);
}

function readManifest(entry: NewResource | undefined): Manifest {
  if (entry?.path !== MANIFEST || entry.type === 'xml') {
    throw notABackup(`it does not end in ${MANIFEST}. To load the files of any other zip, use put`);
  }
  let manifest: Partial<Manifest> | null;
  try {
    manifest = JSON.parse(new TextDecoder().decode(entry.bytes)) as Partial<Manifest> | null;
  } catch {
    throw notABackup(`${MANIFEST} is no JSON`);
  }
  if (manifest?.format !== MANIFEST_FORMAT) throw notABackup('a newer Xylite wrote it');
  if (!Array.isArray(manifest.resources)) throw notABackup(`${MANIFEST} lists no resources`);
  return manifest as Manifest;
}

function restoration(zip: Uint8Array, name: string | undefined): Operation {
  const entries: NewResource[] = load(zip, {
    format: 'zip',
    path: 'backup.zip',
    archivePrefix: '',
  });
  const manifest = readManifest(entries.pop());
  if (entries.length !== manifest.resources.length)
    throw notABackup('its files are not those listed');
  const resources = entries.map((entry, index): NewResource => {
    const { path, type, contentType } = manifest.resources[index];
    if ((entry.type === 'xml') !== (type === 'xml'))
      throw notABackup(`'${path}' is of another type`);
    if (entry.type === 'xml') return { ...entry, path: resourcePath(path) };
    // A value that cannot be read must fail now, and not when it is asked for.
    if (type === 'value') decodeValue(entry.bytes);
    return {
      ...entry,
      type: type === 'value' ? type : 'binary',
      path: resourcePath(path),
      contentType,
    };
  });
  const options = Object.entries(indexOptions(manifest.options)).map(
    ([option, value]) => [option, parseOption(option, String(value))] as const,
  );
  const database = checkDatabaseName(name ?? manifest.database);
  return { name: 'create', database, resources, options: Object.fromEntries(options) };
}

function backupInfo({ name, database, created, comment, bytes }: BackupSummary): BackupInfo {
  return { name, database, created: new Date(created), comment, size: bytes };
}

function readJob<T>(control: Control, work: (workspace: Workspace) => T): Job<T> {
  return { control, plan: (workspace) => ({ result: work(workspace) }) };
}

function change(host: Host, scope: Scope, control: Control, operation: Operation): Promise<void> {
  checkDatabaseName(operation.database);
  return host.submit(
    scope,
    changeJob(control, () => ({ operations: [operation], result: undefined })),
  );
}

export const backupCalls = {
  export: (host, request, control) => {
    const name = checkDatabaseName(request.database);
    return host.submit(
      request,
      readJob(control, (workspace) => zipOf(workspace.open(name))),
    );
  },
  backups: (host, request, control) => {
    const list = (workspace: Workspace): BackupInfo[] =>
      listBackups(workspace)
        .filter(({ database }) => (request.database ?? database) === database)
        .map(backupInfo);
    return host.submit(request, readJob(control, list));
  },
  createBackup: (host, request, control) =>
    host.exclusively(request, async (run) => {
      const database = checkDatabaseName(request.database);
      const operations: Operation[] = [
        { name: 'create-backup', database, comment: request.comment ?? '' },
      ];
      await run(changeJob(control, () => ({ operations, result: undefined })));
      return run(readJob({}, (workspace) => backupInfo(latestBackup(workspace, database))));
    }),
  restoreBackup: (host, request, control) =>
    change(host, request, control, { name: 'restore', database: request.name }),
  dropBackup: (host, request, control) =>
    change(host, request, control, { name: 'drop-backup', database: request.name }),
  exportBackup: (host, request, control) => {
    const download = (workspace: Workspace): Blob => {
      const backup = latestBackup(workspace, request.name);
      return zipOf(workspace.open(catalogName(backup)), backup);
    };
    return host.submit(request, readJob(control, download));
  },
  importBackup: (host, request, control) =>
    host.exclusively(request, async (run) => {
      const { zip } = request;
      const bytes = zip instanceof Blob ? new Uint8Array(await zip.arrayBuffer()) : zip;
      const name = await run(
        changeJob(control, () => {
          const operation = restoration(bytes, request.database);
          return { operations: [operation], result: operation.database };
        }),
      );
      return run(readJob({}, (workspace) => databaseInfo(describe(workspace.open(name)))));
    }),
} satisfies Partial<Handlers>;
