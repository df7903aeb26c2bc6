/** What it takes to put the resources that an update touches back as they were. */
import {
  documentTable,
  DocumentResource,
  nodeId,
  resourceChangesOf,
  versionAt,
  type DatabaseResource,
  type NewResource,
  type NodeTable,
  type Operation,
  type Provenance,
  type Segment,
  type TableEdit,
  type Workspace,
} from '../../interface/index.js';
import { inversesOf } from './inverse-edits.js';

/** The way back for one path. */
export interface PathChange {
  readonly database: string;
  readonly epoch: string;
  readonly path: string;
  /** What the update found, and what it left. Undoing it requires that the latter is still there. */
  readonly before: string | undefined;
  after: string | undefined;
  /** Copies of all that was at the path, if resources were stored, deleted or renamed there. */
  readonly copies?: readonly NewResource[];
  /** Otherwise the inverse edits, by their documents' positions among those at the path. */
  readonly edits: Map<number, TableEdit>;
}

export interface PlannedChange {
  readonly operations: readonly Operation[];
  readonly edits: ReadonlyMap<NodeTable, TableEdit>;
}

const ON_RESOURCES = new Set(['add', 'put', 'put-node', 'delete', 'rename']);

export const isOnDatabase = ({ name }: Operation): boolean =>
  !ON_RESOURCES.has(name) && name !== 'optimize';

/** Must be called before the change is applied. `resources` counts those that it changes whole. */
export function wayBack(
  workspace: Workspace,
  { operations, edits }: PlannedChange,
): { changes: PathChange[]; resources: number } {
  const changes = new Map<string, PathChange>();
  const changeAt = (name: string, path: string, { copy = false } = {}): PathChange => {
    const key = `${name}/${path}`;
    const database = workspace.open(name);
    const change = changes.get(key) ?? {
      database: name,
      epoch: database.id,
      path,
      before: versionAt(database, path),
      after: undefined,
      copies: copy ? database.resourcesAt(path).map(copyOf) : undefined,
      edits: new Map(),
    };
    changes.set(key, change);
    return change;
  };

  let resources = 0;
  const onResources = operations.filter(({ name }) => ON_RESOURCES.has(name));
  for (const name of new Set(onResources.map(({ database }) => database))) {
    const own = onResources.filter(({ database }) => database === name);
    const { deleted, renamed, put, added } = resourceChangesOf(workspace.open(name), own);
    const nodes = own.filter((operation) => operation.name === 'put-node');
    const paths = [...deleted, ...renamed.keys(), ...put, ...added, ...nodes].map(
      ({ path }) => path,
    );
    resources += paths.length;
    for (const path of [...paths, ...renamed.values()]) changeAt(name, path, { copy: true });
  }
  for (const [{ owner }, edit] of edits) {
    if (!owner) continue;
    for (const [document, inverse] of inversesOf(owner as Segment, edit)) {
      const change = changeAt(owner.database, document.path);
      const position = workspace.open(owner.database).resourcesAt(document.path).indexOf(document);
      if (!change.copies) change.edits.set(position, inverse);
    }
  }
  return { changes: [...changes.values()], resources };
}

function copyOf(resource: DatabaseResource): NewResource {
  const { path } = resource;
  const provenance: Provenance = resource.metadata ?? {};
  if (!(resource instanceof DocumentResource)) {
    const { type, contentType } = resource.describe();
    return { ...provenance, path, type, bytes: resource.bytes, contentType };
  }
  const { layout } = provenance;
  // A layout's marks go by node ids, which a copy has anew.
  const kept =
    !layout || hasFirstIds(resource)
      ? layout
      : { ...layout, spellings: undefined, marks: undefined };
  return {
    ...provenance,
    layout: kept,
    path,
    type: 'xml',
    table: documentTable(resource.content()),
  };
}

function hasFirstIds({ segment: { table }, root, size }: DocumentResource): boolean {
  const first = nodeId(table, root);
  for (let row = 1; row < size; row++) {
    if (nodeId(table, root + row) !== first + row) return false;
  }
  return true;
}

/** About how many bytes of memory it holds. */
export function weightOf({ copies = [], edits }: PathChange): number {
  const ROW = 60;
  let weight = ROW;
  for (const copy of copies) {
    weight += copy.type === 'xml' ? copy.table.length * ROW : copy.bytes.length;
  }
  for (const { steps, rows } of edits.values()) weight += (steps.length + rows.name.length) * ROW;
  return weight;
}
