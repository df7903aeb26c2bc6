/** Starts a WebAssembly library that `scripts/lib/wasm/plugin.js` has inlined, and stops it. */
import { tickForSlowStep, XyliteError, type Journal } from '../../interface/index.js';

/** How many turns of its loops a library takes between looks at the watchdogs: about 1 ms. */
const TURNS_BETWEEN_CHECKPOINTS = 200_000;

export interface WasmSource {
  /** The binary, gzipped and in base64. */
  readonly packed: string;
  /** Runs the package's own script afresh, and gives what it exports. */
  readonly loadGlue?: () => unknown;
}

export type Instantiate = (imports: WebAssembly.Imports) => WebAssembly.Instance;

export interface WasmOptions<Instance> {
  /** For messages. */
  readonly extension: string;
  /** `() => import('virtual:wasm/NAME')` */
  readonly load: () => Promise<object>;
  /** Runs again after an instance has been stopped, since its memory is then in no known state. */
  start(instantiate: Instantiate, source: WasmSource): Instance | Promise<Instance>;
}

interface Compiled {
  readonly module: WebAssembly.Module;
  readonly source: WasmSource;
}

export class WasmLibrary<Instance> {
  readonly #options: WasmOptions<Instance>;
  #compiling: Promise<void> | undefined;
  #compiled: Compiled | XyliteError | undefined;
  #starting: Promise<void> | undefined;
  #instance: Instance | undefined;

  constructor(options: WasmOptions<Instance>) {
    this.#options = options;
  }

  /** After this, a library whose `start` is synchronous never waits. `use` reports a failure. */
  compile(): Promise<void> {
    return (this.#compiling ??= this.#compile().then(
      (compiled) => void (this.#compiled = compiled),
      (cause: unknown) => void (this.#compiled = refusal(this.#options.extension, cause)),
    ));
  }

  /**
   * Runs work that calls the library. If that has yet to start, the query waits through its
   * journal. The instance is another one after a timeout, a cancellation or a crash inside it.
   */
  use<T>(journal: Journal, work: (instance: Instance) => T): T {
    const instance = this.#started(journal);
    try {
      return work(instance);
    } catch (error) {
      if (error instanceof XyliteError || !(error instanceof Error)) throw error;
      // A full stack is a `RangeError`, and in Firefox an `InternalError`.
      if (/^(Runtime|Range|Internal)Error$/.test(error.name)) this.discard();
      throw error;
    }
  }

  /** Gives up the instance, and with it its memory, which never shrinks otherwise. */
  discard(): void {
    this.#instance = undefined;
  }

  #started(journal: Journal): Instance {
    while (this.#instance === undefined) {
      const wait = this.#compiled ? this.#start(this.#compiled) : this.compile();
      if (!wait) continue;
      if (!journal.isReplayed) throw refusal(this.#options.extension, 'it is still starting');
      journal.recall(`wasm ${this.#options.extension}`, () => wait);
    }
    return this.#instance;
  }

  async #compile(): Promise<Compiled> {
    const source = (await this.#options.load()) as WasmSource;
    return { source, module: await WebAssembly.compile(await unpack(source.packed)) };
  }

  #start(compiled: Compiled | XyliteError): Promise<void> | undefined {
    if (compiled instanceof XyliteError) throw new XyliteError(compiled.code, compiled.message);
    if (this.#starting) return this.#starting;
    const xylite = { checkpoint: this.#checkpoint };
    const started = this.#options.start(
      (imports) => new WebAssembly.Instance(compiled.module, { ...imports, xylite }),
      compiled.source,
    );
    if (!(started instanceof Promise)) return void (this.#instance = started);
    return (this.#starting = started
      .then((instance) => void (this.#instance = instance))
      .finally(() => (this.#starting = undefined)));
  }

  readonly #checkpoint = (): number => {
    try {
      tickForSlowStep();
    } catch (stop) {
      this.discard();
      throw stop;
    }
    return TURNS_BETWEEN_CHECKPOINTS;
  };
}

async function unpack(packed: string): Promise<ArrayBuffer> {
  const text = atob(packed);
  const bytes = new Uint8Array(text.length);
  for (let index = 0; index < text.length; index++) bytes[index] = text.charCodeAt(index);
  const stream = new Response(bytes).body!.pipeThrough(new DecompressionStream('gzip'));
  return new Response(stream).arrayBuffer();
}

function refusal(extension: string, cause: unknown): XyliteError {
  return new XyliteError(
    'xylite:extension',
    `The WebAssembly of the extension ${extension} cannot run (${String(cause)}). Under a ` +
      "Content Security Policy, script-src needs 'wasm-unsafe-eval'.",
  );
}
