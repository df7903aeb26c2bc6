/** What users do with the selected nodes. All of it can be undone, so none of it asks first. */
import type { NodeDialogKind } from './dialogs.js';
import { describeUpdate } from './updates.js';
import type { Workbench } from './workbench.js';

export async function changeNodes(workbench: Workbench, action: NodeDialogKind): Promise<void> {
  const target = await workbench.updates.target();
  if (target) workbench.dialogs.show({ kind: 'node', action, target });
}

export async function deleteNodes(workbench: Workbench): Promise<void> {
  const { updates } = workbench;
  const target = await updates.target();
  if (target) workbench.say(await updates.edit(target, { action: 'delete' }));
}

export async function undoUpdate(workbench: Workbench): Promise<void> {
  const { undoable } = workbench.updates;
  if (!undoable) return;
  await workbench.updates.undo(undoable);
  workbench.say(`Undone: ${describeUpdate(undoable)}`);
}

/** What a key does in a view, if it is one for changing nodes. */
export function actionForKey(
  event: KeyboardEvent,
): ((workbench: Workbench) => unknown) | undefined {
  const { key, ctrlKey, metaKey, shiftKey, altKey } = event;
  if (ctrlKey || metaKey) return key === 'z' && !shiftKey ? undoUpdate : undefined;
  if (altKey) return undefined;
  if (key === 'Delete') return deleteNodes;
  if (key === 'Insert') return (workbench) => changeNodes(workbench, 'insert');
  if (key === 'F2') return (workbench) => changeNodes(workbench, shiftKey ? 'rename' : 'set');
  return undefined;
}
