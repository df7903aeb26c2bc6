import type { BackupSummary } from '../../catalog/databases.js';
import { checkDatabaseName } from '../../catalog/names.js';
import type { Operation } from '../../catalog/operations.js';
import { latestBackup, listBackups } from '../workspace/backups.js';
import type { Host } from '../host/host.js';
import type { BackupInfo, Control, Scope } from '../protocol/calls.js';
import type { Handlers } from '../host/extension.js';
import type { Workspace } from '../workspace/workspace.js';
import { changeJob, readJob } from './change.js';

function backupInfo({ name, database, created, comment, bytes }: BackupSummary): BackupInfo {
  return { name, database, created: new Date(created), comment, size: bytes };
}

function change(host: Host, scope: Scope, control: Control, operation: Operation): Promise<void> {
  checkDatabaseName(operation.database);
  return host.submit(
    scope,
    changeJob(control, () => ({ operations: [operation], result: undefined })),
  );
}

export const backupCalls = {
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
} satisfies Partial<Handlers>;
