/** The one way in which queries, commands and the JavaScript API change databases. */
import { XyliteError } from '../../errors/xylite-error.js';
import { noSuchDatabase } from '../../catalog/databases.js';
import { documentTable } from '../../catalog/inputs.js';
import type { Operation } from '../../catalog/operations.js';
import { ExtensionPoint } from '../../registry/extension-point.js';
import type { TableEdit } from '../../table/edit.js';
import { applyEdits } from '../../table/apply-edits.js';
import { nodeId, rowOfId } from '../../table/node-ids.js';
import type { NodeTable } from '../../table/node-table.js';
import { XNode } from '../../xdm/node.js';
import { catalogName, createBackup, findBackups, latestBackup } from '../workspace/backups.js';
import { noBackup, reassignBackup } from '../workspace/backups.js';
import type { DatabaseEditor } from '../model/editor.js';
import { Segment } from '../model/segment.js';
import type { Workspace } from '../workspace/workspace.js';
import { changeOptions } from './index-settings.js';
import { addResource, planResourceChanges, putResources } from './resource-changes.js';
import type { ResourceOperation } from './resource-changes.js';

type Apply = () => void;
type OperationOf<Name> = Operation & { readonly name: Name };
type DatabaseOperation = Exclude<Operation, ResourceOperation>;

/** Sees a change that has been planned, and throws to refuse it. */
export type ChangeGuard = (
  workspace: Workspace,
  operations: readonly Operation[],
  edits: ReadonlyMap<NodeTable, TableEdit>,
) => void;

export const changeGuards = new ExtensionPoint<ChangeGuard>();

/** BaseX's order, whatever the order in the query. Node edits and resources follow the first. */
const ORDER: readonly DatabaseOperation['name'][] = [
  'create-backup',
  'put-node',
  'optimize',
  'configure',
  'copy',
  'drop',
  'alter',
  'create',
  'restore',
  'alter-backup',
  'drop-backup',
];

/**
 * Checks everything and loads what is needed, changing nothing, and gives the function that makes
 * the changes; or `undefined` if there are none.
 */
export function planChanges(
  workspace: Workspace,
  operations: readonly Operation[],
  edits: ReadonlyMap<NodeTable, TableEdit> = new Map(),
): Apply | undefined {
  // A node outside the store ends with the query, unless `fn:put` stores it.
  const putTables = new Set(operations.map((each) => each.name === 'put-node' && each.node.table));
  const lasting = [...edits].filter(([table]) => table.owner ?? putTables.has(table));
  if (operations.length === 0 && lasting.length === 0) return undefined;
  const [backups, ...later] = ORDER.map((name) => {
    const named = operations.filter((each): each is DatabaseOperation => each.name === name);
    checkConflicts(named);
    return named.map((operation) => planOperation(workspace, operation));
  });
  const steps = [
    ...backups,
    ...lasting.map(([table, edit]) => planEdit(workspace, table, edit)),
    ...planResources(workspace, operations),
    ...later.flat(),
  ];
  for (const guard of changeGuards.all()) guard(workspace, operations, edits);
  return () => steps.forEach((step) => step());
}

function planEdit(workspace: Workspace, table: NodeTable, edit: TableEdit): Apply {
  const segment = table.owner;
  if (!(segment instanceof Segment)) return () => applyEdits(table, [edit]);
  if (!workspace.reserve(segment.database).segments.includes(segment)) {
    throw new XyliteError('db:node', 'The node is from an earlier state of its database.');
  }
  return () => workspace.edit(segment.database).edit(segment, edit);
}

function planResources(workspace: Workspace, operations: readonly Operation[]): Apply[] {
  const byDatabase = new Map<string, ResourceOperation[]>();
  for (const operation of operations) {
    if (ORDER.some((name) => name === operation.name)) continue;
    const group = byDatabase.get(operation.database) ?? [];
    group.push(operation as ResourceOperation);
    byDatabase.set(operation.database, group);
  }
  return Array.from(byDatabase, ([name, group]) => {
    const change = planResourceChanges(workspace.reserve(name), group);
    return () => change(workspace.edit(name));
  });
}

function checkConflicts(operations: readonly DatabaseOperation[]): void {
  const seen = new Set<string>();
  for (const operation of operations) {
    const { name, database } = operation;
    if (name === 'optimize' || name === 'configure') continue;
    const subject = name === 'put-node' ? `${database}/${operation.path}` : database;
    const keys = name === 'copy' ? [] : [subject];
    if (name === 'copy' || name === 'alter') keys.push(`/${operation.target}`);
    if (keys.some((key) => seen.has(key))) {
      const code = name === 'put-node' ? 'XUDY0031' : 'db:conflict';
      throw new XyliteError(
        code,
        `The operation '${name}' on '${subject}' conflicts with another of its kind.`,
      );
    }
    for (const key of keys) seen.add(key);
  }
}

function planOperation(workspace: Workspace, operation: DatabaseOperation): Apply {
  const { database } = operation;
  switch (operation.name) {
    case 'create':
      return () => create(workspace, operation);
    case 'drop':
      if (!workspace.entry(database)) throw noSuchDatabase(database);
      return () => workspace.drop(database);
    case 'copy': {
      const source = workspace.open(database);
      return () => workspace.create(operation.target).copyFrom(source);
    }
    case 'alter':
      workspace.reserve(database);
      return () => workspace.entry(database) && workspace.rename(database, operation.target);
    case 'optimize':
      workspace.reserve(database);
      return () => {
        const editor = workspace.edit(database);
        changeOptions(editor, operation.options, operation.droppedIndex);
        editor.database.log.mustFold ||= Object.keys(operation.options).length === 0;
      };
    case 'configure':
      workspace.reserve(database);
      return () => configure(workspace.edit(database), operation);
    case 'put-node':
      return planPutNode(workspace, operation);
    default:
      return planBackupOperation(workspace, operation);
  }
}

function create(workspace: Workspace, operation: OperationOf<'create'>): void {
  const editor = workspace.create(operation.database);
  changeOptions(editor, operation.options);
  editor.configure({ inputPath: operation.inputPath ?? '' });
  for (const resource of operation.resources) addResource(editor, resource);
}

function configure(editor: DatabaseEditor, { extension, update }: OperationOf<'configure'>): void {
  const { [extension]: present, ...others } = editor.database.settings.extensions ?? {};
  const setting = update(present);
  editor.configure({ extensions: setting ? { ...others, [extension]: setting } : others });
}

/** `fn:put` stores its node as the query's other updates leave it. */
function planPutNode(workspace: Workspace, operation: OperationOf<'put-node'>): Apply {
  const { database, path, node } = operation;
  workspace.reserve(database);
  const id = nodeId(node.table, node.pre);
  const original = documentTable(node);
  const { version } = node.table;
  return () => {
    const row = node.table.version === version ? -1 : rowOfId(node.table, id);
    const table = row < 0 ? original : documentTable(new XNode(node.table, row));
    putResources(workspace.edit(database), [{ type: 'xml', path, table }]);
  };
}

function planBackupOperation(workspace: Workspace, operation: DatabaseOperation): Apply {
  const { database } = operation;
  if (operation.name === 'create-backup') {
    const source = workspace.open(database);
    return () => createBackup(workspace, source, operation.comment);
  }
  if (operation.name === 'restore') {
    const backup = latestBackup(workspace, database);
    const source = workspace.open(catalogName(backup));
    return () => workspace.create(backup.database).copyFrom(source);
  }
  const backups = findBackups(workspace, database);
  if (backups.length === 0) throw noBackup(database);
  if (operation.name !== 'alter-backup') {
    return () => backups.forEach((backup) => workspace.drop(catalogName(backup)));
  }
  for (const backup of backups) workspace.reserve(catalogName(backup));
  return () => backups.forEach((backup) => reassignBackup(workspace, backup, operation.target));
}
