/** Turns the updates of one table into an edit, in one walk over their targets. */
import { tick } from '../../errors/watchdog.js';
import { EditWriter } from '../../table/edit-writer.js';
import type { TableEdit } from '../../table/edit.js';
import { ELEMENT, TEXT } from '../../table/kinds.js';
import type { NodeTable, Pre } from '../../table/node-table.js';
import { ChildSplicer } from './child-splicer.js';
import type { NamespaceFinder, NamespacesByTable } from './in-scope-namespaces.js';
import { declareNewBindings } from './new-bindings.js';
import type { NodeUpdates, TableUpdates } from './node-updates.js';
import type { Insertion } from './primitives.js';
import { writeCopy } from './write-copy.js';

export function planEdit(
  table: NodeTable,
  updates: TableUpdates,
  oldScopes: NamespacesByTable,
): TableEdit {
  return new EditPlanner(table, updates, oldScopes).plan();
}

class EditPlanner {
  readonly #table: NodeTable;
  readonly #updates: TableUpdates;
  readonly #oldScopes: NamespacesByTable;
  readonly #newScopes: NamespaceFinder;
  readonly #writer: EditWriter;
  readonly #children: ChildSplicer;
  /** Targets around the current one that have insertions still to come, outermost first. */
  readonly #open: { pre: Pre; node: NodeUpdates }[] = [];

  constructor(table: NodeTable, updates: TableUpdates, oldScopes: NamespacesByTable) {
    this.#table = table;
    this.#updates = updates;
    this.#oldScopes = oldScopes;
    this.#newScopes = declareNewBindings(table, updates, oldScopes);
    this.#writer = new EditWriter(table);
    this.#children = new ChildSplicer(table, this.#writer);
  }

  plan(): TableEdit {
    let next = 0;
    for (const pre of Int32Array.from(this.#updates.keys()).sort()) {
      tick();
      const node = this.#updates.get(pre);
      if (!node || pre < next) continue;
      this.#leaveBefore(pre);
      next = this.#enter(pre, node);
      if (node.insertions) this.#open.push({ pre, node });
    }
    this.#leaveBefore(this.#table.length);
    this.#children.finish();
    return this.#writer.finish();
  }

  /** Writes all up to the node's children, and returns the first row that is not dealt with. */
  #enter(pre: Pre, node: NodeUpdates): Pre {
    const table = this.#table;
    const parent = table.parent(pre);
    this.#insertAll(node, 'before', parent, pre);
    if (node.replacement || node.deleted) {
      this.#children.moveTo(parent, pre);
      this.#children.remove(table.size[pre]);
      if (node.replacement) this.#insertChildren(node.replacement, parent);
      return table.end(pre);
    }
    if (table.kind[pre] === TEXT && parent >= 0) {
      if (node.value !== undefined) {
        this.#children.moveTo(parent, pre);
        this.#children.replaceText(node.value);
      }
      return pre + 1;
    }
    this.#children.finish();
    this.#changeRow(pre, node);
    const firstChild = table.firstChild(pre);
    if (node.attributeOrigin) this.#changeAttributes(pre, node, firstChild);
    if (table.kind[pre] === ELEMENT && node.value !== undefined) {
      this.#replaceChildren(pre, firstChild, node.value);
      return table.end(pre);
    }
    this.#insertAll(node, 'first', pre, firstChild);
    return firstChild;
  }

  #leaveBefore(row: Pre): void {
    const table = this.#table;
    const open = this.#open;
    while (open.length > 0 && table.end(open[open.length - 1].pre) <= row) {
      const { pre, node } = open[open.length - 1];
      open.pop();
      if (!node.replacement && !node.deleted && node.value === undefined) {
        this.#insertAll(node, 'into', pre, table.end(pre));
        this.#insertAll(node, 'last', pre, table.end(pre));
      }
      this.#insertAll(node, 'after', table.parent(pre), table.end(pre));
    }
  }

  #changeRow(at: Pre, node: NodeUpdates): void {
    const name = node.name === undefined ? undefined : this.#writer.nameIndex(node.name);
    const value = this.#table.kind[at] === ELEMENT ? undefined : node.value;
    const namespaces = this.#newScopes.replaced.get(at);
    if (name === undefined && value === undefined && !namespaces) return;
    this.#writer.change({ at, name, value, namespaces });
  }

  #changeAttributes(element: Pre, node: NodeUpdates, firstChild: Pre): void {
    for (let row = element + 1; row < firstChild; row++) {
      const attribute = this.#updates.get(row);
      if (attribute?.replacement || attribute?.deleted) {
        if (attribute.replacement) this.#addAttributes(attribute.replacement);
        this.#writer.splice(element, row, 1);
      } else if (attribute) {
        this.#changeRow(row, attribute);
      }
    }
    for (const insertion of node.insertions ?? []) {
      if (insertion.type === 'attributes') this.#addAttributes(insertion);
    }
    this.#writer.splice(element, firstChild, 0);
  }

  #addAttributes({ content }: Insertion): void {
    for (const node of content) {
      if (typeof node !== 'string') this.#writer.addRows(node.table, node.pre, node.pre + 1);
    }
  }

  #replaceChildren(element: Pre, firstChild: Pre, value: string): void {
    const rows = this.#table.end(element) - firstChild;
    this.#children.moveTo(element, firstChild);
    if (rows === 1 && this.#table.kind[firstChild] === TEXT) {
      // The usual case, in which no row has to move.
      this.#children.replaceText(value);
    } else {
      this.#children.remove(rows);
      this.#children.addText(value);
    }
  }

  #insertAll(node: NodeUpdates, type: Insertion['type'], parent: Pre, at: Pre): void {
    for (const insertion of node.insertions ?? []) {
      if (insertion.type !== type) continue;
      this.#children.moveTo(parent, at);
      this.#insertChildren(insertion, parent);
    }
  }

  #insertChildren({ content, origin }: Insertion, parent: Pre): void {
    const scope = this.#newScopes.at(parent);
    for (const node of content) {
      tick();
      if (typeof node === 'string') {
        this.#children.addText(node);
      } else {
        this.#children.endText();
        writeCopy(this.#writer, node, scope, origin, this.#oldScopes);
      }
    }
  }
}
