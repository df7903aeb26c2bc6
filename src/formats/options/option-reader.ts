import { didYouMean } from '../../errors/suggest.js';
import { XyliteError } from '../../errors/xylite-error.js';
import type { FileLayout } from '../common/file-layout.js';
import type { ParserOptions } from './load-options.js';
import { parseFlag, parseOptionString } from './option-string.js';

export function optionEntries(
  options: ParserOptions | FileLayout['options'] = '',
): Map<string, string> {
  if (typeof options === 'string') return parseOptionString(options);
  const given = Object.entries<unknown>(options).filter(([, value]) => value !== undefined);
  return new Map(given.map(([name, value]) => [name, String(value)]));
}

/** Reads one parser's options, wherever they come from. Each getter gives `undefined` if absent. */
export class OptionReader {
  readonly #values: ReadonlyMap<string, string>;
  readonly #errorCode: string;
  readonly #known: string[] = [];

  constructor(values: ReadonlyMap<string, string>, errorCode: string) {
    this.#values = values;
    this.#errorCode = errorCode;
  }

  text(name: string): string | undefined {
    this.#known.push(name);
    return this.#values.get(name);
  }

  flag(name: string): boolean | undefined {
    const text = this.text(name);
    return text === undefined ? undefined : (parseFlag(text) ?? this.reject(name, 'true or false'));
  }

  count(name: string): number | undefined {
    const text = this.text(name);
    if (text === undefined) return undefined;
    return /^\d+$/.test(text) ? Number(text) : this.reject(name, 'a whole number');
  }

  choice<Choice extends string>(name: string, choices: readonly Choice[]): Choice | undefined {
    const text = this.text(name)?.trim();
    if (text === undefined) return undefined;
    return choices.find((each) => each === text) ?? this.reject(name, choices.join(' or '));
  }

  reject(name: string, expected: string): never {
    const message = `The option ${name} cannot be '${this.#values.get(name)}'. Use ${expected}.`;
    throw new XyliteError(this.#errorCode, message);
  }

  /** Refuses the options that nothing has asked for. */
  rejectOthers(format: string): void {
    for (const name of this.#values.keys()) {
      if (this.#known.includes(name)) continue;
      const advice = didYouMean(name, this.#known) || ` It has: ${this.#known.join(', ')}.`;
      throw new XyliteError(this.#errorCode, `${format} has no option '${name}'.${advice}`);
    }
  }
}
