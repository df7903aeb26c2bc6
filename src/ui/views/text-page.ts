/** Shows a page of text from the worker as plain elements, so that a result needs no editor. */
import { css } from 'lit';
import type { TextPage, TextRange } from '../../index.js';

/** The browser lays out only the blocks near the screen, and still finds text in all. */
const BLOCK_LINES = 50;
/** So many are filled in one task, which keeps it short. */
const BLOCKS_AT_ONCE = 4;
const MAX_HANG = 16;
const MARKS = ['selected', 'hit'] as const;

export const pageStyles = css`
  .page {
    position: relative;
    flex: 1 1 auto;
    padding: 8px 0;
    overflow: auto;
    font: 12.5px/1.55 var(--_mono);
    font-variant-ligatures: none;
    tab-size: 4;
    white-space: break-spaces;
    overflow-wrap: anywhere;
  }
  .block {
    content-visibility: auto;
    contain-intrinsic-height: auto calc(var(--lines) * 1.55em);
  }
  .block:empty {
    height: calc(var(--lines) * 1.55em);
  }
  .line {
    position: relative;
    padding: 0 10px 0 calc(var(--gutter) + 10px + var(--hang));
    text-indent: calc(-1 * var(--hang));
  }
  .line[data-item]::before {
    content: attr(data-item) / '';
    position: absolute;
    left: 0;
    width: calc(var(--gutter) - 8px);
    color: var(--_muted);
    font-size: 11px;
    line-height: 20px;
    text-align: right;
    text-indent: 0;
    white-space: pre;
  }
  .tag {
    color: var(--_tag);
  }
  .attribute {
    color: var(--_attribute);
  }
  .string {
    color: var(--_string);
  }
  .number {
    color: var(--_number);
  }
  .comment {
    color: var(--_comment);
  }
  mark {
    border-radius: 3px;
    background: color-mix(in srgb, var(--_hit) 42%, transparent);
    color: inherit;
  }
  .hit {
    background: var(--_hit-soft);
  }
  .selected {
    background: var(--_selection-soft);
  }
`;

interface Token extends TextRange {
  readonly type: string;
}

interface Line extends TextRange {
  /** The number of the item that starts in it. */
  readonly item?: string;
  /** Absent until its block is filled. */
  element?: HTMLElement;
  selected?: boolean;
  hit?: boolean;
}

interface Block {
  readonly element: HTMLElement;
  readonly lines: readonly Line[];
}

export class PageText {
  readonly #holder: HTMLElement;
  /** Where in the text a click on each element points. */
  readonly #positions = new WeakMap<EventTarget, number>();
  #text = '';
  #tokens: Token[] = [];
  #lines: Line[] = [];
  #blocks: Block[] = [];
  #nextFilling?: ReturnType<typeof setTimeout>;
  /** Equal for pages that differ only in their hits and selection. */
  #content = '';

  constructor(holder: HTMLElement) {
    this.#holder = holder;
  }

  /** In a result every item is a hit, so marking them would say nothing. */
  show(page: TextPage, { marksHits }: { marksHits: boolean }): void {
    const content = JSON.stringify([page.text, page.tokens, page.starts, page.items > 1]);
    if (content !== this.#content) this.#draw(page);
    this.#content = content;
    this.#markLines(
      'selected',
      page.nodes.filter(({ selected }) => selected === 'self'),
    );
    this.#markLines(
      'hit',
      page.nodes.filter(({ hit }) => marksHits && hit === 'self'),
    );
  }

  positionOf({ target }: Event): number | undefined {
    return target ? this.#positions.get(target) : undefined;
  }

  /** `scrollIntoView` would move the surrounding page too. */
  scrollTo(position: number): void {
    if (position === 0) return void (this.#holder.scrollTop = 0);
    const index = this.#lines.findIndex(({ to }) => position <= to);
    if (index < 0) return;
    const at = Math.floor(index / BLOCK_LINES);
    // Estimated heights just above the line would move it once they became real.
    for (const block of this.#blocks.slice(Math.max(0, at - 1), at + 1)) {
      this.#fill(block);
      block.element.style.setProperty('content-visibility', 'visible');
    }
    const top = this.#lines[index].element?.getBoundingClientRect().top ?? 0;
    this.#holder.scrollTop += top - this.#holder.getBoundingClientRect().top;
  }

  #draw(page: TextPage): void {
    const isNumbered = page.items > 1;
    const digits = Math.max(3, String(page.lastItem + 1).length);
    this.#holder.style.setProperty('--gutter', isNumbered ? `calc(${digits}ch + 14px)` : '0px');
    this.#text = page.text;
    this.#tokens = tokensOf(page);
    this.#lines = linesOf(page, isNumbered);
    this.#blocks = [];
    for (let first = 0; first < this.#lines.length; first += BLOCK_LINES) {
      const lines = this.#lines.slice(first, first + BLOCK_LINES);
      const element = create('div', 'block');
      element.style.setProperty('--lines', String(lines.length));
      this.#blocks.push({ element, lines });
    }
    this.#holder.replaceChildren(...this.#blocks.map(({ element }) => element));
    this.#fillFrom(0);
  }

  #fillFrom(first: number): void {
    const end = first + BLOCKS_AT_ONCE;
    for (const block of this.#blocks.slice(first, end)) this.#fill(block);
    clearTimeout(this.#nextFilling);
    if (end < this.#blocks.length) this.#nextFilling = setTimeout(() => this.#fillFrom(end));
  }

  #fill({ element: block, lines }: Block): void {
    if (block.hasChildNodes()) return;
    const tokens = this.#tokens;
    let next = tokens.findIndex(({ to }) => to > lines[0].from);
    for (const line of lines) {
      const { from, to } = line;
      const element = (line.element = lineFor(this.#text.slice(from, to)));
      this.#positions.set(element, Math.max(from, to - 1));
      if (line.item) element.dataset.item = line.item;
      for (const mark of MARKS) element.classList.toggle(mark, line[mark] ?? false);
      for (let at = from; at < to;) {
        while (tokens[next].to <= at) next++;
        const { type, to: tokenEnd } = tokens[next];
        const piece = create(type === 'match' ? 'mark' : 'span', type);
        piece.textContent = this.#text.slice(at, Math.min(tokenEnd, to));
        this.#positions.set(piece, at);
        element.append(piece);
        at = tokenEnd;
      }
      block.append(element);
    }
  }

  /** Marks the lines that one of the ranges, which ascend by their starts, reaches into. */
  #markLines(mark: (typeof MARKS)[number], ranges: readonly TextRange[]): void {
    let next = 0;
    for (const line of this.#lines) {
      while (next < ranges.length && ranges[next].to <= line.from) next++;
      line[mark] = next < ranges.length && ranges[next].from <= line.to;
      line.element?.classList.toggle(mark, line[mark]);
    }
  }
}

function linesOf({ text, starts }: TextPage, isNumbered: boolean): Line[] {
  const numbers = new Map(isNumbered ? starts.map(({ at, item }) => [at, String(item + 1)]) : []);
  let end = -1;
  return text.split('\n').map(({ length }) => {
    const from = end + 1;
    end = from + length;
    return { from, to: end, item: numbers.get(from) };
  });
}

function create(tag: string, className: string): HTMLElement {
  return Object.assign(document.createElement(tag), { className });
}

function lineFor(text: string): HTMLElement {
  const line = create('div', 'line');
  // A line that wraps goes on below its own start, so that the nesting stays plain.
  line.style.setProperty('--hang', `${Math.min(text.search(/[^ ]|$/), MAX_HANG) + 2}ch`);
  if (text === '') line.append(document.createElement('br'));
  return line;
}

/** The whole text in order, with what lies between the worker's tokens as plain ones. */
function tokensOf({ text, tokens }: TextPage): Token[] {
  const typed: Token[] = [];
  for (const [type, bounds] of Object.entries(tokens)) {
    for (let index = 0; index < bounds.length; index += 2) {
      typed.push({ type, from: bounds[index], to: bounds[index + 1] });
    }
  }
  typed.sort((left, right) => left.from - right.from);
  const plainUpTo = (to: number, index: number): Token => {
    return { type: 'plain', from: typed[index - 1]?.to ?? 0, to };
  };
  const all = typed.flatMap((token, index) => [plainUpTo(token.from, index), token]);
  return [...all, plainUpTo(text.length, typed.length)];
}
