import { tick } from '../../errors/watchdog.js';

const CHUNK_LENGTH = 1 << 15;
const MAX_INDENT_LEVEL = 100;

/** Gathers serialized text, and hands it on in chunks. */
export class Output {
  /** The text not yet handed on. Hot loops append to it themselves, and then call `settle`. */
  text = '';
  readonly #deliver: (chunk: string) => void;

  constructor(deliver: (chunk: string) => void) {
    this.#deliver = deliver;
  }

  write(text: string): void {
    this.text += text;
    this.settle();
  }

  settle(): void {
    if (this.text.length >= CHUNK_LENGTH) this.flush();
  }

  flush(): void {
    const { text } = this;
    if (text === '') return;
    this.text = '';
    // Reading a character flattens the string, which frees its many parts while they are young.
    // The compiler would drop a read that had no use.
    tick((text.length >> 3) + (text.charCodeAt(0) & 1));
    this.#deliver(text);
  }
}

/** All that `job` writes, as one string. */
export function collect(job: (output: Output) => void): string {
  let text = '';
  const output = new Output((chunk) => (text += chunk));
  job(output);
  return text + output.text;
}

/** A line end and indentation. Deep levels go no further, which keeps the output linear in size. */
export function indentAt(depth: number, indentation: string): string {
  return `\n${indentation.repeat(Math.min(depth, MAX_INDENT_LEVEL))}`;
}
