/**
 * Small values that survive a reload, in `localStorage`. It is synchronous, so the last keystroke
 * before a reload is kept. Without a name, or where storage is denied, nothing is kept.
 */
export class Shelf {
  readonly #prefix: string;
  readonly #storage?: Storage;

  constructor(name?: string) {
    this.#prefix = `xylite:${encodeURIComponent(name ?? '')}:`;
    try {
      this.#storage = name === undefined ? undefined : localStorage;
    } catch {
      this.#storage = undefined;
    }
  }

  read<Value>(key: string): Value | undefined {
    try {
      return JSON.parse(this.#storage?.getItem(this.#prefix + key) ?? 'null') ?? undefined;
    } catch {
      return undefined;
    }
  }

  readAll<Value>(keyStart: string): Value[] {
    return Object.keys(this.#storage ?? {})
      .filter((key) => key.startsWith(this.#prefix + keyStart))
      .flatMap((key) => this.read<Value>(key.slice(this.#prefix.length)) ?? []);
  }

  /** Tells whether there was room. */
  write(key: string, value: unknown): boolean {
    try {
      this.#storage?.setItem(this.#prefix + key, JSON.stringify(value));
      return true;
    } catch {
      return false;
    }
  }

  remove(key: string): void {
    this.#storage?.removeItem(this.#prefix + key);
  }
}
