import type { NodeKind } from '../table/kinds.js';
import type { AtomicType } from './atomic/types.js';
import type { Item, Sequence } from './sequence.js';

/** A kind test or a name test. A part that is absent matches anything. */
export interface NodeTest {
  readonly nodeKind?: NodeKind;
  readonly uri?: string;
  readonly local?: string;
  /** The local name of the schema type in `element(*, xs:untyped)` or `attribute(*, xs:string)`. */
  readonly annotation?: string;
  /** The inner test of `document-node(element(…))`. */
  readonly documentElement?: NodeTest;
}

export interface FunctionSignature {
  readonly parameters: readonly SequenceType[];
  readonly result: SequenceType;
}

/**
 * Narrows an item type to one of XQuery 4.0: a record, an enumeration or a choice. Whatever knows
 * only the plain type reasons about a supertype, and so stays right.
 */
export interface Refinement {
  matches(item: Item): boolean;
  /** Whether `type` is a subtype of `other`, where one of them has this refinement. */
  isSubtype(type: ItemType, other: ItemType): boolean;
  toString(): string;
}

export type ItemType = PlainItemType & { readonly refinement?: Refinement };

type PlainItemType =
  | { readonly kind: 'item' }
  | { readonly kind: 'atomic'; readonly type: AtomicType }
  | { readonly kind: 'node'; readonly test: NodeTest }
  | { readonly kind: 'function'; readonly signature?: FunctionSignature }
  | { readonly kind: 'map'; readonly key: AtomicType; readonly value: SequenceType }
  | { readonly kind: 'array'; readonly member: SequenceType };

/** `xs:string?` has `min` 0 and `max` 1; `empty-sequence()` has `max` 0; `*` has `max` Infinity. */
export interface SequenceType {
  readonly item: ItemType;
  readonly min: number;
  readonly max: number;
  /** Set where XQuery 4.0's rules convert values to this type. `role` names them in an error. */
  readonly coercion?: (type: SequenceType, role: string) => (value: Sequence) => Sequence;
}

export const ANY_ITEM: ItemType = { kind: 'item' };
export const ANY_NODE: ItemType = { kind: 'node', test: {} };

export const atomicItem = (type: AtomicType): ItemType => ({ kind: 'atomic', type });
export const one = (item: ItemType): SequenceType => ({ item, min: 1, max: 1 });
export const optional = (item: ItemType): SequenceType => ({ item, min: 0, max: 1 });
export const zeroOrMore = (item: ItemType): SequenceType => ({ item, min: 0, max: Infinity });

export const ANY_SEQUENCE = zeroOrMore(ANY_ITEM);
export const EMPTY_SEQUENCE: SequenceType = { item: ANY_ITEM, min: 0, max: 0 };
