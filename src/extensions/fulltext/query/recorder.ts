/** Notes what searches have matched, for scores and highlighting. Both are worked out on demand. */
import {
  ContextKey,
  isAtomic,
  lowerBound,
  tick,
  XNode,
  type DynamicContext,
  type Item,
  type NodeTable,
  type Pre,
  type Sequence,
} from '../../../interface/index.js';
import { matchedPositions } from './matching.js';
import { combineScores } from './scoring.js';
import { scan, type Ignores, type Search, type Subject } from './search.js';

/** UTF-16 offsets: the start, and the end that is not included. */
export type TextRange = [start: number, end: number];

/** One evaluation of a search, with the subjects that matched. */
export interface Finding {
  readonly search: Search;
  readonly subjects: readonly Subject[];
  readonly ignores?: Ignores;
  /** The context item, which a predicate's score belongs to. */
  readonly focus?: Sequence;
}

/** The text nodes that `ft:search` has returned from one table. */
interface Hits {
  readonly search: Search;
  readonly table: NodeTable;
  readonly rows: Int32Array;
}

const MAX_REMEMBERED_SEARCHES = 64;

/** The state of one run. */
export class Recording {
  /** The recorders around the expression being evaluated. */
  active: readonly Recorder[] = [];
  /** For each `ft:` function about to be called, what its first argument recorded. */
  readonly observed: Recorder[] = [];
  #hits: Hits[] = [];

  note(finding: Finding): void {
    for (const recorder of this.active) recorder.add(finding);
  }

  /** As in BaseX, these nodes keep their scores and marks when they pass through variables. */
  noteHits(search: Search, table: NodeTable, rows: Int32Array): void {
    const searches = [...new Set([search, ...this.#hits.map((hits) => hits.search)])];
    const forgotten = searches.at(MAX_REMEMBERED_SEARCHES);
    this.#hits = [
      { search, table, rows },
      ...this.#hits.filter((hits) => hits.search !== forgotten),
    ];
  }

  /** The latest `ft:search` that returned this text node. */
  findingAt(table: NodeTable, pre: Pre): Finding | undefined {
    const hits = this.#hits.find(
      (each) => each.table === table && each.rows[lowerBound(each.rows, pre)] === pre,
    );
    return hits && { search: hits.search, subjects: [new XNode(table, pre)] };
  }

  /** Runs `job`, and gives its value and a record of its searches. */
  record(job: () => Sequence): { value: Sequence; recorder: Recorder } {
    const outer = this.active;
    const recorder = new Recorder(this);
    this.active = [...outer, recorder];
    try {
      return { value: job(), recorder };
    } finally {
      this.active = outer;
    }
  }
}

export const recording = new ContextKey(() => new Recording());

/** Records the matches of a whole run, so that its result can be highlighted. */
export function recordMatches(dynamic: DynamicContext): Recorder {
  const state = dynamic.get(recording);
  const recorder = new Recorder(state);
  state.active = [...state.active, recorder];
  return recorder;
}

class NodeMap<Value> {
  readonly #tables = new Map<NodeTable, Map<Pre, Value[]>>();

  add({ table, pre }: XNode, value: Value): void {
    const rows = this.#tables.get(table) ?? new Map<Pre, Value[]>();
    this.#tables.set(table, rows);
    append(rows, pre, value);
  }

  get(table: NodeTable, pre: Pre): Value[] | undefined {
    return this.#tables.get(table)?.get(pre);
  }
}

function append<Key, Value>(lists: Map<Key, Value[]>, key: Key, value: Value): void {
  const list = lists.get(key);
  if (list) list.push(value);
  else lists.set(key, [value]);
}

export class Recorder {
  /** In the order of evaluation. */
  readonly findings: Finding[] = [];
  readonly #byFocus = new NodeMap<Finding>();
  readonly #byAtomicFocus = new Map<string, Finding[]>();
  readonly #bySubject = new NodeMap<Finding>();
  readonly #ranges = new Map<Finding, NodeMap<TextRange>>();
  /** How many findings are in the maps above. */
  #filed = 0;

  constructor(private readonly state: Recording) {}

  add(finding: Finding): void {
    this.findings.push(finding);
  }

  /** The score of each item of the value that was recorded. */
  scoresOf(items: readonly Item[]): number[] {
    const hits = this.findings;
    // With a hit for each `true`, each is the result of its own search.
    const isPaired = items.filter((item) => item === true).length === hits.length;
    let next = 0;
    let total: number | undefined;
    return items.map((item) => {
      tick();
      if (typeof item !== 'boolean') return this.#scoreOf(item);
      if (!item) return 0;
      return isPaired ? scoreOfFindings([hits[next++]]) : (total ??= scoreOfFindings(hits));
    });
  }

  /** What the searches in predicates on the item, and on its ancestors, gave it. */
  #scoreOf(item: Item): number {
    this.#file();
    if (isAtomic(item)) return scoreOfFindings(this.#byAtomicFocus.get(String(item)) ?? []);
    if (!(item instanceof XNode)) return 0;
    const { table, pre } = item;
    let findings: Finding[] = [];
    for (let row = pre; row >= 0 && this.findings.length > 0; row = table.parent(row)) {
      findings = findings.concat(this.#byFocus.get(table, row) ?? []);
    }
    if (findings.length === 0) findings = this.#bySubject.get(table, pre) ?? this.#searchHits(item);
    return scoreOfFindings(findings);
  }

  /** The ascending, disjoint parts of a text node that were matched. */
  rangesOf(table: NodeTable, text: Pre): TextRange[] {
    this.#file();
    let findings: Finding[] = [];
    for (let row = text; row >= 0 && this.findings.length > 0; row = table.parent(row)) {
      tick();
      findings = findings.concat(this.#bySubject.get(table, row) ?? []);
    }
    if (findings.length === 0) findings = this.#searchHits(new XNode(table, text));
    return disjoint(findings.flatMap((finding) => this.#rangesIn(finding).get(table, text) ?? []));
  }

  /** The finding of an `ft:search` for a text node, or for the children of an element. */
  #searchHits(node: XNode): Finding[] {
    const own = this.state.findingAt(node.table, node.pre);
    if (own) return [own];
    return node.children().flatMap(({ table, pre }) => this.state.findingAt(table, pre) ?? []);
  }

  #file(): void {
    for (; this.#filed < this.findings.length; this.#filed++) {
      const finding = this.findings[this.#filed];
      const { focus, subjects } = finding;
      if (focus instanceof XNode) this.#byFocus.add(focus, finding);
      else if (isAtomic(focus)) append(this.#byAtomicFocus, String(focus), finding);
      for (const subject of subjects) {
        if (subject instanceof XNode) this.#bySubject.add(subject, finding);
      }
    }
  }

  #rangesIn(finding: Finding): NodeMap<TextRange> {
    let ranges = this.#ranges.get(finding);
    if (!ranges) {
      ranges = new NodeMap();
      for (const subject of finding.subjects) {
        if (subject instanceof XNode) addRanges(ranges, subject, finding);
      }
      this.#ranges.set(finding, ranges);
    }
    return ranges;
  }
}

/** The best subject counts for each search, and different searches add up. */
function scoreOfFindings(findings: readonly Finding[]): number {
  const [first] = findings;
  if (findings.length === 1 && first.subjects.length === 1)
    return first.search.score(first.subjects[0], first.ignores);
  const best = new Map<Search, number>();
  for (const { search, subjects, ignores } of findings) {
    for (const subject of subjects) {
      best.set(search, Math.max(best.get(search) ?? 0, search.score(subject, ignores)));
    }
  }
  return [...best.values()].reduce(combineScores, 0);
}

/** A token that runs across text nodes gives a range in each. */
function addRanges(ranges: NodeMap<TextRange>, subject: XNode, { search, ignores }: Finding): void {
  const scanned = scan(subject, ignores);
  const { rows, offsets } = scanned.pieces;
  for (const position of matchedPositions(search.selection, scanned)) {
    const start = scanned.tokens.starts[position];
    const end = scanned.tokens.ends[position];
    for (let piece = lowerBound(offsets, start + 1) - 1; offsets[piece] < end; piece++) {
      const offset = offsets[piece];
      const stop = Math.min(end, offsets.at(piece + 1) ?? end);
      ranges.add(new XNode(subject.table, rows[piece]), [
        Math.max(start - offset, 0),
        stop - offset,
      ]);
    }
  }
}

function disjoint(ranges: TextRange[]): TextRange[] {
  const merged: TextRange[] = [];
  for (const [start, end] of ranges.sort((left, right) => left[0] - right[0])) {
    const last = merged.at(-1);
    if (last && start < last[1]) last[1] = Math.max(last[1], end);
    else merged.push([start, end]);
  }
  return merged;
}
