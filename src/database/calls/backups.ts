import type { BackupSummary } from '../../catalog/databases.js';
import { checkDatabaseName } from '../../catalog/names.js';
import type { Operation } from '../../catalog/operations.js';
import { restoration, zipOf } from '../../extensions/archives/backup-zip.js';
import { catalogName, latestBackup, listBackups } from '../workspace/backups.js';
import type { Host } from '../host/host.js';
import type { Job } from '../scheduling/job.js';
import { describe } from '../model/save.js';
import type { BackupInfo, Control, Scope } from '../protocol/calls.js';
import type { Handlers } from '../service.js';
import type { Workspace } from '../workspace/workspace.js';
import { changeJob } from './change.js';
import { databaseInfo } from './store.js';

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
