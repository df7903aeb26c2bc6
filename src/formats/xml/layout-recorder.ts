import { TEXT } from '../../table/kinds.js';
import { detached, type NameId } from '../../table/names.js';
import type { Pre } from '../../table/node-table.js';
import type { TableBuilder } from '../../table/table-builder.js';
import { normalizeLineEnds } from '../common/xml-characters.js';
import { NumberPacker, type Spelling, type XmlLayout } from './xml-layout.js';

const SPACE = 0x20;
const QUOTE = 0x22;
const VALUES = /"[^"]*"|'[^']*'/g;
/** Compiling a pattern costs about as much as reading this many tags. */
const READINGS_BEFORE_PATTERN = 64;
const PLAIN_TAG = /^(?: [^\s=]+=(?:""|''))*(>| ?\/>)$/;

/**
 * Notes where a document is spelled otherwise than it would be written. A usual tag costs a few
 * comparisons of positions; only the source of an unusual one is read.
 */
export class LayoutRecorder {
  readonly #builder: TableBuilder;
  readonly #spellings: Spelling[] = [];
  /** Indexes into the spellings by template or kind; -1 for a template that says nothing. */
  readonly #indexes = new Map<string, number>();
  readonly #textReferences = new Map<string, number>();
  readonly #attributeReferences = new Map<string, number>();
  /** For each spelling, the element that it was last noted for. */
  readonly #lastMarked: Pre[] = [];
  readonly #marks = new NumberPacker();
  #lastElement = 0;
  /** By name, the template that its last unusual tag had. */
  readonly #lastTemplates = new Map<NameId, number>();
  /** For each template, how often it was read; and for those in heavy use, a pattern. */
  readonly #readings: number[] = [];
  readonly #patterns = new Map<number, RegExp>();

  readonly #gaps = [''];
  #doctypeAt: number | undefined;
  /** The document's habits, which its first attribute and its first empty tag settle. */
  #quote = 0;
  #emptyEnd = '';

  /** The element that was started last, and the row after its attributes. */
  #lastOpened: Pre = -1;
  #contentStart: Pre = -1;

  // The start tag being read.
  /** The index in the chunk after its name or its last value. */
  #partEnd = 0;
  #isInValue = false;
  #mayBeUnusual = false;
  #declarations = 0;
  #hasAttributes = false;
  #declaresLate = false;
  #sourceSoFar = '';
  readonly #referencesInTag: number[] = [];

  // The last text with CDATA, whose length is known only later.
  #sectionText: Pre = -1;
  /** The start and length of each section. The array is reused. */
  readonly #sectionBounds: number[] = [];
  #boundsUsed = 0;

  constructor(builder: TableBuilder) {
    this.#builder = builder;
  }

  /** Whitespace outside the root. `endsGap` is set when markup follows it. */
  gap(space: string, endsGap: boolean): void {
    this.#gaps[this.#gaps.length - 1] += space;
    if (endsGap) this.#gaps.push('');
  }

  declaration(): void {
    this.#gaps.shift();
  }

  doctype(): void {
    this.#doctypeAt = this.#builder.table.length - 1;
  }

  nameEnds(index: number): void {
    this.#partEnd = index;
  }

  /** May be called again for the same value, when more of it is read. */
  valueStarts(chunk: string, index: number, name: string, quote: number): void {
    if (this.#isInValue) return;
    this.#isInValue = true;
    this.#quote ||= quote;
    const isUsual =
      quote === this.#quote &&
      index - this.#partEnd === name.length + ' ="'.length &&
      chunk.charCodeAt(this.#partEnd) === SPACE;
    if (!isUsual) this.#mayBeUnusual = true;
    if (name.charCodeAt(0) === 0x78 && /^xmlns(:|$)/.test(name)) {
      this.#declarations++;
      this.#declaresLate ||= this.#hasAttributes;
    } else {
      this.#hasAttributes = true;
    }
  }

  valueBreaks(): void {
    this.#mayBeUnusual = true;
  }

  valueEnds(index: number): void {
    this.#isInValue = false;
    this.#partEnd = index;
  }

  /** The chunk ends inside a start tag, of which it has `source`. */
  tagIsCut(source: string): void {
    this.#sourceSoFar += source;
    this.#mayBeUnusual = true;
  }

  /** The open element's start tag is in the chunk from after the `<` at `start` up to `end`. */
  tagEnds(chunk: string, start: number, end: number, isEmpty: boolean): void {
    const { open, table } = this.#builder;
    this.#lastOpened = open;
    this.#contentStart = table.length;
    const endLength = end - this.#partEnd;
    const endsAsUsual = isEmpty
      ? endLength === this.#emptyEnd.length &&
        chunk.charCodeAt(this.#partEnd) === this.#emptyEnd.charCodeAt(0)
      : endLength === 1;
    // The table has no declaration that repeats one in scope.
    const declaresOddly =
      this.#declarations > 0 &&
      (this.#declaresLate || this.#declarations !== table.namespaces.get(open)?.length);
    if (this.#mayBeUnusual || !endsAsUsual || declaresOddly) {
      this.#readTag(this.#sourceSoFar + chunk.slice(Math.max(start, 0), end), declaresOddly);
    }
    this.#declarations = 0;
    this.#hasAttributes = false;
    while (this.#referencesInTag.length > 0) this.#mark(open, this.#referencesInTag.pop() ?? 0);
  }

  /** Before the open element is ended by an end tag. */
  endTag(): void {
    const builder = this.#builder;
    if (builder.table.length === this.#contentStart && builder.open === this.#lastOpened) {
      this.#mark(builder.open, this.#indexOf('pair'));
    }
  }

  reference(name: string, value: string): void {
    if (name === 'amp' || name === 'lt' || value === '') return;
    const indexes = this.#isInValue ? this.#attributeReferences : this.#textReferences;
    let index = indexes.get(name);
    if (index === undefined) {
      index = this.#add([this.#isInValue ? 'attribute' : 'text', detached(name), value]);
      indexes.set(detached(name), index);
    }
    if (this.#isInValue) this.#referencesInTag.push(index);
    else this.#mark(this.#builder.open, index);
  }

  /** After a CDATA section's text has been written. */
  section(length: number, isDelayed: boolean): void {
    const { open, table } = this.#builder;
    const row = table.length - 1;
    // An empty section has no row, and text that may be stripped has none yet.
    if (isDelayed || table.kind[row] !== TEXT || table.parent(row) !== open) {
      if (length > 0 || this.#builder.isInStartTag) this.#mark(open, this.#indexOf('cdata'));
      return;
    }
    if (row !== this.#sectionText) this.#markSections();
    this.#sectionText = row;
    this.#sectionBounds[this.#boundsUsed++] =
      table.textStart[row + 1] - table.textStart[row] - length;
    this.#sectionBounds[this.#boundsUsed++] = length;
  }

  /** `head` is the start of the text. Marks are left out unless the rows `areAsRead`. */
  finish(head: string, areAsRead: boolean): XmlLayout {
    this.#markSections();
    const declaration = /^\s*(<\?xml\s[^>]*>)/.exec(head)?.[1];
    const marks = areAsRead ? this.#marks.finish() : '';
    return {
      declaration: declaration && normalizeLineEnds(declaration),
      gaps: this.#gaps.some(Boolean) ? this.#gaps : undefined,
      ending: undefined,
      doctypeAt: this.#doctypeAt,
      quote: this.#quote === 0 || this.#quote === QUOTE ? undefined : "'",
      emptyEnd: this.#emptyEnd === ' />' ? this.#emptyEnd : undefined,
      ...(marks !== '' && { spellings: this.#spellings, marks }),
    };
  }

  #readTag(source: string, declaresOddly: boolean): void {
    this.#sourceSoFar = '';
    this.#mayBeUnusual = this.#declaresLate = false;
    const { open, table } = this.#builder;
    const last = this.#lastTemplates.get(table.name[open]) ?? -1;
    if (this.#patterns.get(last)?.test(source)) return this.#mark(open, last);
    const template = source.slice(source.search(/[ \t\n/>]/)).replace(VALUES, blanked);
    if (template.endsWith('/>')) this.#emptyEnd ||= /\S \/>$/.test(source) ? ' />' : '/>';
    let index = this.#indexes.get(template);
    if (index === undefined || (index < 0 && declaresOddly)) {
      const copy = detached(template);
      index = !declaresOddly && this.#isPlain(copy) ? -1 : this.#add(['tag', copy]);
      this.#indexes.set(copy, index);
    }
    const isNeeded =
      index >= 0 && (declaresOddly || !template.includes('xmlns') || !this.#isPlain(template));
    if (!isNeeded) return;
    this.#mark(open, index);
    this.#lastTemplates.set(table.name[open], index);
    if (++this.#readings[index] === READINGS_BEFORE_PATTERN && !this.#isPlain(template)) {
      this.#patterns.set(index, patternOf(template));
    }
  }

  #isPlain(template: string): boolean {
    const end = PLAIN_TAG.exec(template)?.[1];
    const otherQuote = this.#quote === QUOTE ? "'" : '"';
    return (end === '>' || end === this.#emptyEnd) && !template.includes(otherQuote);
  }

  #markSections(): void {
    const bounds = this.#sectionBounds;
    const used = this.#boundsUsed;
    if (used === 0) return;
    const { table } = this.#builder;
    const row = this.#sectionText;
    const element = table.parent(row);
    const textLength = table.textStart[row + 1] - table.textStart[row];
    const isOnlyChild = table.end(element) === row + 1 && table.firstChild(element) === row;
    if (isOnlyChild && used === 2 && bounds[1] === textLength) {
      this.#mark(element, this.#indexOf('cdata'));
    } else {
      for (let at = 0; at < used; at += 2) {
        this.#addMark(element, this.#indexOf('section'));
        for (const number of [row - element, textLength, bounds[at], bounds[at + 1]]) {
          this.#marks.add(number);
        }
      }
    }
    this.#boundsUsed = 0;
  }

  #indexOf(kind: 'pair' | 'cdata' | 'section'): number {
    const index = this.#indexes.get(kind);
    if (index !== undefined) return index;
    this.#indexes.set(kind, this.#spellings.length);
    return this.#add([kind]);
  }

  #add(spelling: Spelling): number {
    this.#lastMarked.push(-1);
    this.#readings.push(0);
    return this.#spellings.push(spelling) - 1;
  }

  #mark(element: Pre, index: number): void {
    if (this.#lastMarked[index] !== element) this.#addMark(element, index);
  }

  #addMark(element: Pre, index: number): void {
    this.#marks.add(element - this.#lastElement);
    this.#marks.add(index);
    this.#lastMarked[index] = this.#lastElement = element;
  }
}

/** Matches only sources that have this template; but none, if its values have breaks. */
function patternOf(template: string): RegExp {
  const parts = template
    .replaceAll('.', '\\.')
    .replace(VALUES, ([quote, next]) =>
      next === quote ? `${quote}[^${quote}\t\n]*${quote}` : '[]',
    );
  return new RegExp(`^[^ \t\n/>]+${parts}$`);
}

function blanked(value: string): string {
  const spaces = /[\t\n]/.test(value) ? value.replace(/[^ \t\n]+/g, '') : '';
  return value[0] + spaces + value[0];
}
