import type { SourcePosition } from '../../errors/xylite-error.js';
import type { NameId } from '../../table/names.js';
import type { XNode } from '../../xdm/node.js';

/** The copy-namespaces mode. A static context is one. */
export interface CopyMode {
  readonly preserveNamespaces: boolean;
  readonly inheritNamespaces: boolean;
}

/** The expression that asked for an update, as errors found later still point at it. */
export interface Origin extends CopyMode {
  readonly position?: SourcePosition;
}

/**
 * A node to insert, or the value of a text node. Nodes are not copied until the edit is written,
 * since nothing changes before then.
 */
export type Content = XNode | string;

interface Targeted<Type extends string> {
  readonly type: Type;
  readonly target: XNode;
  readonly origin: Origin;
}

export type InsertPlace = 'before' | 'after' | 'first' | 'into' | 'last';

export interface Insertion extends Targeted<InsertPlace | 'attributes' | 'replace'> {
  readonly content: readonly Content[];
}

export interface Renaming extends Targeted<'rename'> {
  readonly name: NameId;
}

/** For an element, the value replaces all its children. */
export interface NewValue extends Targeted<'value'> {
  readonly value: string;
}

/** One entry of the pending update list. */
export type Primitive = Insertion | Renaming | NewValue | Targeted<'delete'>;
