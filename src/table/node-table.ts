/**
 * Nodes as rows in document order, one typed array a column. `<a id="1">hi<b/></a>` is
 *
 *     pre  kind       name   size  parentDistance  value
 *     0    document          5     0
 *     1    element    a      4     1
 *     2    attribute  id     1     1               1
 *     3    text              1     2               hi
 *     4    element    b      1     3
 *
 * A subtree is one unbroken run of rows, and attributes come straight after their element. A table
 * may hold many trees, one after another. It holds at most 2^31 - 1 rows and as many characters.
 */
import { allocateColumns } from './columns.js';
import { ATTRIBUTE, ELEMENT, TEXT } from './kinds.js';
import type { NodeIds } from './node-ids.js';
import type { RowMap } from './row-map.js';
import { SparseColumn } from './sparse-column.js';
import type { TextStore } from './text-store.js';

/** A node's row, counted in document order. An update may renumber it. */
export type Pre = number;

/** An empty `uri` takes the prefix out of scope, as `xmlns=""` does. */
export interface NamespaceBinding {
  readonly prefix: string;
  readonly uri: string;
}

/** An attribute that a DTD declares as an ID or a reference to one. Names are lexical. */
export interface IdDeclaration {
  readonly element: string;
  readonly attribute: string;
  readonly type: 'ID' | 'IDREF' | 'IDREFS';
}

/** What is known about a tree beyond its nodes. Plain data, as it is stored. */
export interface TreeInfo {
  readonly documentUri?: string;
  readonly baseUri?: string;
  /** The whole `<!DOCTYPE …>` declaration, as it was written. */
  readonly doctype?: string;
  readonly idDeclarations?: readonly IdDeclaration[];
}

/** The indexes that a user can create and drop. `text` also serves the values of elements. */
export type IndexKind = 'text' | 'attribute' | 'token' | 'fulltext';

/** The database that a stored table belongs to. */
export interface TableOwner {
  readonly database: string;
  /** The resource path of the document at row `root`. */
  pathOf(root: Pre): string;
  /** The index options that the database was created with, by their names in lower case. */
  readonly options?: Readonly<Record<string, string | number | boolean>>;
  /** The indexes that the user has dropped, which queries must not build again. */
  readonly droppedIndexes?: ReadonlySet<IndexKind>;
}

/** A capacity for `rows` that lets small inserts shift the columns in place. */
export function withSpareRows(rows: number): number {
  return rows + (rows >> 7);
}

let tablesCreated = 0;

export class NodeTable {
  /** Rows in use. The columns may be longer, and are replaced when they grow. */
  length = 0;
  kind: Uint8Array;
  name: Int32Array;
  /** Rows in the subtree, with the node itself and its attributes. */
  size: Int32Array;
  /** How many rows back the parent is; 0 for a root. */
  parentDistance: Int32Array;
  /** Where each row's value starts in `text`, and after the last row where the values end. */
  textStart: Int32Array;
  text: TextStore;
  /** The declarations on each element. Every prefix that a name uses is declared in its tree. */
  namespaces = new SparseColumn<readonly NamespaceBinding[]>();
  /** Keyed by the row of a root. */
  trees = new SparseColumn<TreeInfo>();
  /** The base URI of the trees that have none of their own. */
  baseUri: string | undefined = undefined;
  owner: TableOwner | undefined = undefined;
  /** The message for a query that updates it, if it is a copy that passes for a stored node. */
  updateRefusal: string | undefined = undefined;
  /** Decides document order between nodes of different tables. No two tables share a value. */
  order = tablesCreated++;
  /** How many edits have been applied since the table was made or read. */
  version = 0;
  /** Absent while every node's id is its row. */
  ids: NodeIds | undefined = undefined;
  /** How the latest edits moved the rows, oldest first. Absent until an index needs it. */
  journal: RowMap[] | undefined = undefined;

  constructor(text: TextStore, capacity: number) {
    this.text = text;
    const columns = allocateColumns(capacity);
    this.kind = columns.kind;
    this.name = columns.name;
    this.size = columns.size;
    this.parentDistance = columns.parentDistance;
    this.textStart = columns.textStart;
  }

  /** Moves the rows in use to columns with room for exactly `capacity`. */
  resize(capacity: number): void {
    const { length } = this;
    const columns = allocateColumns(capacity);
    this.kind = filled(columns.kind, this.kind, length);
    this.name = filled(columns.name, this.name, length);
    this.size = filled(columns.size, this.size, length);
    this.parentDistance = filled(columns.parentDistance, this.parentDistance, length);
    this.textStart = filled(columns.textStart, this.textStart, length + 1);
  }

  /** The parent's row, or -1 for a root. */
  parent(pre: Pre): Pre {
    const distance = this.parentDistance[pre];
    return distance === 0 ? -1 : pre - distance;
  }

  root(pre: Pre): Pre {
    if (this.size[0] > pre) return 0;
    const { parentDistance } = this;
    let row = pre;
    while (parentDistance[row] !== 0) row -= parentDistance[row];
    return row;
  }

  /** The row after the subtree of `pre`. */
  end(pre: Pre): Pre {
    return pre + this.size[pre];
  }

  /** The row after the attributes of `pre`. It is `end(pre)` when there are no children. */
  firstChild(pre: Pre): Pre {
    const end = pre + this.size[pre];
    let row = pre + 1;
    while (row < end && this.kind[row] === ATTRIBUTE) row++;
    return row;
  }

  /** The row's own value, which is empty for an element or a document. */
  value(pre: Pre): string {
    return this.text.read(this.textStart[pre], this.textStart[pre + 1]);
  }

  /** The string value as the data model defines it. */
  stringValue(pre: Pre): string {
    const { kind, textStart, text } = this;
    if (kind[pre] > ELEMENT) return this.value(pre);
    const end = pre + this.size[pre];
    // The values of text nodes lie end to end, but for those of other leaves between them.
    let value = '';
    let first = pre + 1;
    for (let row = first; row < end; row++) {
      if (kind[row] === TEXT || kind[row] === ELEMENT) continue;
      if (row > first) value += text.readJoined(textStart[first], textStart[row]);
      first = row + 1;
    }
    return value + text.readJoined(textStart[first], textStart[end]);
  }
}

function filled<Column extends Uint8Array | Int32Array>(
  target: Column,
  source: Column,
  length: number,
): Column {
  target.set(source.subarray(0, length));
  return target;
}
