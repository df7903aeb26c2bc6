/** Builds the result of `fn:analyze-string`. */
import { ATTRIBUTE, ELEMENT, TEXT } from '../../table/kinds.js';
import { names, TEXT_NAME, type NameId } from '../../table/names.js';
import type { NamespaceBinding } from '../../table/node-table.js';
import { FN_NAMESPACE } from '../../xdm/namespace-uris.js';
import type { XNode } from '../../xdm/node.js';
import type { TreeWriter } from '../../xquery/trees/tree-writer.js';
import type { WriterPool } from '../../xquery/trees/writer-pool.js';
import type { Regex } from './regex.js';

type Span = readonly [start: number, end: number];

const RESULT = names.intern(ELEMENT, 'analyze-string-result', FN_NAMESPACE);
const MATCH = names.intern(ELEMENT, 'match', FN_NAMESPACE);
const NON_MATCH = names.intern(ELEMENT, 'non-match', FN_NAMESPACE);
const GROUP = names.intern(ELEMENT, 'group', FN_NAMESPACE);
const GROUP_NUMBER = names.intern(ATTRIBUTE, 'nr');
const DEFAULT_NAMESPACE = [{ prefix: '', uri: FN_NAMESPACE }];
const NO_NAMESPACES: readonly NamespaceBinding[] = [];

const finders = new WeakMap<Regex, RegExp>();

export function analyzeString(text: string, regex: Regex, writers: WriterPool): XNode | undefined {
  // The places of groups cost several times the match, so they are asked for only if there are any.
  const flags = regex.every.flags + (regex.groups > 0 ? 'd' : '');
  const finder = finders.get(regex) ?? new RegExp(regex.every, flags);
  finders.set(regex, finder);
  const write = (input: string, tree: TreeWriter): void =>
    new Analysis(input, regex, tree).write(finder);
  return writers.build(write, text, undefined);
}

class Analysis {
  /** How much of the text is in the result. */
  private written = 0;

  constructor(
    private readonly text: string,
    private readonly regex: Regex,
    private readonly tree: TreeWriter,
  ) {}

  write(finder: RegExp): void {
    const { text, tree } = this;
    tree.startElement(RESULT, DEFAULT_NAMESPACE, 'all');
    finder.lastIndex = 0;
    for (let match = finder.exec(text); match; match = finder.exec(text)) {
      // A pattern for the platform can match nothing at some places, as a lookahead does.
      if (match[0] === '') {
        finder.lastIndex += (text.codePointAt(match.index) ?? 0) > 0xffff ? 2 : 1;
        continue;
      }
      this.addNonMatch(match.index);
      this.start(MATCH);
      this.fill(0, finder.lastIndex, match.indices ?? []);
    }
    this.regex.guard?.confirmNoneFrom(text, this.written);
    this.addNonMatch(text.length);
    tree.end();
  }

  private start(name: NameId): void {
    this.tree.startElement(name, NO_NAMESPACES, 'all');
  }

  private addNonMatch(end: number): void {
    if (end === this.written) return;
    this.start(NON_MATCH);
    this.writeUpTo(end);
    this.tree.end();
  }

  /** Writes a group's text with the groups inside it, and ends its element. */
  private fill(group: number, end: number, spans: readonly (Span | undefined)[]): void {
    for (let inner = group + 1; inner < spans.length; inner++) {
      const span = spans[inner];
      if (this.regex.parents[inner] !== group || !span) continue;
      if (span[0] < this.written || span[1] > end) continue;
      this.writeUpTo(span[0]);
      this.start(GROUP);
      this.tree.leaf(ATTRIBUTE, GROUP_NUMBER, String(inner));
      this.fill(inner, span[1], spans);
    }
    this.writeUpTo(end);
    this.tree.end();
  }

  private writeUpTo(end: number): void {
    this.tree.leaf(TEXT, TEXT_NAME, this.text.slice(this.written, end));
    this.written = end;
  }
}
