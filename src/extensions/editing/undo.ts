/** Takes an update back, in a commit that is made only if nothing has built on it. */
import {
  documentTable,
  planChanges,
  requirePermission,
  versionAt,
  XNode,
  XyliteError,
  type DocumentResource,
  type NewResource,
  type Operation,
  type UpdateHistory,
  type Workspace,
} from '../../interface/index.js';
import type { Asked } from '../results/extension.js';
import { tableEdits } from './inverse-edits.js';
import { historyOf } from './recording.js';
import type { PathChange } from './way-back.js';

export async function undo(
  { host, call, control, state }: Asked,
  id: number,
): Promise<UpdateHistory> {
  requirePermission(call.permission, 'write', 'Undoing');
  const history = historyOf(state);
  const update = history.newest;
  if (update?.summary.id !== id) {
    throw new XyliteError('xylite:argument', 'That update can no longer be undone.');
  }
  const { changes } = update;
  try {
    await host.submit(
      {},
      {
        control,
        writes: () => true,
        plan(workspace) {
          const change = planUndo(workspace, changes);
          const apply = (): void => {
            change?.();
            const versions = changes.map((each) =>
              versionAt(workspace.find(each.database), each.path),
            );
            workspace.afterCommit.push(() => history.undone(update, versions));
          };
          return { result: undefined, apply };
        },
      },
    );
  } catch (error) {
    // It will never fit again, and would bar the way to the updates before it.
    if (error instanceof XyliteError && error.code === 'xylite:changed') history.forget(update);
    throw error;
  }
  return history.report();
}

function planUndo(workspace: Workspace, changes: readonly PathChange[]): (() => void) | undefined {
  for (const { database: name, epoch, path, after } of changes) {
    const database = workspace.find(name);
    if (database?.id === epoch && versionAt(database, path) === after) continue;
    throw new XyliteError(
      'xylite:changed',
      `Nothing was undone: ${path} in ${name} has been changed again since, and that would be lost.`,
    );
  }
  const edits = changes.flatMap(({ database, path, edits: inverses }) => {
    const documents = workspace.reserve(database).resourcesAt(path) as DocumentResource[];
    return Array.from(inverses, ([position, edit]) => [documents[position], edit] as const);
  });
  return planChanges(workspace, changes.flatMap(restoring), tableEdits(edits));
}

function restoring({ database, path, copies }: PathChange): Operation[] {
  if (!copies) return [];
  const resources = copies.map(fresh);
  // A document that is replaced keeps its place among the others.
  if (resources.length === 1) return [{ name: 'put', database, resources }];
  return [
    { name: 'delete', database, path, isExact: true },
    { name: 'add', database, resources },
  ];
}

/** A table passes to the database, and the commit may have to be tried again. */
function fresh(copy: NewResource): NewResource {
  return copy.type === 'xml' ? { ...copy, table: documentTable(new XNode(copy.table, 0)) } : copy;
}
