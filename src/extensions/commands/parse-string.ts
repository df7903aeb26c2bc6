/** The string syntax: a command a line, or several with semicolons between them. */
import type { Command, SourcePosition } from '../../interface/index.js';
import { argumentsOf, misused, unknownCommand } from './grammar.js';
import type { Form, Invocation, Parameter } from './grammar.js';

const BETWEEN_COMMANDS = /(?:[\s;]|#[^\r\n]*)*/y;
const SPACE = /[^\S\r\n]*/y;
const WORD = /"([^"\r\n]*)"|[^\s;]+/y;
const LINE = /[^\r\n]*/y;
const COMMAND_END = /[^\S\r\n]*(?:[;\r\n]|$)/y;
const MARKUP =
  /<!--.*?-->|<!\[CDATA\[.*?\]\]>|<[?!][^<>]*>?|<(\/?)(?:"[^"<]*"|'[^'<]*'|[^"'<>])*?(\/?)>/gs;

/** @param isMessage Whether a command's last argument is all the rest, as in BaseX's protocol. */
export function parseStringScript(
  script: string,
  commands: readonly Command[],
  forms: readonly Form[],
  isMessage = false,
): Invocation[] {
  const parser = new ScriptParser(script, commands, forms, isMessage);
  const invocations: Invocation[] = [];
  for (let next = parser.next(); next; next = parser.next()) invocations.push(next);
  return invocations;
}

class ScriptParser {
  #offset = 0;
  #line = 1;
  #lineStart = 0;

  constructor(
    private readonly script: string,
    private readonly commands: readonly Command[],
    private readonly forms: readonly Form[],
    private readonly isMessage: boolean,
  ) {}

  next(): Invocation | undefined {
    this.#take(BETWEEN_COMMANDS);
    if (this.#offset === this.script.length) return undefined;
    const position = this.#position();
    const form = this.#form(position);
    const found = new Map<string, string>();
    for (const parameter of form.parameters) {
      const value = this.#argument(parameter);
      if (value !== undefined) found.set(parameter.name, value);
    }
    const args = argumentsOf(form, found, this.#position());
    this.#take(SPACE);
    const rest = this.#position();
    if (!this.#take(COMMAND_END)) {
      throw misused(form.command, `'${this.#word()}' is not expected here.`, rest);
    }
    return { command: form.command, args, position };
  }

  #form(position: SourcePosition): Form {
    const start = this.#offset;
    const words = [this.#word() ?? '', this.#word() ?? ''];
    const form = this.forms.find(({ keywords }) =>
      keywords.every((keyword, index) => keyword === words[index].toUpperCase()),
    );
    if (!form) throw unknownCommand(words, this.commands, position);
    this.#offset = start;
    form.keywords.forEach(() => this.#word());
    return form;
  }

  #argument({ name, keyword, isRest }: Parameter): string | undefined {
    const start = this.#offset;
    if (keyword !== undefined && this.#word()?.toUpperCase() !== keyword) {
      this.#offset = start;
      return undefined;
    }
    if (!isRest) return this.#word();
    this.#take(SPACE);
    if (this.isMessage) return this.#wholeRest(name === 'query');
    // A query has semicolons of its own, and words such as `delete` after them.
    const text = name === 'query' ? (this.#take(LINE)?.[0] ?? '') : this.#input();
    return text.trim() === '' ? undefined : text.trim();
  }

  #wholeRest(keepsQuotes: boolean): string | undefined {
    const rest = this.script.slice(this.#offset).trim();
    this.#offset = this.script.length;
    return (keepsQuotes ? rest : rest.replace(/^"([^"]*)"$/, '$1')) || undefined;
  }

  /** Up to the end of the line or the next command. Markup goes on until its root is closed. */
  #input(): string {
    const { script } = this;
    const start = this.#offset;
    const quoted = this.#take(/"([^"\r\n]*)"(?=[^\S\r\n]*(?:[;\r\n]|$))/y);
    if (quoted) return quoted[1];
    if (script[start] === '<') this.#offset = endOfRoot(script, start) ?? start;
    const lineStart = this.#offset;
    for (const match of this.#take(LINE)?.[0].matchAll(/(?<!=);\s*([a-z]+(?![^\s;])|$)/gi) ?? []) {
      const word = match[1].toUpperCase();
      if (word !== '' && !this.forms.some(({ keywords }) => keywords[0] === word)) continue;
      this.#offset = lineStart + match.index;
      break;
    }
    return script.slice(start, this.#offset);
  }

  #word(): string | undefined {
    this.#take(SPACE);
    const match = this.#take(WORD);
    return match?.[1] ?? match?.[0];
  }

  #take(pattern: RegExp): RegExpExecArray | undefined {
    pattern.lastIndex = this.#offset;
    const match = pattern.exec(this.script);
    if (match) this.#offset = pattern.lastIndex;
    return match ?? undefined;
  }

  #position(): SourcePosition {
    const passed = this.script.slice(this.#lineStart, this.#offset).split(/\r\n?|\n/);
    const current = passed[passed.length - 1];
    this.#line += passed.length - 1;
    this.#lineStart = this.#offset - current.length;
    return { line: this.#line, column: [...current.slice(0, 10_000)].length + 1 };
  }
}

/** Where the first element ends, if it does. */
function endOfRoot(text: string, start: number): number | undefined {
  let depth = 0;
  MARKUP.lastIndex = start;
  for (let match = MARKUP.exec(text); match; match = MARKUP.exec(text)) {
    const [, closing, empty] = match as (string | undefined)[];
    if (closing === undefined) continue;
    if (closing) depth--;
    else if (!empty) depth++;
    if (depth <= 0) return MARKUP.lastIndex;
  }
  return undefined;
}
