import { ExtensionPoint } from '../registry/extension-point.js';
import type { NodeTable } from '../table/node-table.js';

/** For `CREATE INDEX FULLTEXT` and `DROP INDEX FULLTEXT`. */
export interface FullTextIndexer {
  build(table: NodeTable): void;
  free(table: NodeTable): void;
}

export const fullTextIndexer = new ExtensionPoint<FullTextIndexer>();
