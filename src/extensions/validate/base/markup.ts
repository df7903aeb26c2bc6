/** Finds places in the text of a well-formed document, without parsing it again. */
import { LineCounter, tick } from '../../../interface/index.js';

export interface Position {
  readonly line: number;
  readonly column: number;
}

const LITERAL = `"[^"]*"|'[^']*'`;

/**
 * Comments, instructions, CDATA sections, declarations and start tags, whose name is the group. A
 * DOCTYPE ends at its `[`, so that the declarations inside it come one by one. Every end is
 * optional, so that no malformed text makes it backtrack.
 */
const MARKUP = [
  '<!--[^]*?(?:-->|$)',
  '<\\?[^]*?(?:\\?>|$)',
  '<!\\[CDATA\\[[^]*?(?:\\]\\]>|$)',
  `<![^"'<>[]*(?:(?:${LITERAL})[^"'<>[]*)*[>[]?`,
  `<([^\\s!?/<>]+)[^"'<>]*(?:(?:${LITERAL})[^"'<>]*)*>?`,
].join('|');

const markupIn = (text: string): Iterable<RegExpExecArray> =>
  text.matchAll(new RegExp(MARKUP, 'g'));

/** Where start tags end, by the numbers of their elements in document order, from 0. */
export function startTagPositions(
  text: string,
  wanted: ReadonlySet<number>,
): Map<number, Position> {
  const positions = new Map<number, Position>();
  const counter = new LineCounter();
  let [number, counted] = [0, 0];
  for (const { 0: markup, 1: name, index } of markupIn(text)) {
    tick();
    if (positions.size === wanted.size) break;
    if (name === undefined || !wanted.has(number++)) continue;
    counter.advance(text.slice(counted, (counted = index + markup.length)));
    positions.set(number - 1, { line: counter.line, column: counter.column });
  }
  return positions;
}

export interface Prolog {
  /** Absent if the text has no start tag. */
  readonly rootName?: string;
  /** Where the DOCTYPE starts, or else the root. */
  readonly doctypeStart: number;
  /** Of the root's start tag. */
  readonly rootStart: number;
  readonly rootEnd: number;
  /** The declarations of general entities in the internal subset. */
  readonly entities: readonly string[];
}

export function prologOf(text: string): Prolog {
  const entities: string[] = [];
  let doctypeStart: number | undefined;
  for (const { 0: markup, 1: rootName, index } of markupIn(text)) {
    tick();
    if (rootName)
      return {
        rootName,
        doctypeStart: doctypeStart ?? index,
        rootStart: index,
        rootEnd: index + markup.length,
        entities,
      };
    if (markup.startsWith('<!DOCTYPE')) doctypeStart ??= index;
    if (/^<!ENTITY\s+[^\s%]/.test(markup)) entities.push(markup);
  }
  return { doctypeStart: 0, rootStart: 0, rootEnd: 0, entities };
}

/** The text is decoded already, so what its declaration says of an encoding is blanked out. */
export function withoutEncoding(text: string): string {
  const declaration = /^(<\?xml\s[^>]*?)(encoding\s*=\s*(?:"[^"]*"|'[^']*'))/;
  return text.replace(declaration, (_, start: string, encoding: string) => start + blank(encoding));
}

const blank = (text: string): string => text.replace(/\S/g, ' ');

/** Whether entities may bring elements, so that counting the tags in the text would mislead. */
export function usesEntities(text: string): boolean {
  return text.includes('<!DOCTYPE') && /&(?!(?:lt|gt|amp|quot|apos);|#)[^\s&;]+;/.test(text);
}
