/** Reads the marks of an XML layout, and tells how each element was spelled. */
import { unpackNumbers, type Section, type XmlLayout } from '../xml/xml-layout.js';

export interface AttributeSpelling {
  /** The whitespace before its name. */
  readonly before: string;
  readonly equals: string;
  readonly quote: string;
  /** What each space of its value was written as, if some were line breaks or tabs. */
  readonly spaces: string;
}

export interface TagSpelling {
  /** By name, in the order of the file. Namespace declarations are among them. */
  readonly attributes: ReadonlyMap<string, AttributeSpelling>;
  /** `>` or `/>`, with the whitespace before it. */
  readonly end: string;
}

export interface ElementSpelling {
  tag?: TagSpelling;
  pair?: boolean;
  cdata?: boolean;
  /** By the row of their text node, less the element's. */
  sections?: Map<number, Section[]>;
  /** The references in its text and in its attributes, as indexes into the layout's spellings. */
  text?: number[];
  attribute?: number[];
}

const SECTION_NUMBERS = 4;
const USUAL: ElementSpelling = {};

export class ElementSpellings {
  readonly #spellings: NonNullable<XmlLayout['spellings']>;
  readonly #numbers: Int32Array;
  /** For each element, where its last mark ends in the numbers; and there, where the one before does. */
  readonly #lastMarks: Int32Array;
  readonly #earlierMarks: Int32Array;
  readonly #tags: TagSpelling[] = [];

  constructor({ spellings = [], marks = '' }: XmlLayout) {
    this.#spellings = spellings;
    this.#numbers = unpackNumbers(marks);
    let lastElement = 0;
    this.#forEachMark((element) => (lastElement = Math.max(lastElement, element)));
    this.#lastMarks = new Int32Array(lastElement + 1);
    this.#earlierMarks = new Int32Array(this.#numbers.length);
    this.#forEachMark((element, at) => {
      this.#earlierMarks[at] = this.#lastMarks[element];
      this.#lastMarks[element] = at;
    });
  }

  /** `element` is its row in the file as it was loaded. */
  of(element: number): ElementSpelling {
    let at = this.#lastMarks[element];
    if (!at) return USUAL;
    const found: ElementSpelling = {};
    for (; at > 0; at = this.#earlierMarks[at]) {
      const index = this.#numbers[at];
      const spelling = this.#spellings[index];
      const [kind] = spelling;
      if (kind === 'tag') {
        found.tag = this.#tags[index] ??= parseTemplate(spelling[1]);
      } else if (kind === 'section') {
        const [row, textLength, start, length] = this.#numbers.subarray(at + 1);
        const sections = (found.sections ??= new Map<number, Section[]>()).get(row) ?? [];
        sections.push([row, textLength, start, length]);
        found.sections.set(row, sections);
      } else if (kind === 'text' || kind === 'attribute') {
        (found[kind] ??= []).push(index);
      } else {
        found[kind] = true;
      }
    }
    for (const sections of found.sections?.values() ?? []) sections.reverse();
    return found;
  }

  /** `at` is where the mark has its index into the spellings. */
  #forEachMark(visit: (element: number, at: number) => void): void {
    const numbers = this.#numbers;
    let element = 0;
    for (let at = 1; at < numbers.length; at += 2) {
      element += numbers[at - 1];
      visit(element, at);
      if (this.#spellings[numbers[at]][0] === 'section') at += SECTION_NUMBERS;
    }
  }
}

function parseTemplate(template: string): TagSpelling {
  const attributes = new Map<string, AttributeSpelling>();
  const attribute = /([ \t\n]+)([^ \t\n=]+)(\s*=\s*)(["'])(\s*)\4/y;
  let end = 0;
  for (let found = attribute.exec(template); found; found = attribute.exec(template)) {
    const [, before, name, equals, quote, spaces] = found;
    attributes.set(name, { before, equals, quote, spaces });
    end = attribute.lastIndex;
  }
  return { attributes, end: template.slice(end) };
}
