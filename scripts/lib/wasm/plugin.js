/** Provides `virtual:wasm/NAME`, a library's binary as text, so that no bundler sees a `.wasm` file. */
import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { gzipSync } from 'node:zlib';
import { withCheckpoints } from './checkpoints.js';

const WASM_ID = /^virtual:wasm\/(\w+)$/;
const RESOLVED_ID = /^\0xylite:wasm-(\w+)$/;

/** `glue` is a CommonJS script that drives the binary. */
const LIBRARIES = {
  libxml2: { binary: 'libxml2-wasm/lib/libxml2raw.mjs' },
  sqlite: { binary: 'sql.js/dist/sql-wasm-browser.wasm', glue: 'sql.js/dist/sql-wasm-browser.js' },
};

const pathOf = createRequire(import.meta.url).resolve;

export function inlineWasm() {
  return {
    name: 'xylite:inline-wasm',
    resolveId: (id) => (WASM_ID.test(id) ? id.replace(WASM_ID, '\0xylite:wasm-$1') : undefined),
    async load(id) {
      const [, name] = RESOLVED_ID.exec(id) ?? [];
      if (!name) return undefined;
      const containedIds = [pathOf(LIBRARIES[name].binary)];
      return { code: await wasmModuleCode(name), meta: { containedIds } };
    },
  };
}

/** The source of a module that is a `WasmSource`. */
export async function wasmModuleCode(name) {
  const { binary, glue } = LIBRARIES[name];
  const packed = gzipSync(withCheckpoints(await readBinary(pathOf(binary))), { level: 9 });
  const code = `export const packed = "${packed.toString('base64')}";`;
  if (!glue) return code;
  // Glue keeps its instance, so each new instance needs the script to run again.
  return `${code}
    export function loadGlue() {
      const outcome = { exports: {} };
      var module = outcome, exports = module.exports;
      ${readFileSync(pathOf(glue), 'utf8')};
      return outcome.exports;
    }`;
}

async function readBinary(file) {
  if (file.endsWith('.wasm')) return readFileSync(file);
  // Emscripten's single file has it in a string, with a character for each byte.
  const { parseAst } = await import('vite');
  const [literal] = /'\0asm(?:[^'\\]+|\\.)*'/s.exec(readFileSync(file, 'utf8'));
  const text = parseAst(`(${literal})`).body[0].expression.value;
  return Uint8Array.from(text, (character) => character.charCodeAt(0));
}
