import { execFileSync } from 'node:child_process';
import { existsSync, statSync } from 'node:fs';
import { basename, join } from 'node:path';
import type { Page } from 'playwright';
import { build } from 'vite';
import type { Database, Store } from '../../src/index.js';
import { Chromium } from '../support/chromium.js';
import { type LibrarySiteOptions, startLibrarySite } from '../support/library-site.js';
import { temporaryFolder } from '../support/run-folder.js';
import { sharedPath } from '../support/shared.js';
import { XMARK_DOCUMENT } from '../support/xmark.js';
import type * as PageTools from './page/tools.js';
import { JavaPeer, type PeerName } from './peers/java-peer.js';
import type { Report } from './report.js';

declare global {
  /** In a benchmark's tab. */
  const tools: typeof PageTools;
  /** In a tab from `openXmark`. */
  const store: Store, db: Database;
}

export interface Section {
  /** Chooses it on the command line. */
  name: string;
  title: string;
  run(bench: Bench): Promise<void>;
}

export interface Settings {
  /** XMark's size in units of 3.5 MB. The targets are stated for 10, and other sizes follow it. */
  scale: number;
  /** Milliseconds for `warmMedian`. */
  budget: number;
  /** The queries to run, by name. By default all. */
  only?: RegExp;
  peers: string[];
  /** A folder for the worker's CPU profiles. */
  profiles?: string;
}

export interface DataFile {
  file: string;
  /** Its address on the benchmark's site. */
  url: string;
  bytes: number;
  /** Such as `35 MB`. */
  label: string;
}

/** The name of the store that `openXmark` makes. */
export function storeNameOf({ bytes }: DataFile): string {
  return `xmark-${bytes}`;
}

/** These headers give the page its finest clock. Xylite itself makes no use of them. */
const ISOLATION = {
  'Cross-Origin-Opener-Policy': 'same-origin',
  'Cross-Origin-Embedder-Policy': 'require-corp',
};

/** What a section works with. Each gets a new one, and all that it started ends with it. */
export class Bench {
  readonly settings: Settings;
  readonly report: Report;
  /** Served at `/files/`, and kept from section to section. */
  readonly folder: string;
  readonly #closers: (() => unknown)[] = [];
  #chromium: Chromium | undefined;

  constructor(settings: Settings, report: Report, folder: string) {
    this.settings = settings;
    this.report = report;
    this.folder = folder;
  }

  isSelected(name: string): boolean {
    return this.settings.only?.test(name) ?? true;
  }

  /** XMark at the run's scale, or a multiple of it. */
  xmark(multiple = 1): DataFile {
    const factor = this.settings.scale * multiple;
    const name = `xmark-${factor}.xml`;
    const file = join(this.folder, name);
    if (!existsSync(file)) {
      const script = sharedPath('data/scale-xmark.mjs');
      execFileSync(process.execPath, [script, sharedPath(XMARK_DOCUMENT), String(factor), file]);
    }
    const bytes = statSync(file).size;
    return {
      file,
      url: `/files/${name}`,
      bytes,
      label: `${Number((bytes / 1e6).toPrecision(2))} MB`,
    };
  }

  /** Bundles a module and its packages for the page or a worker, and gives its address. */
  async bundle(file: string): Promise<string> {
    const fileName = basename(file).replace(/\.ts$/, '.js');
    if (!existsSync(join(this.folder, fileName))) {
      const lib = { entry: file, formats: ['es' as const], fileName: () => fileName };
      await build({
        configFile: false,
        publicDir: false,
        logLevel: 'warn',
        build: { lib, outDir: this.folder, emptyOutDir: false },
      });
    }
    return `/files/${fileName}`;
  }

  /** The section's browser, with a new profile. Only the first call's options count. */
  async chromium(options: LibrarySiteOptions = {}): Promise<Chromium> {
    if (!this.#chromium) {
      const folders = { '/files/': this.folder, ...options.folders };
      const site = await startLibrarySite({ headers: ISOLATION, ...options, folders });
      this.#closers.push(() => site.close());
      this.#chromium = await Chromium.launch(site.origin);
      this.#closers.push(() => this.#chromium!.close());
    }
    return this.#chromium;
  }

  /** A blank page with the globals `xylite`, `importModule` and `tools`. */
  async openTab(): Promise<Page> {
    await this.bundle(join(import.meta.dirname, 'page/baseline-worker.ts'));
    const address = await this.bundle(join(import.meta.dirname, 'page/tools.ts'));
    const page = await (await this.chromium()).openTab();
    await page.evaluate(async (url) => {
      Object.assign(window, { tools: await importModule(url) });
    }, address);
    return page;
  }

  /** A tab whose globals `store` and `db` hold the document, in the database `xmark`. */
  async openXmark(data = this.xmark()): Promise<Page> {
    const page = await this.openTab();
    await page.evaluate(
      async ({ url, name }) => {
        const store = await xylite.open({ name });
        const db = store.db('xmark');
        await db.put('auction.xml', new URL(url, location.href));
        Object.assign(window, { store, db });
      },
      { url: data.url, name: storeNameOf(data) },
    );
    return page;
  }

  /** Starts a JVM, unless the command line left this peer out. */
  async javaPeer(name: PeerName): Promise<JavaPeer | undefined> {
    if (!this.settings.peers.includes(name.toLowerCase())) return undefined;
    const peer = new JavaPeer(name, temporaryFolder(name));
    this.#closers.push(() => peer.close());
    return peer;
  }

  async close(): Promise<void> {
    for (const close of this.#closers.reverse()) await close();
  }
}
