/** The requests of `views()` that the extension `editing` answers. */

export interface EditingRequests {
  /** The selected nodes, held so that `edit` finds them whatever happens meanwhile. */
  editTarget(request: Record<string, never>): EditTarget | undefined;
  edit(request: { readonly target: EditTarget; readonly edit: NodeEdit }): UpdateHistory;
  updates(request: Record<string, never>): UpdateHistory;
  /** Rejects with `xylite:changed` if anything else has since changed what the update did. */
  undo(request: { readonly id: number }): UpdateHistory;
}

export interface NamedValue {
  readonly name: string;
  readonly value: string;
}

/** A child element that holds only text. */
export interface TextField extends NamedValue {
  /** Among the child elements, from 1. */
  readonly position: number;
}

export interface EditTarget {
  readonly epoch: string;
  readonly ids: readonly number[];
  /** Of each resource that has one of the nodes. */
  readonly versions: readonly (readonly [path: string, version: string | undefined])[];
  /** The rest is about the first node. */
  readonly kind: string;
  readonly name: string;
  readonly attributes: readonly NamedValue[];
  /** Those of its first children that have a short text on one line. */
  readonly fields: readonly TextField[];
  /** Absent where there is more than text, or too much of it. */
  readonly text?: string;
}

export interface NodeInsertion {
  readonly action: 'insert';
  readonly kind: 'element' | 'attribute' | 'text' | 'comment' | 'xml';
  readonly place: 'first' | 'last' | 'before' | 'after';
  readonly name: string;
  readonly value: string;
}

export type NodeEdit =
  | NodeInsertion
  | { readonly action: 'delete' }
  | { readonly action: 'rename'; readonly name: string }
  /** Gives the first node these attributes, and itself or these children a new text. */
  | {
      readonly action: 'set';
      readonly attributes: readonly NamedValue[];
      readonly text?: string;
      readonly fields?: readonly TextField[];
    };

export interface UpdateSummary {
  readonly id: number;
  /** As the query named them: a subtree counts as one. */
  readonly nodes: Readonly<Record<'inserted' | 'deleted' | 'renamed' | 'replaced', number>>;
  /** Those that were stored, deleted or renamed as a whole. */
  readonly resources: number;
  /** Whether it made, replaced, configured or dropped a database or a backup. It is then final. */
  readonly changesDatabases: boolean;
}

export interface UpdateHistory {
  /** What the last query or edit changed, if anything. */
  readonly latest?: UpdateSummary;
  /** The update that `undo` can take back. */
  readonly undoable?: UpdateSummary;
}
