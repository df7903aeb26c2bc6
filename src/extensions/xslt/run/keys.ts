/** The indexes behind `key()`. Each is built for one tree when it is first asked. */
import {
  atomize,
  DistinctValues,
  DOCUMENT,
  inDocumentOrder,
  isNaNValue,
  markUncatchable,
  NAMESPACE,
  nodesAt,
  stringOf,
  tick,
  toArray,
  XNode,
  XyliteError,
  type Atomic,
  type Collation,
  type NodeTable,
  type Pre,
  type Sequence,
} from '../../../interface/index.js';
import type { Key } from '../model/components.js';
import type { SheetContext } from '../model/package.js';
import { readName } from '../source/names.js';
import { rootOf } from '../trees/namespace-nodes.js';
import { NAMESPACE_NODES, RunKey, type Transformation } from './transformation.js';

/** Gives equal keys one number. */
export class KeyIds {
  readonly #values: DistinctValues;
  readonly #composites = new Map<string, number>();

  constructor(collation: Collation) {
    this.#values = new DistinctValues(collation);
  }

  of(value: Atomic): number {
    return this.#values.idOf(value);
  }

  ofText(text: string): number {
    return this.#values.idOfText(text);
  }

  /** Counts apart from the others. */
  ofComposite(values: readonly Atomic[]): number {
    const text = values.map((value) => this.of(value)).join();
    const id = this.#composites.get(text) ?? this.#composites.size;
    this.#composites.set(text, id);
    return id;
  }
}

class KeyIndex {
  isComplete = false;
  readonly #ids: KeyIds;
  readonly #comparesText: boolean;
  /** By id. A list becomes a sequence when it is first found. */
  readonly #rows: (Pre[] | undefined)[] = [];
  readonly #found: Sequence[] = [];
  /** These are in no row of the tree. */
  readonly #namespaceNodes: { node: XNode; ids: number[] }[] = [];

  constructor(
    private readonly key: Key,
    private readonly root: XNode,
  ) {
    this.#ids = new KeyIds(key.collation);
    this.#comparesText = key.definitions.some(({ comparesText }) => comparesText);
  }

  build(run: Transformation): void {
    const { table, pre } = this.root;
    const definitions = this.key.definitions.map(({ pattern, use }) => ({
      matches: run.rowMatcherOf(pattern),
      use: run.evaluatorOf(use),
    }));
    for (let row = pre, end = table.end(pre); row < end; row++) {
      tick();
      for (const { matches, use } of definitions) {
        if (!matches(table, row)) continue;
        for (const id of this.#idsOf(use(new XNode(table, row)))) {
          const rows = this.#rows[id];
          if (!rows) this.#rows[id] = [row];
          else if (rows[rows.length - 1] !== row) rows.push(row);
        }
      }
    }
    if (
      this.key.definitions.some(({ pattern }) =>
        pattern.some(({ test }) => test?.nodeKind === NAMESPACE),
      )
    ) {
      for (let row = pre, end = table.end(pre); row < end; row++) {
        for (const node of toArray(
          run.part(NAMESPACE_NODES).of(new XNode(table, row)),
        ) as readonly XNode[]) {
          const matching = definitions.filter(({ matches }) => matches(node.table, node.pre));
          this.#namespaceNodes.push(
            ...matching.map(({ use }) => ({ node, ids: this.#idsOf(use(node)) })),
          );
        }
      }
    }
    this.isComplete = true;
  }

  find(values: Sequence): Sequence {
    const ids = this.#idsOf(values);
    if (ids.length === 1 && this.#namespaceNodes.length === 0) return this.#nodesWith(ids[0]);
    const others = this.#namespaceNodes.filter((each) => each.ids.some((id) => ids.includes(id)));
    const nodes = ids.flatMap((id) => toArray(this.#nodesWith(id)) as XNode[]);
    return inDocumentOrder([...nodes, ...others.map(({ node }) => node)]);
  }

  #nodesWith(id: number): Sequence {
    const rows = id < this.#rows.length ? this.#rows[id] : undefined;
    if (!rows) return undefined;
    const { table } = this.root;
    if (rows.length === 1) return new XNode(table, rows[0]);
    return (this.#found[id] ??= nodesAt(table, Int32Array.from(rows)));
  }

  #idsOf(values: Sequence): number[] {
    const ids = this.#ids;
    if (this.key.isComposite) return [ids.ofComposite(atomize(values))];
    if (typeof values === 'string') return [ids.ofText(values)];
    if (values instanceof XNode) return [ids.ofText(values.stringValue())];
    if (this.#comparesText) return atomize(values).map((value) => ids.ofText(stringOf(value)));
    return atomize(values)
      .filter((value) => !isNaNValue(value))
      .map((value) => ids.of(value));
  }
}

/** The indexes of one key in one run. */
export class KeyIndexes {
  readonly #byTable = new WeakMap<NodeTable, Map<Pre, KeyIndex>>();

  constructor(
    private readonly run: Transformation,
    private readonly key: Key,
  ) {}

  /** The nodes with one of the values, in the whole document of `node` or only below it. */
  find(values: Sequence, node: Sequence, isBelow: boolean): Sequence {
    const root = node instanceof XNode ? rootOf(node) : undefined;
    if (root?.kind !== DOCUMENT)
      throw new XyliteError('XTDE1270', 'key() needs a node in a tree with a document node.');
    const found = this.#indexOf(root).find(values);
    const { table, pre } = node as XNode;
    if (!isBelow || pre === root.pre) return found;
    const nodes = toArray(found) as readonly XNode[];
    return inDocumentOrder(nodes.filter((each) => each.pre >= pre && each.pre < table.end(pre)));
  }

  #indexOf(root: XNode): KeyIndex {
    let byRoot = this.#byTable.get(root.table);
    if (!byRoot) this.#byTable.set(root.table, (byRoot = new Map<Pre, KeyIndex>()));
    const known = byRoot.get(root.pre);
    if (known?.isComplete) return known;
    if (known)
      throw markUncatchable(
        new XyliteError('XTDE0640', `The key ${this.key.name} depends on itself.`),
      );

    const index = new KeyIndex(this.key, root);
    byRoot.set(root.pre, index);
    try {
      index.build(this.run);
    } finally {
      if (!index.isComplete) byRoot.delete(root.pre);
    }
    return index;
  }
}

const INDEXES = new RunKey(() => new Map<Key, KeyIndexes>());

export function keyIndexesOf(
  run: Transformation,
  context: SheetContext,
  written: string,
): KeyIndexes {
  const { expanded } = readName(written, context.namespaces, { invalid: 'XTDE1260' });
  const key = context.package.keys.get(expanded);
  if (!key) throw new XyliteError('XTDE1260', `No xsl:key is named ${written}.`);
  const known = run.part(INDEXES);
  let indexes = known.get(key);
  if (!indexes) known.set(key, (indexes = new KeyIndexes(run, key)));
  return indexes;
}
