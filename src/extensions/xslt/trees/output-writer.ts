import {
  appendItems,
  ATTRIBUTE,
  checkLength,
  describeValue,
  DOCUMENT,
  ELEMENT,
  isAtomic,
  isMany,
  itemAt,
  LooseText,
  markUnescaped,
  names,
  NAMESPACE,
  stringOf,
  TableBuilder,
  TEXT,
  TEXT_NAME,
  tick,
  TreeWriter,
  XArray,
  XNode,
  XyliteError,
  type Item,
  type NameId,
  type NamespaceBinding,
  type NodeKind,
  type NodeTable,
  type Pre,
  type Sequence,
} from '../../../interface/index.js';
import { copyInto } from './copy.js';
import { NO_BINDINGS, type InScopeBindings, type NamespaceContext } from './namespace-context.js';

/**
 * Takes what a sequence constructor gives. Inside an open node that is content, by XSLT's rules.
 * Outside any, it is the items of the result, so each instruction is written only once.
 */
export class OutputWriter extends TreeWriter<TableBuilder> {
  readonly #table: NodeTable;
  #items: Item[] = [];
  /** Whether the last item was atomic, so that a space must part it from the next. */
  #afterAtomic = false;
  #context: NamespaceContext;
  readonly #outerContexts: NamespaceContext[] = [];
  /** The bindings that the latest element was given, which no name may displace. */
  #fixed: readonly NamespaceBinding[] = NO_BINDINGS;

  constructor(
    private readonly pool: WriterShare,
    capacity: number,
  ) {
    super(new TableBuilder(new LooseText(), capacity));
    this.#table = this.builder.table;
    this.#context = pool.noNamespaces;
  }

  get isInNode(): boolean {
    return this.builder.open >= 0;
  }

  get context(): NamespaceContext {
    return this.#context;
  }

  /** The items that were written outside any node. */
  take(): Sequence {
    const items = this.#items;
    if (items.length < 2) return items.pop();
    this.#items = [];
    return items;
  }

  /** Only outside any node. */
  openDocument(baseUri: string | undefined): void {
    this.#addRoot(this.builder.startDocument(), baseUri);
    this.#outerContexts.push(this.#context);
    this.#afterAtomic = false;
  }

  /**
   * @param bindings They include that of a name in a namespace. Pass the same list again if you can.
   * @param baseUri Counts only for an element without a parent.
   */
  open(name: NameId, bindings: readonly NamespaceBinding[], baseUri: string | undefined): void {
    const { builder } = this;
    const isRoot = builder.open < 0;
    const row = builder.startElement(name);
    if ((row & 0x3ff) === 0) countRows(row);
    if (isRoot) this.#addRoot(row, baseUri);
    const outer = this.#context;
    this.#outerContexts.push(outer);
    this.#afterAtomic = false;
    this.#fixed = bindings;
    if (bindings !== NO_BINDINGS || outer.withholds) {
      const { context, declared } = outer.enter(bindings);
      if (declared.length > 0) builder.declareNamespaces(declared);
      this.#context = context;
    }
    if (this.#context.defaultUri !== '' && names.get(name).uri === '') this.#bind('', '');
  }

  close(): void {
    this.builder.end();
    this.#context = this.#outerContexts.pop() as NamespaceContext;
    this.#afterAtomic = false;
  }

  /** Keeps the children of the open element from inheriting its namespaces. */
  withholdNamespaces(): void {
    this.#context = this.#context.withholding(this.#fixed);
  }

  text(value: string): void {
    this.#afterAtomic = false;
    if (this.builder.open >= 0) this.builder.text(value);
    else this.#addRoot(this.builder.leaf(TEXT, TEXT_NAME, value), undefined);
  }

  /** Text that is serialized as it is. */
  unescapedText(value: string): void {
    this.text(value);
    if (value === '') return;
    const row = this.#table.length - 1;
    const end = this.#table.value(row).length;
    markUnescaped(this.#table, row, end - value.length, end);
  }

  /** An attribute that is known to be the first of its name, and whose prefix is in scope. */
  plainAttribute(name: NameId, value: string): void {
    this.builder.attribute(name, value);
  }

  /** A node without children. */
  node(kind: NodeKind, name: NameId, value: string, baseUri?: string): void {
    const { builder } = this;
    this.#afterAtomic = false;
    if (builder.open < 0) this.#addRoot(builder.leaf(kind, name, value), baseUri);
    else if (kind === TEXT) builder.text(value);
    else if (kind === ATTRIBUTE) this.#attribute(name, value);
    else if (kind === NAMESPACE) this.#namespace(names.get(name).local, value);
    else builder.leaf(kind, name, value);
  }

  override content(value: Sequence): void {
    if (value === undefined) return;
    if (this.builder.open < 0) {
      appendItems(this.#items, value);
    } else if (value instanceof XNode) {
      this.copy(value.table, value.pre, true);
    } else if (isAtomic(value)) {
      this.builder.text(this.#afterAtomic ? ` ${stringOf(value)}` : stringOf(value));
      this.#afterAtomic = true;
    } else if (isMany(value)) {
      checkLength(value.length);
      for (let index = 0; index < value.length; index++) {
        tick();
        this.content(itemAt(value, index));
      }
    } else if (value instanceof XArray) {
      for (const member of value.members()) this.content(member);
    } else {
      throw new XyliteError('XTDE0450', `A node cannot contain ${describeValue(value)}.`);
    }
  }

  /** A deep copy. */
  copy(source: NodeTable, pre: Pre, keepsNamespaces: boolean, baseUri?: string): void {
    this.#afterAtomic = false;
    copyInto(this, source, pre, { keepsNamespaces, baseUri, bindings: this.pool.bindings });
    this.#afterAtomic = false;
  }

  #addRoot(row: Pre, baseUri: string | undefined): void {
    const table = this.#table;
    if (row === 0) table.baseUri = baseUri;
    else if (table.baseUri !== baseUri && table.kind[row] <= ELEMENT)
      table.trees.set(row, { baseUri });
    this.#items.push(new XNode(table, row));
  }

  /** Whether the open node can take an attribute or a namespace. */
  #isInStartTag(what: string): boolean {
    const { builder } = this;
    const isDocument = this.#table.kind[builder.open] === DOCUMENT;
    if (!isDocument && builder.isInStartTag) return true;
    if (this.pool.recovers) return false;
    throw isDocument
      ? new XyliteError('XTDE0420', `${what} cannot be a child of a document node.`)
      : new XyliteError('XTDE0410', `${what} must come before the children of its element.`);
  }

  #attribute(written: NameId, value: string): void {
    if (!this.#isInStartTag('An attribute')) return;
    const table = this.#table;
    const { prefix, uri } = names.get(written);
    const isBound = prefix === '' ? uri === '' : this.#context.uriOf(prefix) === uri;
    const name = isBound ? written : this.#boundName(written);
    const { expanded } = names;
    const first = this.builder.open + 1;
    tick(table.length - first);
    for (let row = first; row < table.length; row++) {
      if (expanded[table.name[row]] === expanded[name]) return this.#replace(row, name, value);
    }
    this.builder.attribute(name, value);
  }

  /** Values lie end to end, so the attributes from that row on are written again. */
  #replace(row: Pre, name: NameId, value: string): void {
    const table = this.#table;
    const later = [];
    for (let each = row + 1; each < table.length; each++)
      later.push({ name: table.name[each], value: table.value(each) });
    table.length = row;
    (table.text as LooseText).values.length = table.textStart[row];
    for (const each of [{ name, value }, ...later]) this.builder.attribute(each.name, each.value);
  }

  /** The name with a prefix that is bound to its namespace: its own, if that is free. */
  #boundName(name: NameId): NameId {
    const { prefix, uri } = names.get(name);
    if (prefix === '' || this.#isFixed(prefix) || this.#rowsUsing(prefix).length > 0)
      return this.#renamed(name);
    this.#bind(prefix, uri);
    return name;
  }

  #renamed(name: NameId): NameId {
    const { kind, local, uri, prefix } = names.get(name);
    let free = this.#context.prefixOf(uri);
    for (let number = prefix === '' ? 0 : 1; free === undefined; number++) {
      const candidate = prefix === '' ? `ns${number}` : `${prefix}_${number}`;
      if (this.#context.uriOf(candidate) === '') this.#bind((free = candidate), uri);
    }
    return names.intern(kind, local, uri, free);
  }

  #namespace(prefix: string, uri: string): void {
    if (!this.#isInStartTag('A namespace node')) return;
    const table = this.#table;
    const element = table.name[this.builder.open];
    if (prefix === '' && names.get(element).uri === '')
      throw new XyliteError('XTDE0440', 'An element in no namespace cannot have a default one.');
    if (this.#context.uriOf(prefix) !== uri) {
      if (this.#isFixed(prefix)) {
        const what = prefix === '' ? 'the default namespace' : `the prefix ${prefix}`;
        throw new XyliteError('XTDE0430', `The element binds ${what} to two namespaces.`);
      }
      const displaced = this.#rowsUsing(prefix);
      this.#bind(prefix, uri);
      for (const row of displaced) table.name[row] = this.#renamed(table.name[row]);
    }
    this.#fixed = [...this.#fixed, { prefix, uri }];
  }

  #isFixed(prefix: string): boolean {
    return this.#fixed.some(
      (each) => each.prefix === prefix && each.uri !== '' && !('yields' in each),
    );
  }

  /** The open element and those of its attributes that have the prefix. */
  #rowsUsing(prefix: string): Pre[] {
    const table = this.#table;
    const { open } = this.builder;
    const rows = [];
    for (let row = open; row < (prefix === '' ? open + 1 : table.length); row++) {
      if (names.get(table.name[row]).prefix === prefix) rows.push(row);
    }
    return rows;
  }

  #bind(prefix: string, uri: string): void {
    const { builder } = this;
    const others = this.#table.namespaces
      .get(builder.open)
      ?.filter((each) => each.prefix !== prefix);
    const isInherited = this.#outerContexts.at(-1)?.uriOf(prefix) === uri;
    builder.declareNamespaces([...(others ?? []), ...(isInherited ? [] : [{ prefix, uri }])]);
    this.#context = this.#context.binding(prefix, uri);
  }
}

function countRows(rows: number): void {
  tick(0x400);
  checkLength(rows);
}

/** What the writers of one run have in common. */
export interface WriterShare {
  readonly noNamespaces: NamespaceContext;
  readonly bindings: InScopeBindings;
  /** Whether an attribute in the wrong place is dropped, as XSLT 1.0 allows. */
  readonly recovers: boolean;
}
