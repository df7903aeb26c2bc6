/**
 * Edits that take others back. Each is for one document and counts rows from its root, since other
 * documents in the same table may grow, shrink or go before it is used.
 */
import {
  EditWriter,
  isSplice,
  lowerBound,
  tick,
  type DocumentResource,
  type EditStep,
  type NodeTable,
  type Segment,
  type TableEdit,
} from '../../interface/index.js';

/** Must be called before `edit` is applied. */
export function inversesOf(segment: Segment, edit: TableEdit): Map<DocumentResource, TableEdit> {
  const byDocument = new Map<DocumentResource, EditStep[]>();
  for (const step of edit.steps) {
    const document = segment.documentAt(isSplice(step) ? step.parent : step.at);
    const steps = byDocument.get(document) ?? [];
    steps.push(step);
    byDocument.set(document, steps);
  }
  return new Map(
    Array.from(byDocument, ([document, steps]) => [
      document,
      inverseOf(segment.table, document.root, steps),
    ]),
  );
}

function inverseOf(table: NodeTable, root: number, steps: readonly EditStep[]): TableEdit {
  const writer = new EditWriter(table);
  /** The rows from `starts[n]` on move by `shifts[n]`. */
  const [starts, shifts] = [[root], [-root]];
  let shift = -root;
  for (const step of steps) {
    tick();
    const { at } = step;
    if (isSplice(step)) {
      const parent = step.parent + shifts[lowerBound(starts, step.parent + 1) - 1];
      writer.addRows(table, at, at + step.removed);
      writer.splice(parent, at + shift, step.inserted);
      shift += step.inserted - step.removed;
      starts.push(at + step.removed);
      shifts.push(shift);
    } else {
      writer.change({
        at: at + shift,
        name: step.name === undefined ? undefined : writer.nameIndex(table.name[at]),
        value: step.value === undefined ? undefined : table.value(at),
        namespaces: step.namespaces && (table.namespaces.get(at) ?? []),
        tree: step.tree && (table.trees.get(at) ?? {}),
      });
    }
  }
  return writer.finish();
}

/** One edit for each table, from the edits of its documents. */
export function tableEdits(
  edits: readonly (readonly [DocumentResource, TableEdit])[],
): Map<NodeTable, TableEdit> {
  const byTable = new Map<NodeTable, (readonly [number, TableEdit])[]>();
  for (const [{ segment, root }, edit] of edits) {
    const parts = byTable.get(segment.table) ?? [];
    parts.push([root, edit]);
    byTable.set(segment.table, parts);
  }
  return new Map(Array.from(byTable, ([table, parts]) => [table, joined(table, parts)]));
}

function joined(table: NodeTable, parts: (readonly [root: number, TableEdit])[]): TableEdit {
  let [names, rows] = [0, 0];
  const placed = parts
    .sort(([left], [right]) => left - right)
    .map(([root, edit]) => {
      const part = moved(edit, { root, names, rows });
      names += edit.names.length;
      rows += edit.rows.name.length;
      return part;
    });
  return {
    tableLength: table.length,
    steps: placed.flatMap((edit) => edit.steps),
    names: placed.flatMap((edit) => edit.names),
    rows: {
      name: placed.flatMap((edit) => edit.rows.name),
      size: placed.flatMap((edit) => edit.rows.size),
      value: placed.flatMap((edit) => edit.rows.value),
      namespaces: placed.flatMap((edit) => edit.rows.namespaces),
      trees: [],
    },
  };
}

/** The edit as a part of a larger one, which has this many names and new rows before it. */
function moved(edit: TableEdit, by: { root: number; names: number; rows: number }): TableEdit {
  const steps = edit.steps.map((step): EditStep => {
    const at = step.at + by.root;
    if (isSplice(step)) return { ...step, at, parent: step.parent + by.root };
    return { ...step, at, name: step.name === undefined ? undefined : step.name + by.names };
  });
  const name = edit.rows.name.map((index) => index + by.names);
  const namespaces = edit.rows.namespaces.map(([row, each]) => [row + by.rows, each] as const);
  return { ...edit, steps, rows: { ...edit.rows, name, namespaces } };
}
