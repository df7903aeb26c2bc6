import { isStackOverflow, XyliteError } from '../../../interface/index.js';
import { WasmLibrary } from '../../common/wasm-library.js';
import type { Reach } from '../base/source.js';
import { Libxml2 } from './libxml2.js';

/** An instance whose memory has grown beyond this is given up when it has been idle for a while. */
const LARGE_MEMORY = 48 * 2 ** 20;
const IDLE_TIME = 5000;

const library = new WasmLibrary({
  extension: 'validate',
  load: () => import('virtual:wasm/libxml2'),
  start: (instantiate) => new Libxml2(instantiate),
});

let idleTimer: ReturnType<typeof setTimeout> | undefined;

export function compileLibxml2(): Promise<void> {
  return library.compile();
}

export function withLibxml2<T>({ dynamic }: Reach, work: (libxml2: Libxml2) => T): T {
  return library.use(dynamic.journal, (libxml2) => {
    try {
      return work(libxml2);
    } catch (error) {
      if (!isStackOverflow(error)) throw error;
      library.discard();
      throw new XyliteError(
        'XPDY0130',
        'The document or the schema is nested too deeply for libxml2.',
      );
    } finally {
      if (libxml2.memorySize > LARGE_MEMORY) discardWhenIdle();
    }
  });
}

function discardWhenIdle(): void {
  clearTimeout(idleTimer);
  idleTimer = setTimeout(() => library.discard(), IDLE_TIME);
  // Node would stay alive for it.
  idleTimer.unref?.();
}
