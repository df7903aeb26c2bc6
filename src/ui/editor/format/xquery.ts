/**
 * Lays a query out. It keeps the author's line breaks, adds those that clauses, declarations and
 * long lines call for, and changes nothing but whitespace between tokens.
 */
import { parseParts, type Group, type Markup, type Part } from '../syntax/tokens.js';
import { Clauses, startsFlwor } from './clauses.js';
import { spaceBefore } from './spacing.js';

export interface Layout {
  readonly text: string;
  /**
   * The same text with a comment wherever whitespace has changed. The comment is an error in every
   * place where whitespace counts, so if this text parses, the layout has kept the query's meaning.
   */
  readonly proof: string;
}

const WIDTH = 80;
const INDENT = '  ';
const PROBE = '(: ]]> --> ?> #) ]`` } & < :)';

export function layOutXQuery(source: string): Layout {
  const printer = new Printer(source);
  printer.query();
  return printer;
}

class Printer implements Layout {
  text = '';
  proof = '';
  /** How much of the source has been written. */
  #offset = 0;
  #line = 0;
  #column = 0;
  #lineIndent = 0;
  readonly #keepsBoundarySpace: boolean;
  readonly #needsLines = new Map<Part, boolean>();

  constructor(readonly source: string) {
    this.#keepsBoundarySpace = /boundary-space[^;]*preserve|xml:space/.test(source);
  }

  query(): void {
    const parts = parseParts(this.source);
    if (parts.length === 0) return;
    this.#gap(parts[0].from, '');
    this.#parts(parts, 0, false);
    this.#gap(this.source.length, '\n');
  }

  /** The first part's place has been made. */
  #parts(parts: readonly Part[], indent: number, breaksItems: boolean): void {
    const code = parts.filter(({ kind }) => kind !== 'comment');
    const clauses = new Clauses(code, indent);
    let index = 0;
    parts.forEach((part, position) => {
      const isComment = part.kind === 'comment';
      const place = clauses.place(index, this.#line);
      const previous = code[index - 1]?.text;
      const wantsLine =
        place.breaks ||
        previous === ';' ||
        (breaksItems && previous === ',' && clauses.startsItem) ||
        (/^(then|else)$/.test(part.text) && this.#overflows(code, index));
      if (position > 0) {
        const hasLine = this.#hasBreak(part.from) && part.text !== ';';
        const endsBlock = previous === ';' && code[index - 2]?.text === '{' && !isComment;
        const isAfterCode = parts[position - 1].kind !== 'comment';
        if (hasLine || (wantsLine && !isComment)) {
          this.#newLine(part.from, place.indent, { blank: endsBlock && isAfterCode });
        } else this.#gap(part.from, spaceBefore(parts, position));
      }
      const [line, lineIndent] = [this.#line, this.#lineIndent];
      this.#part(part, code[0]?.text === 'declare' && code[index + 1]?.text === ';');
      if (!isComment) clauses.passed(index++, line, lineIndent);
    });
  }

  #part(part: Part, endsDeclaration = false): void {
    if (part.kind === 'group') this.#group(part, endsDeclaration && part.text === '{');
    else if (part.kind === 'markup') this.#element(part);
    else this.#copyTo(part.to);
  }

  #group(group: Group, isBody: boolean): void {
    const { parts, text, from, to } = group;
    if (!group.isClosed || parts.length === 0) return this.#copyTo(to);
    const indent = this.#lineIndent;
    const canBreak =
      text === '{' || parts.some((part) => part.text === ',' || part.text === 'then');
    const isTooLong = this.#isTooLong(group) && canBreak && !endsInBlock(group);
    const isBroken = isBody || isTooLong || this.#needsOwnLines(group);
    // `( #a)` must not become a pragma.
    const padding = text === '{' || parts[0].text === '#' ? ' ' : '';
    this.#copyTo(from + 1);
    if (isBroken) this.#newLine(parts[0].from, indent + 1);
    else this.#gap(parts[0].from, padding);
    this.#parts(parts, indent + Number(isBroken), isTooLong && !this.#hasOwnBreaks(group));
    if (isBroken) this.#newLine(to - 1, indent);
    else this.#gap(to - 1, padding);
    this.#copyTo(to);
  }

  /** Whitespace that stands alone between tags and braces is no content, and any other is. */
  #element(element: Markup): void {
    const { parts, content, hasText, to } = element;
    if (hasText || parts.length === 0 || this.#keepsBoundarySpace) return this.#copyTo(to);
    const indent = this.#lineIndent;
    const isWrapper = parts.length === 1 && parts[0].kind === 'group';
    const isBroken =
      this.#hasOwnBreaks(element) ||
      (!isWrapper && (this.#isTooLong(element) || parts.some((part) => this.#hasLines(part))));
    this.#copyTo(content.from);
    for (const part of parts) {
      if (isBroken) this.#newLine(part.from, indent + 1, { inContent: true });
      else this.#copyTo(part.from);
      this.#part(part);
    }
    if (isBroken) this.#newLine(content.to, indent, { inContent: true });
    this.#copyTo(to);
  }

  #needsOwnLines(group: Group): boolean {
    const { parts } = group;
    const isClause = (_: Part, index: number): boolean =>
      startsFlwor(parts, index) ||
      (parts[index].text === 'default' && parts[index + 1]?.kind === 'name');
    return parts.some(isClause) || this.#hasOwnBreaks(group);
  }

  #hasLines(part: Part): boolean {
    if (part.kind !== 'group' && part.kind !== 'markup') return false;
    const needsLines =
      this.#needsLines.get(part) ??
      ((part.kind === 'group' ? this.#needsOwnLines(part) : this.#hasOwnBreaks(part)) ||
        part.parts.some((inner) => this.#hasLines(inner)));
    this.#needsLines.set(part, needsLines);
    return needsLines;
  }

  /** Whether the author has started a line directly inside the brackets or tags. */
  #hasOwnBreaks(part: Group | Markup): boolean {
    const end = part.kind === 'group' ? part.to - 1 : part.content.to;
    return this.#hasBreak(end) || part.parts.some(({ from }) => this.#hasBreak(from));
  }

  #hasBreak(before: number): boolean {
    return this.#spaceBefore(before).includes('\n');
  }

  #spaceBefore(offset: number): string {
    let start = offset;
    while (start > 0 && ' \t\r\n'.includes(this.source[start - 1])) start--;
    return this.source.slice(start, offset);
  }

  #isTooLong(part: Part): boolean {
    return this.#column + this.#widthOf(part) > WIDTH && !this.#hasLines(part);
  }

  /** On one line, whatever spaces the source has. */
  #widthOf(part: Part): number {
    if (part.kind !== 'group') return part.to - part.from;
    const { parts } = part;
    const widths = parts.map(
      (inner, index) => this.#widthOf(inner) + (index > 0 ? spaceBefore(parts, index).length : 0),
    );
    return widths.reduce((sum, width) => sum + width, part.text === '{' ? 4 : 2);
  }

  /** Whether the branch that starts with the `then` or `else` at `index` is too long for the line. */
  #overflows(code: readonly Part[], index: number): boolean {
    let column = this.#column;
    for (let at = index; at < code.length && column <= WIDTH; at++) {
      const part = code[at];
      const ends =
        at > index && (/^([,;]|else|return)$/.test(part.text) || this.#hasBreak(part.from));
      if (ends || this.#hasLines(part) || startsFlwor(code, at)) return false;
      column += this.#widthOf(part) + (at > 0 ? spaceBefore(code, at).length : 0);
    }
    return column > WIDTH;
  }

  #newLine(before: number, indent: number, { blank = false, inContent = false } = {}): void {
    const hasBlank = blank || /\n[^]*\n/.test(this.#spaceBefore(before));
    this.#gap(before, (hasBlank ? '\n\n' : '\n') + INDENT.repeat(indent), inContent);
    this.#lineIndent = indent;
  }

  /** Writes `space` in the place of the whitespace up to `end`. */
  #gap(end: number, space: string, inContent = false): void {
    const isChanged = this.source.slice(this.#offset, end) !== space;
    this.#write(space);
    if (isChanged) this.proof += inContent ? `{${PROBE}}` : PROBE;
    this.#offset = end;
  }

  #copyTo(end: number): void {
    this.#write(this.source.slice(this.#offset, end));
    this.#offset = end;
  }

  #write(text: string): void {
    this.text += text;
    this.proof += text;
    const lineStart = text.lastIndexOf('\n') + 1;
    if (lineStart > 0) this.#line++;
    this.#column = (lineStart > 0 ? 0 : this.#column) + text.length - lineStart;
  }
}

/** In `for-each($all, function($one) { … })`, the braces take the lines. */
function endsInBlock({ text, parts }: Group): boolean {
  return text === '(' && parts.at(-1)?.text === '{';
}
