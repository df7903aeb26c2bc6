import {
  catalogName,
  changeJob,
  checkDatabaseName,
  databaseInfo,
  entryOf,
  latestBackup,
  readJob,
  type Handlers,
  type Workspace,
} from '../../interface/index.js';
import { restoration, zipOf } from './backup-zip.js';

export const zipCalls = {
  export: (host, request, control) => {
    const name = checkDatabaseName(request.database);
    return host.submit(
      request,
      readJob(control, (workspace) => zipOf(workspace.open(name))),
    );
  },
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
      return run(readJob({}, (workspace) => databaseInfo(entryOf(workspace.open(name)))));
    }),
} satisfies Partial<Handlers>;
