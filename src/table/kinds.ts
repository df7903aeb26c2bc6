// These numbers are stored in snapshots, so they never change.
export const DOCUMENT = 0;
export const ELEMENT = 1;
export const ATTRIBUTE = 2;
export const TEXT = 3;
export const COMMENT = 4;
export const PROCESSING_INSTRUCTION = 5;
/** Only ever a root: the namespaces of an element are in the table's side column. */
export const NAMESPACE = 6;

export type NodeKind = 0 | 1 | 2 | 3 | 4 | 5 | 6;

/** Each kind as its kind test spells it. */
export const KIND_NAMES = [
  'document-node',
  'element',
  'attribute',
  'text',
  'comment',
  'processing-instruction',
  'namespace-node',
] as const;
