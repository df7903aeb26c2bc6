/** The documents of a database as a planned change will leave them. Nothing is changed for that. */
import {
  applyEdits,
  cloneTable,
  DocumentResource,
  documentTable,
  editedDocuments,
  nodeId,
  resourceChangesOf,
  rootsOf,
  rowOfId,
  XNode,
  type Database,
  type NodeTable,
  type Operation,
  type Segment,
  type TableEdit,
} from '../../../interface/index.js';

export interface PlannedDocument {
  readonly path: string;
  /** Whether its content or its path is new. */
  readonly isChanged: boolean;
  content(): XNode;
}

export type Edits = ReadonlyMap<NodeTable, TableEdit>;

/** Copies of tables with their edits, each made when it is first asked for. */
class EditedTables {
  readonly #copies = new Map<NodeTable, { table: NodeTable; roots: number[] }>();

  constructor(private readonly edits: Edits) {}

  document(resource: DocumentResource): XNode {
    const copy = this.#copyOf(resource.segment.table);
    return copy ? new XNode(copy.table, copy.roots[resource.index]) : resource.content();
  }

  /** What `fn:put` stores. */
  node(node: XNode): XNode {
    const copy = this.#copyOf(node.table)?.table;
    const row = copy ? rowOfId(copy, nodeId(node.table, node.pre)) : -1;
    return new XNode(documentTable(copy && row >= 0 ? new XNode(copy, row) : node), 0);
  }

  #copyOf(original: NodeTable): { table: NodeTable; roots: number[] } | undefined {
    const edit = this.edits.get(original);
    if (edit && !this.#copies.has(original)) {
      const table = cloneTable(original);
      applyEdits(table, [edit]);
      this.#copies.set(original, { table, roots: rootsOf(table) });
    }
    return this.#copies.get(original);
  }
}

/**
 * @param operations Those on this database.
 * @param withUnchanged Whether to list the documents that stay as they are, too.
 */
export function plannedDocuments(
  database: Database,
  operations: readonly Operation[],
  edits: Edits,
  withUnchanged: boolean,
): PlannedDocument[] {
  const tables = new EditedTables(edits);
  const { deleted, renamed, put, added } = resourceChangesOf(database, operations);
  const putNodes = operations.filter((each) => each.name === 'put-node');
  const replaced = new Set([...put, ...putNodes].map(({ path }) => path));
  const edited = [...edits].flatMap(([{ owner }, edit]) =>
    owner?.database === database.name ? [...editedDocuments(owner as Segment, edit)] : [],
  );
  const changed = new Set([...edited, ...renamed.keys()]);
  const kept = [...(withUnchanged ? database.resources() : changed)].flatMap((resource) => {
    const path = renamed.get(resource) ?? resource.path;
    if (!(resource instanceof DocumentResource) || deleted.has(resource) || replaced.has(path))
      return [];
    return { path, isChanged: changed.has(resource), content: () => tables.document(resource) };
  });
  const stored = [...put, ...added]
    .filter((resource) => resource.type === 'xml')
    .map(({ path, table }) => ({ path, isChanged: true, content: () => new XNode(table, 0) }));
  const copied = putNodes.map(({ path, node }) => ({
    path,
    isChanged: true,
    content: () => tables.node(node),
  }));
  return [...kept, ...stored, ...copied];
}
