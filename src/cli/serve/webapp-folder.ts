import { readdirSync, readFileSync, realpathSync, statSync, watch, type FSWatcher } from 'node:fs';
import { isAbsolute, join, relative, sep } from 'node:path';
import { pathToFileURL } from 'node:url';
import { isModulePath, type Webapp, type WebappFile } from '../../extensions/server/extension.js';

/** Milliseconds. Not every file system tells a watcher of its changes. */
const BETWEEN_SCANS = 1000;

function isBelow(folder: string, path: string): boolean {
  const inner = relative(folder, path);
  return !isAbsolute(inner) && inner.split(sep)[0] !== '..';
}

/** An application in a folder. Nothing hidden is read, and nothing outside, wherever links lead. */
export class WebappFolder implements Webapp {
  readonly baseUri: string;
  readonly #root: string;
  readonly #data: string;
  #watchers: FSWatcher[] = [];
  #modules: string[] = [];
  #versions = '';
  #revision = 0;
  #scanned = -Infinity;

  /** @param data The store's folder, which is not served even if it lies within. */
  constructor(folder: string, data: string) {
    this.#root = realpathSync(folder);
    this.#data = realpathSync(data);
    this.baseUri = pathToFileURL(this.#root + sep).href;
  }

  revision(): string {
    if (performance.now() - this.#scanned > BETWEEN_SCANS) this.#scan();
    return String(this.#revision);
  }

  modules(): readonly string[] {
    return this.#modules;
  }

  read(path: string): WebappFile | undefined {
    const file = this.#resolve(path);
    const version = file && versionOf(file);
    return version ? { bytes: readFileSync(file), version } : undefined;
  }

  close(): void {
    for (const watcher of this.#watchers.splice(0)) watcher.close();
  }

  #resolve(path: string): string | undefined {
    if (path.split(/[/\\]/).some((step) => step.startsWith('.'))) return undefined;
    try {
      const real = realpathSync(join(this.#root, path));
      const isHidden = relative(this.#root, real)
        .split(sep)
        .some((step) => step.startsWith('.'));
      return isBelow(this.#root, real) && !isHidden && !this.#isData(real) ? real : undefined;
    } catch {
      return undefined;
    }
  }

  /** The application may also lie within the store's folder, or be the same. */
  #isData(real: string): boolean {
    return /^(xylite\.sqlite|logs([/\\]|$))/.test(relative(this.#data, real));
  }

  #scan(): void {
    const former = this.#watchers;
    this.#watchers = [];
    this.#modules = this.#modulesIn('').sort();
    for (const watcher of former) watcher.close();
    const versions = this.#modules.map((path) => path + versionOf(join(this.#root, path))).join();
    if (versions !== this.#versions) this.#revision++;
    this.#versions = versions;
    this.#scanned = performance.now();
  }

  /** As in BaseX, a folder with a file `.ignore` is passed over. */
  #modulesIn(folder: string): string[] {
    const path = join(this.#root, folder);
    this.#watch(path);
    const entries = entriesOf(path);
    if (entries.some(({ name }) => name === '.ignore')) return [];
    return entries.flatMap((entry) => {
      const { name } = entry;
      if (name.startsWith('.') || name === 'node_modules') return [];
      if (entry.isDirectory()) return this.#modulesIn(`${folder}${name}/`);
      return isModulePath(name) && this.#resolve(folder + name) ? folder + name : [];
    });
  }

  #watch(path: string): void {
    const noteChange = (_event: string, name: string | null): void => {
      const isOtherFile = name !== null && /\.\w[\w-]*$/.test(name) && !isModulePath(name);
      if (!isOtherFile) this.#scanned = -Infinity;
    };
    try {
      this.#watchers.push(
        watch(path, { persistent: false }, noteChange).on('error', () => undefined),
      );
    } catch {
      // The next scan finds the change.
    }
  }
}

/** A folder may go while it is scanned. */
function entriesOf(folder: string): { name: string; isDirectory(): boolean }[] {
  try {
    return readdirSync(folder, { withFileTypes: true });
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code === 'ENOENT') return [];
    throw error;
  }
}

/** `undefined` unless it is a file. */
function versionOf(file: string): string | undefined {
  const stats = statSync(file, { throwIfNoEntry: false });
  return stats?.isFile() ? `${stats.size}-${stats.mtimeMs}-${stats.ctimeMs}` : undefined;
}
