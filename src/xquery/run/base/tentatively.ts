import { rowStack } from '../../../xdm/row-stack.js';
import { isCatchable } from '../../context/guarded.js';
import type { Frame } from './compiler.js';

/**
 * Runs work that an index or a join does ahead of need, and gives `undefined` if it fails. The
 * caller then scans, which raises the error again if the query really meets it.
 */
export function tentatively<T>(frame: Frame, work: () => T): T | undefined {
  const { item, position, size } = frame;
  const { top } = rowStack;
  try {
    return work();
  } catch (error) {
    if (!isCatchable(error)) throw error;
    Object.assign(frame, { item, position, size });
    rowStack.top = top;
    return undefined;
  }
}
