/** Changes to databases, as `db:` functions, commands and the JavaScript API all ask for them. */
import type { Provenance } from '../formats/common/file-layout.js';
import type { IndexKind, NodeTable } from '../table/node-table.js';
import type { XNode } from '../xdm/node.js';
import type { OptionValues } from './options.js';

/** A table holds one document, and passes to the database. A value's bytes are its encoding. */
export type Content =
  | { readonly type: 'xml'; readonly table: NodeTable }
  | {
      readonly type: 'binary' | 'value';
      readonly bytes: Uint8Array;
      /** If it is not what the path suggests. */
      readonly contentType?: string;
    };

export type NewResource = Content & Provenance & { readonly path: string };

export const INDEX_OPTIONS: Readonly<Record<IndexKind, string>> = {
  text: 'textindex',
  attribute: 'attrindex',
  token: 'tokenindex',
  fulltext: 'ftindex',
};

/** Names are valid and paths are normalized. For a backup, `database` may have a timestamp. */
export type Operation = { readonly database: string } & (
  | {
      readonly name: 'create';
      readonly options: OptionValues;
      readonly resources: NewResource[];
      readonly inputPath?: string;
    }
  | { readonly name: 'drop' }
  | { readonly name: 'copy' | 'alter' | 'alter-backup'; readonly target: string }
  | { readonly name: 'add' | 'put'; readonly resources: NewResource[] }
  | { readonly name: 'put-node'; readonly path: string; readonly node: XNode }
  /** With `isExact`, what is below the path stays. */
  | { readonly name: 'delete'; readonly path: string; readonly isExact?: boolean }
  | { readonly name: 'rename'; readonly from: string; readonly to: string }
  | {
      readonly name: 'optimize';
      readonly options: OptionValues;
      /** An index that the optimizer must no longer build. */
      readonly droppedIndex?: IndexKind;
    }
  | {
      readonly name: 'configure';
      readonly extension: string;
      /** Gives the extension's new setting, or `undefined` for none. */
      readonly update: (setting: unknown) => unknown;
    }
  | { readonly name: 'create-backup'; readonly comment: string }
  | { readonly name: 'drop-backup' | 'restore' }
);
