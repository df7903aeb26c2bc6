/** A Schematron schema with its includes, abstract parts and references resolved. */
import type { XNode } from '../../../interface/index.js';

/** Those of an element's attributes that reports repeat. */
export type Labels = Readonly<Record<string, string | undefined>>;

export interface Expression {
  readonly text: string;
  /** Where it stands. */
  readonly element: XNode;
}

export interface Variable {
  readonly name: string;
  readonly element: XNode;
  /** Without one, the value is a document with the element's content. */
  readonly value?: Expression;
  readonly type?: string;
}

export interface ComputedPart {
  readonly kind: 'value-of' | 'name' | 'copy-of';
  readonly select: Expression;
}

export type Message = readonly (string | ComputedPart)[];

/** A diagnostic or a property. */
export interface Note {
  readonly labels: Labels;
  readonly message: Message;
}

export interface Assertion extends Note {
  readonly kind: 'assert' | 'report';
  readonly test: Expression;
  readonly subject?: Expression;
  readonly diagnostics: readonly Note[];
  readonly properties: readonly Note[];
}

export interface Rule {
  readonly labels: Labels;
  readonly context: Expression;
  readonly variables: readonly Variable[];
  readonly assertions: readonly Assertion[];
}

export interface Pattern {
  readonly labels: Labels;
  /** In a `group`, a node is checked by every rule that matches it, and not only by the first. */
  readonly isGroup: boolean;
  /** The addresses of the documents that it checks in the place of the given one. */
  readonly documents?: Expression;
  readonly variables: readonly Variable[];
  readonly rules: readonly Rule[];
}

export interface Schema {
  readonly labels: Labels;
  readonly document: XNode;
  readonly isXPath1: boolean;
  readonly namespaces: ReadonlyMap<string, string>;
  /** Of the schema, and then of its phase. */
  readonly variables: readonly Variable[];
  /** The active ones. */
  readonly patterns: readonly Pattern[];
  /** Top-level XSLT elements, and the `key`s of Schematron 1.5. */
  readonly declarations: readonly XNode[];
}
