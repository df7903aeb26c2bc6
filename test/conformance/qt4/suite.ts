import type { EvaluateOptions } from '../../../src/engine.js';
import { qt3TestSets, type TestSet } from '../qt3/catalog.js';

export const QT4_SETTINGS: EvaluateOptions = { version: '4.0', strict: false };

/** The test sets of XQuery 4.0, less that of the File module, which needs a file tree. */
export function qt4TestSets(): TestSet[] {
  return qt3TestSets('qt4').filter(({ name }) => name !== 'expath-file');
}
