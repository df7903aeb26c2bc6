import {
  DOCUMENT,
  ELEMENT,
  inScopeBindings,
  names,
  TableBuilder,
  TEXT,
  tick,
  XNode,
  type NamespaceBinding,
  type NodeKind,
  type NodeTable,
  type Pre,
} from '../../../interface/index.js';
import type { TextRange } from '../query/recorder.js';

/** The ranges are ascending offsets in a node's string value. No mark crosses a text node's end. */
export interface Marking {
  /** The name of the elements that go around the marks. */
  readonly marker: string;
  readonly marks: readonly TextRange[];
  /** The text to keep. `...` stands for each stretch that is left out. */
  readonly shown: readonly TextRange[];
}

const ELLIPSIS = '...';

/** A copy of a node with its marks. For a text node that is a sequence of texts and markers. */
export function markedCopy({ table, pre, kind }: XNode, marking: Marking): XNode[] {
  const builder = new TableBuilder();
  const writer = new MarkedText(builder, marking);
  // The parts of a text node need a parent, in which neighbouring texts join.
  if (kind === TEXT) builder.startDocument();
  const open: { end: Pre; defaultUri: string }[] = [];
  for (let row = pre; row < table.end(pre); row++) {
    tick();
    const outerUri = open.at(-1)?.defaultUri ?? '';
    if (table.kind[row] === TEXT) {
      writer.write(table.value(row), outerUri);
    } else if (table.kind[row] > ELEMENT) {
      builder.leaf(table.kind[row] as NodeKind, table.name[row], table.value(row));
    } else {
      const bindings = startCopy(builder, table, row, row === pre);
      const defaultUri = bindings.find(({ prefix }) => prefix === '')?.uri ?? outerUri;
      open.push({ end: table.end(row), defaultUri });
    }
    while (open.at(-1)?.end === row + 1) {
      open.pop();
      builder.end();
    }
  }
  if (kind === TEXT) builder.end();
  const copy = new XNode(builder.finish(), 0);
  return kind === TEXT ? copy.children() : [copy];
}

function startCopy(
  builder: TableBuilder,
  table: NodeTable,
  row: Pre,
  isRoot: boolean,
): readonly NamespaceBinding[] {
  if (table.kind[row] === DOCUMENT) {
    builder.startDocument();
    return [];
  }
  builder.startElement(table.name[row]);
  const bindings = isRoot ? inScopeBindings(table, row) : (table.namespaces.get(row) ?? []);
  if (bindings.length > 0) builder.declareNamespaces(bindings);
  return bindings;
}

/** Writes one text node after another. */
class MarkedText {
  #offset = 0;
  #nextMark = 0;
  #nextShown = 0;
  #isInGap = false;

  constructor(
    private readonly builder: TableBuilder,
    private readonly marking: Marking,
  ) {}

  /** The marker joins the default namespace, so that in XHTML it is HTML's `mark`. */
  write(text: string, defaultUri: string): void {
    const { marker, marks, shown } = this.marking;
    const base = this.#offset;
    const end = base + text.length;
    while (this.#offset < end) {
      const start = this.#offset;
      while (this.#nextShown < shown.length && shown[this.#nextShown][1] <= start)
        this.#nextShown++;
      while (this.#nextMark < marks.length && marks[this.#nextMark][1] <= start) this.#nextMark++;
      const [showFrom, showTo] = shown.at(this.#nextShown) ?? [end, end];
      const [markFrom, markTo] = marks.at(this.#nextMark) ?? [end, end];
      const isHidden = start < showFrom;
      const isMarked = !isHidden && start >= markFrom;
      const markEdge = isMarked ? markTo : markFrom;
      const nextEdge = isHidden ? showFrom : Math.min(showTo, markEdge);
      this.#offset = Math.min(end, nextEdge);
      if (isMarked) this.builder.startElement(names.intern(ELEMENT, marker, defaultUri));
      if (!isHidden) this.builder.text(text.slice(start - base, this.#offset - base));
      else if (!this.#isInGap) this.builder.text(ELLIPSIS);
      if (isMarked) this.builder.end();
      this.#isInGap = isHidden;
    }
  }
}
