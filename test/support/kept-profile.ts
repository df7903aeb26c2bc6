import { appendFileSync, mkdirSync, readdirSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { type BrowserContext, chromium, type Page } from 'playwright';
import { findChromium } from '../../scripts/lib/install.js';
import { temporaryFolder } from './run-folder.js';

/** Makes a new Chromium append to its LevelDB log after a start, as older ones always do. */
export const REUSE_LOGS = '--disable-features=LevelDbDisableReuseLogs';

const LOG_BLOCK_SIZE = 32_768;
/** A checksum, a length of 100 and the type "whole record", with none of the 100 bytes after it. */
const BARE_HEADER = Uint8Array.of(0x12, 0x34, 0x56, 0x78, 100, 0, 1);

/** A profile on disk, on which one Chromium after another is started and ended. */
export class KeptProfile {
  readonly #folder = temporaryFolder('profile');
  readonly #origin: string;
  #running: { context: BrowserContext; processId: number } | undefined;

  constructor(origin: string) {
    this.#origin = origin;
  }

  /** Starts a browser, and gives its only tab, at a path of the site. */
  async start(flags: readonly string[] = [], path = '/'): Promise<Page> {
    const context = await chromium.launchPersistentContext(this.#folder, {
      executablePath: await findChromium(),
      args: ['--disable-gpu', '--disable-quic', ...flags],
    });
    const session = await context.browser()!.newBrowserCDPSession();
    const { processInfo } = await session.send('SystemInfo.getProcessInfo');
    this.#running = { context, processId: processInfo.find(({ type }) => type === 'browser')!.id };
    const [page] = context.pages();
    await page.goto(new URL(path, this.#origin).href);
    return page;
  }

  /** Ends the browser's processes with SIGKILL, before this returns its promise. */
  async kill(): Promise<void> {
    const { context, processId } = this.#running!;
    this.#running = undefined;
    const closed = context.waitForEvent('close');
    // Playwright makes the browser the leader of its own process group.
    process.kill(-processId, 'SIGKILL');
    await closed;
  }

  /** Ends the browser in an orderly way, if one is running. */
  async quit(): Promise<void> {
    await this.#running?.context.close();
    this.#running = undefined;
  }

  /** Leaves the site's IndexedDB log as a kill does between a record's header and its content. */
  tearLog(): void {
    const logs = readdirSync(this.#levelDb).filter((name) => name.endsWith('.log'));
    const log = join(this.#levelDb, logs.sort().at(-1)!);
    // A header never straddles two blocks.
    const room = LOG_BLOCK_SIZE - (statSync(log).size % LOG_BLOCK_SIZE);
    if (room < BARE_HEADER.length) appendFileSync(log, new Uint8Array(room));
    appendFileSync(log, BARE_HEADER);
  }

  /** For a site without IndexedDB data: gives it some that the browser will find damaged. */
  plantDamagedDatabase(): void {
    mkdirSync(this.#levelDb, { recursive: true });
    writeFileSync(join(this.#levelDb, 'CURRENT'), 'no manifest');
  }

  async remove(): Promise<void> {
    await this.quit();
    rmSync(this.#folder, { recursive: true, force: true, maxRetries: 5 });
  }

  get #levelDb(): string {
    const site = this.#origin.replace(/[:/]+/g, '_');
    return join(this.#folder, 'Default', 'IndexedDB', `${site}.indexeddb.leveldb`);
  }
}
