/** Text and attribute values with the references and CDATA sections that their file had. */
import { repertoireOf } from '../common/encode.js';
import { characterReference } from '../common/escape.js';
import { PREDEFINED_ENTITIES } from '../common/xml-characters.js';
import type { Section, XmlLayout } from '../xml/xml-layout.js';

type Escape = (text: string) => string;

const NAMED = new Map([...PREDEFINED_ENTITIES].map(([name, value]) => [value, `&${name};`]));

export class SpelledText {
  readonly #layout: XmlLayout;
  readonly #knowsEntity: (name: string) => boolean;
  readonly #repertoire: ReturnType<typeof repertoireOf>;
  /** A pattern for the characters that a parser would change or refuse. */
  readonly #fragile: string;
  readonly #fragileInCdata: RegExp;
  readonly #escapes = new Map<string, Escape>();

  /** `knowsEntity` tells whether whoever reads the file can resolve an entity. */
  constructor(layout: XmlLayout, knowsEntity: (name: string) => boolean) {
    this.#layout = layout;
    this.#knowsEntity = knowsEntity;
    this.#repertoire = repertoireOf(layout.encoding ?? 'utf-8');
    const isVersion11 = /["']1\.1["']/.test(layout.declaration ?? '');
    this.#fragile = `[\\0-\\b\\v-\\x1f${isVersion11 ? '\\x7f-\\x9f\\u2028' : ''}]`;
    this.#fragileInCdata = new RegExp(this.#fragile);
  }

  /** `quote` is that of an attribute, or empty for text. `references` index the spellings. */
  escape(text: string, quote: string, references?: readonly number[]): string {
    const key = references ? quote + references.join() : quote;
    let escape = this.#escapes.get(key);
    if (!escape) this.#escapes.set(key, (escape = this.#createEscape(quote, references ?? [])));
    return escape(text);
  }

  /** What a section cannot hold is written as ordinary text. */
  cdata(text: string): string {
    const repertoire = this.#repertoire;
    const isEncodable = !repertoire || [...text].every((each) => repertoire.has(each));
    if (isEncodable && !this.#fragileInCdata.test(text)) {
      return `<![CDATA[${text.replaceAll(']]>', ']]]]><![CDATA[>')}]]>`;
    }
    return this.escape(text, '').replaceAll('>', '&gt;');
  }

  /** Text of an element that had `sections` in it. They hold while its length is the same. */
  withSections(text: string, sections: readonly Section[], references?: readonly number[]): string {
    const bounds = sections.map(([, , start, length]) => [start, start + length]);
    const splitsPair = (index: number): boolean => /[\udc00-\udfff]/.test(text.charAt(index));
    const areStale = sections[0][1] !== text.length || bounds.flat().some(splitsPair);
    if (areStale) return this.aroundContent(text);
    let markup = '';
    let written = 0;
    const plain = (end?: number): string => {
      const escaped = this.escape(text.slice(written, end), '', references);
      return written > 0 && text[written - 1] === ']'
        ? escaped.replace(/^(\]?)>/, '$1&gt;')
        : escaped;
    };
    for (const [start, end] of bounds) {
      markup += plain(start) + this.cdata(text.slice(start, end));
      written = end;
    }
    return markup + plain();
  }

  /** One section, with the whitespace at either end left outside. */
  aroundContent(text: string): string {
    const start = text.length - text.trimStart().length;
    const end = text.trimEnd().length;
    if (start >= end) return this.escape(text, '');
    const [before, after] = [text.slice(0, start), text.slice(end)].map((space) =>
      this.escape(space, ''),
    );
    return before + this.cdata(text.slice(start, end)) + after;
  }

  #createEscape(quote: string, references: readonly number[]): Escape {
    const spelled = new Map<string, string>();
    for (const index of references) {
      const [, name = '', value = ''] = this.#layout.spellings?.[index] ?? [];
      if (this.#resolves(name, value)) spelled.set(value, `&${name};`);
    }
    const alternatives = [...spelled.keys()]
      .sort((left, right) => right.length - left.length)
      .map((value) => value.replace(/[\\^$.*+?()[\]{}|]/g, '\\$&'));
    alternatives.push(quote ? `[&<\\t\\n${quote}]` : '[&<]|(?<=\\]\\])>', this.#fragile);
    const special = new RegExp(alternatives.join('|'), 'gu');
    const spell = (found: string): string =>
      spelled.get(found) ?? NAMED.get(found) ?? characterReference(found);
    const repertoire = this.#repertoire;
    const encodable = (found: string): string =>
      repertoire?.has(found) ? found : characterReference(found);
    return (text) => {
      const escaped = text.search(special) < 0 ? text : text.replace(special, spell);
      return repertoire ? escaped.replace(/[^\t\n -~]/gu, encodable) : escaped;
    };
  }

  /** A reference that was read leniently may not stand for its value. */
  #resolves(name: string, value: string): boolean {
    if (name.startsWith('#')) return Number(name.replace('#', '0')) === value.codePointAt(0);
    return PREDEFINED_ENTITIES.has(name) || this.#knowsEntity(name);
  }
}
