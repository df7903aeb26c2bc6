import packed from 'virtual:packed-worker';
import { unpack } from './unpack.js';

let script: Blob | undefined;

/** The worker's script. It is the same as the file `xylite/worker`. */
export async function inlinedScript(): Promise<Blob> {
  return (script ??= new Blob([await unpack(packed)], { type: 'text/javascript' }));
}
