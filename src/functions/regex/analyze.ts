/** Builds the result of `fn:analyze-string`. */
import { tick } from '../../errors/watchdog.js';
import { ATTRIBUTE, ELEMENT } from '../../table/kinds.js';
import { names, type NameId } from '../../table/names.js';
import { TableBuilder } from '../../table/table-builder.js';
import { LooseText } from '../../table/text-store.js';
import { FN_NAMESPACE } from '../../xdm/namespace-uris.js';
import { XNode } from '../../xdm/node.js';
import type { Regex } from './regex.js';

type Span = readonly [start: number, end: number];

const withIndices = new WeakMap<Regex, RegExp>();

export function analyzeString(text: string, regex: Regex): XNode {
  const finder = withIndices.get(regex) ?? new RegExp(regex.every, `${regex.every.flags}d`);
  withIndices.set(regex, finder);
  const analysis = new Analysis(text, regex.parents);
  finder.lastIndex = 0;
  for (const match of text.matchAll(finder)) {
    tick();
    analysis.addMatch(match.indices as (Span | undefined)[]);
  }
  return analysis.finish();
}

const elementName = (local: string): NameId => names.intern(ELEMENT, local, FN_NAMESPACE);

class Analysis {
  readonly #builder = new TableBuilder(new LooseText());
  readonly #matchName = elementName('match');
  readonly #nonMatchName = elementName('non-match');
  readonly #groupName = elementName('group');
  readonly #numberName = names.intern(ATTRIBUTE, 'nr');
  /** How much of the text is in the result. */
  #written = 0;

  constructor(
    readonly text: string,
    readonly parents: readonly number[],
  ) {
    this.#builder.startElement(elementName('analyze-string-result'));
    this.#builder.declareNamespaces([{ prefix: '', uri: FN_NAMESPACE }]);
  }

  addMatch(spans: readonly (Span | undefined)[]): void {
    const whole = spans[0] as Span;
    this.#addNonMatch(whole[0]);
    this.#builder.startElement(this.#matchName);
    this.#fill(0, whole, spans);
  }

  finish(): XNode {
    this.#addNonMatch(this.text.length);
    this.#builder.end();
    return new XNode(this.#builder.finish(), 0);
  }

  #addNonMatch(end: number): void {
    if (end === this.#written) return;
    this.#builder.startElement(this.#nonMatchName);
    this.#writeUpTo(end);
    this.#builder.end();
  }

  /** Writes a group's text with the groups inside it, and ends its element. */
  #fill(group: number, [, end]: Span, spans: readonly (Span | undefined)[]): void {
    for (let inner = group + 1; inner < spans.length; inner++) {
      const span = spans[inner];
      if (this.parents[inner] !== group || !span || span[0] < this.#written) continue;
      if (span[1] > end) continue;
      this.#writeUpTo(span[0]);
      this.#builder.startElement(this.#groupName);
      this.#builder.attribute(this.#numberName, String(inner));
      this.#fill(inner, span, spans);
    }
    this.#writeUpTo(end);
    this.#builder.end();
  }

  #writeUpTo(end: number): void {
    this.#builder.text(this.text.slice(this.#written, end));
    this.#written = end;
  }
}
