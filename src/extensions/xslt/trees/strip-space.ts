/** `xsl:strip-space`, applied to the trees that a transformation reads. */
import {
  ATTRIBUTE,
  DOCUMENT,
  documentUriOf,
  ELEMENT,
  isAllWhitespace,
  lowerBound,
  matchesNodeTest,
  names,
  PackedText,
  TableBuilder,
  TEXT,
  tick,
  trimWhitespace,
  XML_NAMESPACE,
  XNode,
  type NameId,
  type NodeKind,
  type NodeTable,
  type Pre,
} from '../../../interface/index.js';
import type { Package } from '../model/package.js';

const XML_SPACE = names.intern(ATTRIBUTE, 'space', XML_NAMESPACE, 'xml');

/** Gives the same node in a tree without the whitespace. Nothing is copied unless there is some. */
export class SpaceStripper {
  readonly #verdicts = new Map<NameId, boolean>();
  readonly #trees = new WeakMap<NodeTable, Map<Pre, StrippedTree>>();

  constructor(private readonly owner: Package) {}

  /** `undefined` if the node itself is stripped. */
  strip(node: XNode): XNode | undefined {
    const { table, pre } = node;
    const root = table.root(pre);
    const doctype = this.owner.shared.asXslt1 ? '' : (table.trees.get(root)?.doctype ?? '');
    if (!doctype.includes('<!ELEMENT') && !this.owner.spaceRules.some(({ strips }) => strips))
      return node;
    const byRoot = this.#trees.get(table) ?? new Map<Pre, StrippedTree>();
    let tree = byRoot.get(root);
    if (!tree) {
      const dropped = this.#rowsToDrop(table, root, withElementContent(doctype));
      tree = { dropped, copy: dropped.length > 0 ? copyWithout(table, root, dropped) : undefined };
      this.#trees.set(table, byRoot.set(root, tree));
    }
    if (!tree.copy) return node;
    const before = lowerBound(tree.dropped, pre);
    return tree.dropped[before] === pre ? undefined : new XNode(tree.copy, pre - root - before);
  }

  #rowsToDrop(table: NodeTable, root: Pre, elementOnly: ReadonlySet<string>): Pre[] {
    const { kind, name } = table;
    const dropped: Pre[] = [];
    /** For each `xml:space` around the row: where it ends, and whether it says `preserve`. */
    const spaces: { end: Pre; preserves: boolean }[] = [];
    tick(table.size[root]);
    for (let row = root + 1, end = table.end(root); row < end; row++) {
      if (name[row] === XML_SPACE) {
        const preserves = trimWhitespace(table.value(row)) === 'preserve';
        spaces.push({ end: table.end(table.parent(row)), preserves });
      }
      if (kind[row] !== TEXT) continue;
      const parent = table.parent(row);
      const isIgnorable = elementOnly.size > 0 && elementOnly.has(names.get(name[parent]).lexical);
      if (!isIgnorable && !this.#strips(table, parent)) continue;
      while (spaces.length > 0 && spaces[spaces.length - 1].end <= row) spaces.pop();
      if (!spaces.at(-1)?.preserves && isAllWhitespace(table.value(row))) dropped.push(row);
    }
    return dropped;
  }

  #strips(table: NodeTable, parent: Pre): boolean {
    let verdict = this.#verdicts.get(table.name[parent]);
    if (verdict === undefined) {
      verdict =
        this.owner.spaceRules.find(({ test }) => matchesNodeTest(table, parent, test))?.strips ??
        false;
      this.#verdicts.set(table.name[parent], verdict);
    }
    return verdict;
  }
}

/** The data model has no whitespace where the internal DTD allows only elements. */
function withElementContent(doctype: string): ReadonlySet<string> {
  const declarations = doctype.matchAll(/<!ELEMENT\s+(\S+)\s+\([^>#%]*>/g);
  return new Set(Array.from(declarations, (match) => match[1]));
}

interface StrippedTree {
  /** Ascending. */
  readonly dropped: readonly Pre[];
  readonly copy: NodeTable | undefined;
}

function copyWithout(source: NodeTable, root: Pre, dropped: readonly Pre[]): NodeTable {
  const builder = new TableBuilder(new PackedText(), source.size[root] - dropped.length);
  const ends: Pre[] = [];
  let next = 0;
  for (let row = root, end = source.end(root); row < end; row++) {
    const kind = source.kind[row] as NodeKind;
    if (row === dropped[next]) {
      next++;
    } else if (kind > ELEMENT) {
      builder.leaf(kind, source.name[row], source.value(row));
    } else {
      if (kind === DOCUMENT) builder.startDocument();
      else builder.startElement(source.name[row]);
      const declared = source.namespaces.isEmpty ? undefined : source.namespaces.get(row);
      if (declared) builder.declareNamespaces(declared);
      ends.push(source.end(row));
    }
    for (; ends.length > 0 && ends[ends.length - 1] === row + 1; ends.pop()) builder.end();
  }
  const copy = builder.finish();
  const original = new XNode(source, root);
  const documentUri = documentUriOf(original);
  const baseUri = source.trees.get(root)?.baseUri ?? documentUri ?? source.baseUri;
  copy.trees.set(0, { ...source.trees.get(root), documentUri, baseUri });
  return copy;
}
