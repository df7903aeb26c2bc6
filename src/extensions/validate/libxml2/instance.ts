/**
 * Drives the binary of the package `libxml2-wasm`. Its own script starts at import, cannot start
 * twice and emulates a file system, so only the binary is used, and it gets no files at all.
 */
import type { Instantiate } from '../../common/wasm-library.js';

export type Pointer = number;
type Native = (...args: number[]) => number;

type FunctionName =
  | 'malloc'
  | 'free'
  | '__wasm_call_ctors'
  | '_emscripten_stack_restore'
  | `xml${'InitParser' | 'RegisterInputCallbacks' | 'NewParserCtxt' | 'FreeParserCtxt'}`
  | `xml${'CtxtSetErrorHandler' | 'CtxtReadMemory' | 'FreeDoc'}`
  | `xml${SchemaLanguage}${'NewDocParserCtxt' | 'SetParserStructuredErrors' | 'Parse'}`
  | `xml${SchemaLanguage}${'FreeParserCtxt' | 'Free' | 'NewValidCtxt' | 'FreeValidCtxt'}`
  | `xml${SchemaLanguage}${'SetValidStructuredErrors' | 'ValidateDoc'}`;

/** As it stands in the names of libxml2's functions. */
export type SchemaLanguage = 'Schema' | 'RelaxNG';

interface Exports extends Readonly<Record<FunctionName, Native>> {
  readonly memory: WebAssembly.Memory;
  readonly __indirect_function_table: WebAssembly.Table;
}

/** The binary's own is 64 kB and unguarded. This one outlasts the engine's, which is checked. */
const STACK_SIZE = 8 * 2 ** 20;
const PAGE_SIZE = 2 ** 16;
const NO_SUCH_FILE = 44;
const BAD_FILE = 8;
const [I32, FUNCTION_TYPE] = [0x7f, 0x60];

export class Instance {
  readonly native: Exports;
  #words = new Uint32Array(0);

  constructor(instantiate: Instantiate) {
    const imports = systemCalls((size) => this.#grow(size));
    const { exports } = instantiate({ env: imports, wasi_snapshot_preview1: imports });
    const native = (this.native = exports as unknown as Exports);
    native.__wasm_call_ctors();
    native._emscripten_stack_restore((native.malloc(STACK_SIZE) + STACK_SIZE) & ~15);
    native.xmlInitParser();
  }

  get memorySize(): number {
    return this.native.memory.buffer.byteLength;
  }

  /** A field of a struct: a pointer, or a number that is not negative. */
  word(struct: Pointer, offset: number): number {
    // Growing the memory empties the views on it.
    if (this.#words.length === 0) this.#words = new Uint32Array(this.native.memory.buffer);
    return this.#words[(struct + offset) >>> 2];
  }

  bytesFrom(pointer: Pointer): Uint8Array {
    return new Uint8Array(this.native.memory.buffer, pointer);
  }

  stringAt(pointer: Pointer): string {
    if (pointer === 0) return '';
    const bytes = this.bytesFrom(pointer);
    return new TextDecoder().decode(bytes.subarray(0, bytes.indexOf(0)));
  }

  /** The caller frees it. */
  newString(text: string): { pointer: Pointer; length: number } {
    const bytes = new TextEncoder().encode(text);
    const pointer = this.native.malloc(bytes.length + 1);
    if (pointer === 0) throw new RangeError('libxml2 is out of memory');
    const target = this.bytesFrom(pointer);
    target.set(bytes);
    target[bytes.length] = 0;
    return { pointer, length: bytes.length };
  }

  /** Makes a C function of one whose declared parameters, and whose result if any, are integers. */
  newCallback(callback: (...args: number[]) => number | void, hasResult = true): Pointer {
    const list = (items: number[]): number[] => [items.length, ...items];
    const integers = (count: number): number[] => list(Array<number>(count).fill(I32));
    const type = [FUNCTION_TYPE, ...integers(callback.length), ...integers(Number(hasResult))];
    const name = list(['f'.charCodeAt(0)]);
    // A table takes only WebAssembly's functions, so a tiny module imports it and exports it again.
    const binary = [
      [0, 0x61, 0x73, 0x6d, 1, 0, 0, 0],
      [1, ...list([1, ...type])],
      [2, ...list([1, ...name, ...name, 0, 0])],
      [7, ...list([1, ...name, 0, 0])],
    ];
    const module = new WebAssembly.Module(Uint8Array.from(binary.flat()));
    const table = this.native.__indirect_function_table;
    const pointer = table.grow(1);
    table.set(pointer, new WebAssembly.Instance(module, { f: { f: callback } }).exports.f);
    return pointer;
  }

  /** By half as much again if it can, since each growth is slow. */
  #grow(size: number): boolean {
    const present = this.memorySize;
    return [Math.max(size, present * 1.5), size].some((wanted) => {
      try {
        this.native.memory.grow(Math.ceil((wanted - present) / PAGE_SIZE));
        return true;
      } catch {
        return false;
      }
    });
  }
}

function systemCalls(grow: (size: number) => boolean): WebAssembly.ModuleImports {
  const crash = (): never => {
    throw new WebAssembly.RuntimeError('libxml2 has aborted');
  };
  return {
    emscripten_resize_heap: (size: number) => grow(size >>> 0),
    emscripten_date_now: () => Date.now(),
    exit: crash,
    proc_exit: crash,
    _abort_js: crash,
    __syscall_openat: () => -NO_SUCH_FILE,
    __syscall_dup: () => -BAD_FILE,
    fd_read: () => BAD_FILE,
    fd_write: () => BAD_FILE,
    fd_seek: () => BAD_FILE,
    fd_close: () => BAD_FILE,
    _setitimer_js: () => 0,
    _emscripten_runtime_keepalive_clear: () => 0,
  };
}
