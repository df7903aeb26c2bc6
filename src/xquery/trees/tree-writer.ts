import { tick } from '../../errors/watchdog.js';
import { XyliteError } from '../../errors/xylite-error.js';
import { ATTRIBUTE, DOCUMENT, ELEMENT, NAMESPACE, TEXT, type NodeKind } from '../../table/kinds.js';
import { names, type NameId } from '../../table/names.js';
import { inScopeNamespaces } from '../../table/namespaces.js';
import type { NamespaceBinding, NodeTable, Pre } from '../../table/node-table.js';
import type { TreeBuilder } from '../../table/tree-builder.js';
import { XArray } from '../../xdm/array.js';
import { stringOf } from '../../xdm/atomic/atomic.js';
import { describeValue, isAtomic } from '../../xdm/atomize.js';
import { NodeRows } from '../../xdm/node-rows.js';
import { XNode } from '../../xdm/node.js';
import { isMany, itemAt, type Sequence } from '../../xdm/sequence.js';
import { checkLength } from '../../xdm/size-limits.js';
import { ElementNamespaces, type Inheritance } from './element-namespaces.js';

/** The copy-namespaces mode. */
export interface CopyMode {
  readonly preserveNamespaces: boolean;
  readonly inheritNamespaces: boolean;
}

const NO_BINDINGS: readonly NamespaceBinding[] = [];
/** Up to this many attributes, a search for a duplicate needs no set. */
const FEW_ATTRIBUTES = 32;

/** Hands trees to a builder, one after another, by the rules for the content of constructors. */
export class TreeWriter<Builder extends TreeBuilder = TreeBuilder> {
  /** The mode of the constructor whose content is being written. */
  mode: CopyMode = { preserveNamespaces: true, inheritNamespaces: true };
  readonly #namespaces: ElementNamespaces;
  /** Whether the last item was atomic, so that a space must part it from the next. */
  #afterAtomic = false;
  /** Those of the latest element, if it has many. */
  #attributeNames: Set<NameId> | undefined = undefined;

  constructor(readonly builder: Builder) {
    this.#namespaces = new ElementNamespaces(builder);
  }

  /** Ends an enclosed expression: atomic values on either side are not parted by a space. */
  endPart(): void {
    this.#afterAtomic = false;
  }

  startElement(name: NameId, declared: readonly NamespaceBinding[], inherits: Inheritance): void {
    tick();
    checkLength(this.builder.startElement(name));
    this.#afterAtomic = false;
    this.#attributeNames = undefined;
    this.#namespaces.enter(name, declared, inherits);
  }

  end(): void {
    this.#afterAtomic = false;
    this.#namespaces.leave();
    this.builder.end();
  }

  /** Writes a node without children, as content or as a tree of its own. */
  leaf(kind: NodeKind, name: NameId, value: string): void {
    const builder = this.builder;
    this.#afterAtomic = false;
    if (builder.open < 0) builder.leaf(kind, name, value);
    else if (kind === TEXT) builder.text(value);
    else if (kind === ATTRIBUTE) this.#attribute(name, value);
    else if (kind !== NAMESPACE) builder.leaf(kind, name, value);
    else {
      this.#requireStartTag('A namespace node');
      this.#namespaces.add(names.get(name).local, value);
    }
  }

  /** Writes any value as content: nodes are copied, and atomic values become text. */
  content(value: Sequence): void {
    if (value === undefined) return;
    if (value instanceof XNode) {
      if (value.kind === TEXT) this.#text(value.stringValue());
      else this.#copy(value.table, value.pre);
    } else if (isAtomic(value)) {
      this.builder.text(this.#afterAtomic ? ` ${stringOf(value)}` : stringOf(value));
      this.#afterAtomic = true;
    } else if (value instanceof NodeRows) {
      for (let index = 0; index < value.length; index++)
        this.#copy(value.table, value.rowAt(index));
    } else if (isMany(value)) {
      checkLength(value.length);
      for (let index = 0; index < value.length; index++) {
        tick();
        this.content(itemAt(value, index));
      }
    } else if (value instanceof XArray) {
      for (const member of value.members()) this.content(member);
    } else {
      throw new XyliteError('XQTY0105', `A node cannot contain ${describeValue(value)}.`);
    }
  }

  #text(value: string): void {
    this.#afterAtomic = false;
    this.builder.text(value);
  }

  #attribute(name: NameId, value: string): void {
    this.#requireStartTag('An attribute');
    tick();
    if (this.#hasAttribute(names.expanded[name])) {
      throw new XyliteError(
        'XQDY0025',
        `The element already has an attribute ${names.get(name).lexical}.`,
      );
    }
    this.builder.attribute(this.#namespaces.attributeName(name), value);
  }

  #hasAttribute(wanted: NameId): boolean {
    const { table, open } = this.builder;
    const { expanded } = names;
    if (table.length - open <= FEW_ATTRIBUTES) {
      for (let row = open + 1; row < table.length; row++) {
        if (expanded[table.name[row]] === wanted) return true;
      }
      return false;
    }
    const known = (this.#attributeNames ??= new Set());
    for (let row = open + 1 + known.size; row < table.length; row++)
      known.add(expanded[table.name[row]]);
    return known.has(wanted);
  }

  #requireStartTag(what: string): void {
    const { table, open } = this.builder;
    if (table.kind[open] === DOCUMENT)
      throw new XyliteError('XPTY0004', `${what} cannot be a child of a document node.`);
    if (this.builder.isInStartTag) return;
    throw new XyliteError('XQTY0024', `${what} must come before the other content of its element.`);
  }

  #copy(source: NodeTable, pre: Pre): void {
    const kind = source.kind[pre] as NodeKind;
    this.#afterAtomic = false;
    tick(source.size[pre]);
    if (kind === DOCUMENT) {
      for (let child = pre + 1; child < source.end(pre); child = source.end(child))
        this.#copy(source, child);
    } else if (kind !== ELEMENT) {
      this.leaf(kind, source.name[pre], source.value(pre));
    } else if (
      source.namespaces.isEmpty &&
      this.mode.inheritNamespaces &&
      this.#namespaces.uriOf('') === ''
    ) {
      checkLength(this.builder.table.length + source.size[pre]);
      this.builder.copyRows(source, pre);
    } else {
      this.#copyWithNamespaces(source, pre);
    }
  }

  #copyWithNamespaces(source: NodeTable, pre: Pre): void {
    const { preserveNamespaces, inheritNamespaces } = this.mode;
    const inScope = preserveNamespaces ? [...inScopeNamespaces(source, pre)] : [];
    this.startElement(
      source.name[pre],
      inScope.map(([prefix, uri]) => ({ prefix, uri })),
      inheritNamespaces ? 'all' : 'none',
    );
    const ends = [source.end(pre)];
    for (let row = pre + 1; ends.length > 0;) {
      if (row === ends[ends.length - 1]) {
        ends.pop();
        this.end();
      } else if (source.kind[row] === ELEMENT) {
        const declared = (preserveNamespaces && source.namespaces.get(row)) || NO_BINDINGS;
        this.startElement(
          source.name[row],
          declared,
          preserveNamespaces || inheritNamespaces ? 'all' : 'none',
        );
        ends.push(source.end(row++));
      } else {
        this.leaf(source.kind[row] as NodeKind, source.name[row], source.value(row++));
      }
    }
  }
}
