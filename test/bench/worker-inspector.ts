import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import type { CDPSession, Page } from 'playwright';

const MOST_WAITS = 100;

/** Reads the memory and the CPU profile of the one Xylite worker that is running. */
export class WorkerInspector {
  readonly #session: CDPSession;
  readonly #sessionId: string;
  readonly #waiting = new Map<number, (answer: any) => void>();
  #lastId = 0;

  private constructor(session: CDPSession, sessionId: string) {
    this.#session = session;
    this.#sessionId = sessionId;
    session.on('Target.receivedMessageFromTarget', ({ message }) => {
      const answer = JSON.parse(message);
      this.#waiting.get(answer.id)?.(answer);
    });
  }

  static async attach(page: Page): Promise<WorkerInspector> {
    const session = await page.context().newCDPSession(page);
    // A worker that has just been closed is listed for a moment, and would never answer.
    const running = () => page.workers().filter((worker) => worker.url().startsWith('blob:'));
    for (let waits = 0; running().length > 1; waits++) {
      if (waits === MOST_WAITS) throw new Error('More than one worker is running.');
      await page.waitForTimeout(100);
    }
    const address = running()[0].url();
    const { targetInfos } = await session.send('Target.getTargets');
    const { targetId } = targetInfos.find(({ url }) => url === address)!;
    const { sessionId } = await session.send('Target.attachToTarget', { targetId, flatten: false });
    return new WorkerInspector(session, sessionId);
  }

  /** The bytes of live objects, strings and array buffers. */
  async memory(): Promise<number> {
    // Buffers are freed in the background, after the collection that finds them dead.
    for (let round = 0; round < 3; round++) await this.#send('HeapProfiler.collectGarbage');
    const { usedSize, backingStorageSize } = await this.#send('Runtime.getHeapUsage');
    return usedSize + backingStorageSize;
  }

  /** Writes `name.cpuprofile`, which Chromium's developer tools open. */
  async profile(folder: string, name: string, job: () => Promise<unknown>): Promise<void> {
    await this.#send('Profiler.enable');
    await this.#send('Profiler.setSamplingInterval', { interval: 200 });
    await this.#send('Profiler.start');
    await job();
    const { profile } = await this.#send('Profiler.stop');
    await this.#send('Profiler.disable');
    mkdirSync(folder, { recursive: true });
    writeFileSync(join(folder, `${name}.cpuprofile`), JSON.stringify(profile));
    console.error(`${name}: ${hottestFunctions(profile)}`);
  }

  async #send(method: string, params = {}): Promise<any> {
    const id = ++this.#lastId;
    const answered = new Promise<any>((resolve) => this.#waiting.set(id, resolve));
    const message = JSON.stringify({ id, method, params });
    await this.#session.send('Target.sendMessageToTarget', { sessionId: this.#sessionId, message });
    const { result, error } = await answered;
    if (error) throw new Error(`${method}: ${error.message}`);
    return result;
  }
}

function hottestFunctions({ nodes, samples }: any): string {
  const hits = new Map<string, number>();
  for (const { callFrame, hitCount } of nodes) {
    const name = callFrame.functionName || `(line ${callFrame.lineNumber + 1})`;
    hits.set(name, (hits.get(name) ?? 0) + hitCount);
  }
  const hottest = [...hits].sort((a, b) => b[1] - a[1]).slice(0, 10);
  return hottest
    .map(([name, count]) => `${name} ${Math.round((100 * count) / samples.length)}%`)
    .join(', ');
}
