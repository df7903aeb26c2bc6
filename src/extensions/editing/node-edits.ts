/** Inserting, renaming, setting and deleting at the nodes that were selected. */
import {
  ATTRIBUTE,
  checkVersion,
  DOCUMENT,
  ELEMENT,
  KIND_NAMES,
  nodeId,
  requirePermission,
  sequenceOf,
  splitQName,
  TEXT,
  tick,
  versionAt,
  XNode,
  XyliteError,
  type Database,
  type EditTarget,
  type NodeEdit,
  type Sequence,
  type UpdateHistory,
} from '../../interface/index.js';
import type { Asked, Scene } from '../results/extension.js';
import { queryFor } from './edit-queries.js';
import { historyOf, recordedJob } from './recording.js';

/** In characters. A longer text would stall the page's field. */
const LONGEST_TEXT = 200_000;
const LONGEST_FIELD = 1000;
const MAX_FIELDS = 48;

export function targetOf(database: Database, { forest, selection }: Scene): EditTarget | undefined {
  const keys = [...selection.keys];
  if (keys.length === 0) return undefined;
  const nodes = keys.map((key) => forest.node(key));
  const paths = new Set(keys.map((key) => forest.resource(key)));
  const [first] = nodes;
  const text = holdsOnlyText(first) ? first.stringValue() : undefined;
  return {
    epoch: database.id,
    ids: nodes.map(({ table, pre }) => nodeId(table, pre)),
    versions: Array.from(paths, (path) => [path, versionAt(database, path)]),
    kind: KIND_NAMES[first.kind],
    name: first.name.lexical,
    attributes: attributesOf(first).map((each) => ({
      name: each.name.lexical,
      value: each.stringValue(),
    })),
    fields: fieldsOf(first),
    text: text !== undefined && text.length <= LONGEST_TEXT ? text : undefined,
  };
}

function holdsOnlyText(node: XNode): boolean {
  return node.kind !== DOCUMENT && node.children().every(({ kind }) => kind === TEXT);
}

function fieldsOf(node: XNode): EditTarget['fields'] {
  const elements = node.children().filter(({ kind }) => kind === ELEMENT);
  return elements.slice(0, MAX_FIELDS).flatMap((child, index) => {
    const value = holdsOnlyText(child) ? child.stringValue() : undefined;
    const isShort = value !== undefined && value.length <= LONGEST_FIELD && !/[\r\n]/.test(value);
    return isShort ? { position: index + 1, name: child.name.lexical, value } : [];
  });
}

function attributesOf({ table, pre, kind }: XNode): XNode[] {
  const attributes = [];
  for (let row = pre + 1; kind === ELEMENT && row < table.end(pre); row++) {
    if (table.kind[row] !== ATTRIBUTE) break;
    attributes.push(new XNode(table, row));
  }
  return attributes;
}

export async function editNodes(
  { host, call, control, state }: Asked,
  target: EditTarget,
  edit: NodeEdit,
): Promise<UpdateHistory> {
  for (const name of namesIn(edit)) {
    if (!splitQName(name)) throw new XyliteError('XQDY0074', `'${name}' is no XML name.`);
  }
  const { database = host.session.opened ?? '', permission, timeout } = call;
  const request = { ...queryFor(edit), database, permission, timeout };
  const bindings = new Map<string, Sequence>([['nodes', undefined]]);
  const job = recordedJob(host, state, { request, control, finish: () => 0, hooks: { bindings } });
  try {
    await host.submit(
      {},
      {
        ...job,
        plan(workspace) {
          // Without the permission, not even a refusal may tell of the database.
          requirePermission(permission, 'write', 'Editing');
          bindings.set('nodes', nodesOf(workspace.reserve(database), target, edit));
          return job.plan(workspace);
        },
      },
    );
  } catch (error) {
    // Its position is in a query, or in markup around theirs, that the user never saw.
    if (!(error instanceof XyliteError) || error.line === undefined) throw error;
    const message = error.message.replace(/ \(line \d+, column \d+\)$/, '');
    throw new XyliteError(error.code, message, undefined, { cause: error });
  }
  return historyOf(state).report();
}

function namesIn(edit: NodeEdit): string[] {
  if (edit.action === 'set') return edit.attributes.map(({ name }) => name);
  if (edit.action === 'rename') return [edit.name];
  const isNamed = edit.action === 'insert' && ['element', 'attribute'].includes(edit.kind);
  return isNamed ? [edit.name] : [];
}

/** What overwrites or deletes goes ahead only if the documents are as the user saw them. */
function nodesOf(database: Database, target: EditTarget, { action }: NodeEdit): Sequence {
  if (action !== 'insert') {
    for (const [path, version] of target.versions) checkVersion(database, path, version);
  }
  const nodes = target.ids.map((id) => {
    tick();
    const node = database.id === target.epoch ? database.nodeById(id) : undefined;
    if (!node) throw new XyliteError('db:node', 'The selected node is no longer there.');
    if (node.kind === DOCUMENT && action !== 'insert') {
      throw new XyliteError(
        'db:node',
        'A document is renamed and deleted in the list of resources.',
      );
    }
    return node;
  });
  return sequenceOf(nodes);
}
