import { indentAt, type Output } from '../common/output.js';
import { escapeJson } from './json-strings.js';

export interface JsonLayout {
  /** One level, or `undefined` for no whitespace at all. */
  readonly indentation?: string;
  /** Whether the members of an outermost array are written a line each, without the brackets. */
  readonly lines?: boolean;
  /** Turns a string into what stands between its quotes. */
  readonly escape?: (text: string) => string;
}

/** Puts commas, brackets and indentation around JSON values. */
export class JsonWriter {
  readonly indents: boolean;
  /** Whether a number is written with the digits that it has, and not as a double. */
  readonly keepsDigits: boolean = false;
  readonly #output: Output;
  readonly #layout: JsonLayout;
  /** The closing bracket of each open container; empty for the array of JSON Lines. */
  readonly #closers: string[] = [];
  #isFirst = true;
  #afterKey = false;

  constructor(output: Output, layout: JsonLayout) {
    this.#output = output;
    this.#layout = layout;
    this.indents = layout.indentation !== undefined && !layout.lines;
  }

  quoted(text: string): string {
    return `"${(this.#layout.escape ?? escapeJson)(text)}"`;
  }

  newLine(depth: number): string {
    return this.indents ? indentAt(depth, this.#layout.indentation ?? '') : '';
  }

  raw(text: string): void {
    this.#output.write(text);
  }

  /** `json` is the key with its quotes. */
  key(json: string, colon = ':'): void {
    this.#startMember();
    this.raw(json + colon);
    this.#afterKey = true;
  }

  value(json: string): void {
    this.#startMember();
    this.raw(json);
    this.#endValue();
  }

  open(bracket: '{' | '['): void {
    if (this.#layout.lines && bracket === '[' && this.#closers.length === 0) {
      this.#closers.push('');
      return;
    }
    this.#startMember();
    this.raw(bracket);
    this.#closers.push(bracket === '{' ? '}' : ']');
    this.#isFirst = true;
  }

  close(): void {
    const closer = this.#closers.pop() as string;
    if (closer === '') return;
    this.raw(this.newLine(this.#closers.length) + closer);
    this.#endValue();
  }

  #startMember(): void {
    if (!this.#afterKey && this.#closers.at(-1)) {
      if (!this.#isFirst) this.raw(',');
      if (this.indents) this.raw(this.newLine(this.#closers.length));
    }
    this.#afterKey = false;
  }

  #endValue(): void {
    this.#isFirst = false;
    if (this.#layout.lines && !this.#closers.at(-1)) this.raw('\n');
  }
}
