import { once } from 'node:events';
import { fileURLToPath } from 'node:url';
import { Worker } from 'node:worker_threads';
import { build } from 'esbuild';
import { buildConstants } from '../../scripts/lib/bundle-script.js';
import type * as Engine from '../../src/engine.js';

/** Sets a job up, which is not counted, and gives it. It is sent as text, so it closes over nothing. */
export type Prepare<Args extends unknown[]> = (
  engine: typeof Engine,
  ...args: Args
) => () => unknown;

/**
 * Counts work without its help: the blocks of code that run, and the elements that the platform's
 * array methods pass. Unlike time, that is the same on every run. Work within strings is not seen.
 */
export class WorkMeter {
  private constructor(private readonly worker: Worker) {}

  static async start(): Promise<WorkMeter> {
    const { outputFiles } = await build({
      entryPoints: [fileURLToPath(new URL('../../src/engine.ts', import.meta.url))],
      bundle: true,
      write: false,
      platform: 'node',
      format: 'iife',
      globalName: 'engine',
      define: buildConstants,
      logLevel: 'error',
    });
    const script = new URL('work-meter.worker.js', import.meta.url);
    return new WorkMeter(new Worker(script, { workerData: outputFiles[0].text }));
  }

  async measure<Args extends unknown[]>(
    prepare: Prepare<Args>,
    ...args: Args
  ): Promise<{ result: unknown; work: number }> {
    this.worker.postMessage({ prepare: String(prepare), args });
    const [reply] = await once(this.worker, 'message');
    return reply;
  }

  async stop(): Promise<void> {
    await this.worker.terminate();
  }
}
