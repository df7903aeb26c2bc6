import { INDEX_OPTIONS } from '../../catalog/operations.js';
import { optionValue, type OptionValues } from '../../catalog/options.js';
import type { IndexKind } from '../../table/node-table.js';
import type { DatabaseEditor } from '../model/editor.js';

/** Sets a database's options. Turning an index off keeps the optimizer from building it. */
export function changeOptions(
  editor: DatabaseEditor,
  changed: OptionValues,
  droppedIndex?: IndexKind,
): void {
  const { options, droppedIndexes } = editor.database;
  const dropped = new Set(droppedIndexes);
  for (const [kind, name] of Object.entries(INDEX_OPTIONS) as [IndexKind, string][]) {
    const isTurnedOff = changed[name] === false && optionValue(options, name) === true;
    if (changed[name] === true) dropped.delete(kind);
    else if (isTurnedOff || kind === droppedIndex) dropped.add(kind);
  }
  editor.configure({ options: { ...options, ...changed }, droppedIndexes: [...dropped] });
}
