/** Where the lines of an expression start: at its clauses, its cases and its branches. */
import { endsOperand, type Part } from '../syntax/tokens.js';

/** A construct whose later keywords line up with its first. */
interface Construct {
  readonly kind: 'flwor' | 'quantifier' | 'if' | 'switch';
  readonly indent: number;
  /** The line in which it starts. */
  readonly line: number;
  /** Whether its last keyword has come, so that the next one belongs to an outer construct. */
  isDone: boolean;
  /** For a switch, whether `default` has come. */
  isEnding?: boolean;
}

export interface Place {
  /** The indentation that the part gets if it starts a line. */
  readonly indent: number;
  /** Whether it starts one wherever the expression has several. */
  readonly breaks: boolean;
}

const BINDS = /^(\$|(tumbling|sliding|member|key|value|score)$)/;
const CLAUSES = /^(where|while|group|order|stable|count|modify|return)$/;
const RESUMES = /^(catch|finally|into|with|before|after)$/;

export function startsFlwor(parts: readonly Part[], index: number): boolean {
  const { kind, text } = parts[index];
  const isKeyword = kind === 'name' && ['for', 'let', 'copy'].includes(text);
  return isKeyword && BINDS.test(parts[index + 1]?.text ?? '');
}

/** Follows the parts between one pair of brackets. */
export class Clauses {
  readonly #open: Construct[] = [];
  #startsItem = true;
  /** A keyword or `:=` has just come, and this is the indentation of its line. */
  #operandOf?: number;

  constructor(
    readonly parts: readonly Part[],
    readonly indent: number,
  ) {}

  /** Whether the comma that was placed last separates items, rather than bindings or sort keys. */
  get startsItem(): boolean {
    return this.#startsItem;
  }

  /** For the part at `index`, or a comment before it, when the text has come to `line`. */
  place(index: number, line: number): Place {
    if (index === this.parts.length) return { indent: this.indent, breaks: false };
    const keyword = this.#keywordAt(index);
    const owner = this.#ownerOf(keyword);
    if (owner?.kind === 'switch') {
      const isCase = keyword !== 'return';
      return { indent: owner.indent + (isCase ? 1 : 2), breaks: isCase };
    }
    if (owner) {
      const breaks = owner.kind === 'flwor' || (keyword === 'else' && line > owner.line);
      return { indent: owner.indent, breaks };
    }
    if (this.#startsItem || RESUMES.test(keyword)) return { indent: this.indent, breaks: false };
    const indent = (this.#operandOf ?? this.#open.at(-1)?.indent ?? this.indent) + 1;
    return { indent, breaks: startsFlwor(this.parts, index) };
  }

  /** Takes note of a part, which now starts in that line, of that indentation. */
  passed(index: number, line: number, lineIndent: number): void {
    const { parts } = this;
    const { text } = parts[index];
    const keyword = this.#keywordAt(index);
    const owner = this.#ownerOf(keyword);
    const next = parts[index + 1]?.text ?? '';
    const begin = (kind: Construct['kind']): void =>
      void this.#open.push({ kind, line, indent: lineIndent, isDone: false });
    if (owner) {
      this.#open.length = this.#open.indexOf(owner) + 1;
      owner.isEnding ||= keyword === 'default';
      const isLast = keyword === 'return' || keyword === 'else' || keyword === 'satisfies';
      owner.isDone = isLast && (owner.kind !== 'switch' || owner.isEnding);
    } else if (startsFlwor(parts, index)) begin('flwor');
    else if (/^(some|every)$/.test(text) && next.startsWith('$')) begin('quantifier');
    else if (/^(type)?switch$/.test(text) && next === '(') begin('switch');
    else if (text === 'if' && parts[index + 2]?.text === 'then') begin('if');
    else if (text === ';') this.#open.length = 0;
    else if (text === ',') this.#open.length = this.#open.findLastIndex(takesCommas) + 1;
    this.#startsItem = (text === ',' || text === ';') && this.#open.length === 0;
    const leadsOperand = text === ':=' || text === ':' || /^(return|then|else|in)$/.test(keyword);
    this.#operandOf = leadsOperand ? lineIndent : undefined;
  }

  #keywordAt(index: number): string {
    const { parts } = this;
    const { kind, text } = parts[index];
    const previous = parts[index - 1]?.text;
    if (kind !== 'name' || (text === 'order' && previous === 'stable')) return '';
    return endsOperand(parts, index - 1) ? text : '';
  }

  #ownerOf(keyword: string): Construct | undefined {
    const takes = ({ kind, isDone }: Construct): boolean => {
      if (isDone) return false;
      if (kind === 'flwor') return CLAUSES.test(keyword) || keyword === 'for' || keyword === 'let';
      if (kind === 'switch') return /^(case|default|return)$/.test(keyword);
      return kind === 'if' ? keyword === 'then' || keyword === 'else' : keyword === 'satisfies';
    };
    return this.#open.findLast(takes);
  }
}

function takesCommas({ kind, isDone }: Construct): boolean {
  return !isDone && (kind === 'flwor' || kind === 'quantifier');
}
