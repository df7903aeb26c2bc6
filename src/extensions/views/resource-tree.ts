/** A database's resources as folders, each sorted by name with its folders first. */
import {
  tick,
  type Database,
  type DatabaseResource,
  type ResourceRow,
  type ResourcesRequest,
  type RowPage,
} from '../../interface/index.js';

/** With no more resources than this, or with a filter, folders start open. */
const SHORT_LIST = 30;

let collator: Intl.Collator | undefined;

class Folder {
  readonly folders = new Map<string, Folder>();
  readonly resources: DatabaseResource[] = [];
  size = 0;
  #sorted?: ResourceRow[];

  constructor(readonly depth: number) {}

  /** Only a folder that is opened gets sorted. */
  rows(prefix: string): ResourceRow[] {
    const { depth } = this;

    const byName = (rows: ResourceRow[]): ResourceRow[] =>
      rows.sort((left, right) =>
        (collator ??= new Intl.Collator(undefined, { numeric: true })).compare(
          left.name,
          right.name,
        ),
      );
    return (this.#sorted ??= [
      ...byName(
        Array.from(this.folders, ([name, { size }]) => ({
          path: prefix + name,
          name,
          depth,
          type: 'folder',
          size,
        })),
      ),
      ...byName(
        this.resources.map(({ path, type, size }) => ({
          path,
          name: path.slice(prefix.length),
          depth,
          type,
          size,
        })),
      ),
    ]);
  }
}

/** The last tree of each database, so that scrolling does not sort again. */
const trees = new WeakMap<Database, { madeFor: string; root: Folder }>();

export function resourceRows(
  database: Database | undefined,
  { filter, folders, start, count }: ResourcesRequest,
): RowPage<ResourceRow> {
  const root = database ? treeOf(database, filter.toLowerCase()) : new Folder(0);
  const startsOpen = filter !== '' || root.size <= SHORT_LIST;
  const rows: ResourceRow[] = [];
  let total = 0;
  const list = (folder: Folder, prefix: string): void => {
    const hasOneEntry = folder.folders.size + folder.resources.length === 1;
    for (const row of folder.rows(prefix)) {
      tick();
      const inner = row.type === 'folder' ? folder.folders.get(row.name) : undefined;
      const open = inner && (folders.get(row.path) ?? (startsOpen || hasOneEntry));
      if (total++ >= start && rows.length < count) rows.push({ ...row, open });
      if (inner && open) list(inner, `${row.path}/`);
    }
  };
  list(root, '');
  return { total, start, rows };
}

function treeOf(database: Database, filter: string): Folder {
  const madeFor = `${database.version} ${filter}`;
  const known = trees.get(database);
  if (known?.madeFor === madeFor) return known.root;
  const root = new Folder(0);
  for (const resource of database.resources()) {
    tick();
    if (!resource.path.toLowerCase().includes(filter)) continue;
    let folder = root;
    root.size++;
    for (const name of resource.path.split('/').slice(0, -1)) {
      const inner = folder.folders.get(name) ?? new Folder(folder.depth + 1);
      folder.folders.set(name, inner);
      inner.size++;
      folder = inner;
    }
    folder.resources.push(resource);
  }
  trees.set(database, { madeFor, root });
  return root;
}
