import { SystemDatabase, type Workspace } from '../../../interface/index.js';
import { HttpError } from '../http/errors.js';
import { isWithin, parentOf } from '../http/paths.js';
import type { Exchange } from '../site/exchange.js';
import { encodeList, FOLDER, readJson } from './stored-json.js';

const FILE = 'locks';
const MOST_LOCKS = 1000;

export interface Lock {
  readonly token: string;
  /** Below `/webdav/`. */
  readonly path: string;
  readonly isDeep: boolean;
  readonly isExclusive: boolean;
  /** The client's `owner` element. */
  readonly owner: string;
  readonly user: string;
  readonly expires: number;
}

/** The write locks. They are stored, and so outlive the process or the service worker. */
export class Locks {
  #all: readonly Lock[];
  #hasChanged = false;

  constructor(workspace: Workspace) {
    const now = Date.now();
    const stored = readJson<Lock[]>(new SystemDatabase(workspace), FILE) ?? [];
    this.#all = stored.filter(({ expires }) => expires > now);
  }

  /** Those on the path itself, and the deep ones above it. */
  on(path: string): Lock[] {
    return this.#all.filter(
      (lock) => lock.path === path || (lock.isDeep && isWithin(path, lock.path)),
    );
  }

  within(path: string): Lock[] {
    return this.#all.filter((lock) => isWithin(lock.path, path));
  }

  /** Those that a change to the path, or to anything below it, concerns. */
  around(path: string): Lock[] {
    return [...this.on(path), ...this.within(path)];
  }

  /** Those that making or removing the path concerns, since it changes the folder too. */
  aroundAndAbove(path: string): Lock[] {
    return [...this.around(path), ...this.on(parentOf(path))];
  }

  /** Of the shared locks on one path, one token is enough. */
  requireTokens({ request, user }: Exchange, locks: readonly Lock[]): void {
    const isHeld = (lock: Lock): boolean =>
      lock.user === user.name && (request.headers.if ?? '').includes(`<${lock.token}>`);
    const unheld = locks.find(({ path }) => !this.on(path).some(isHeld));
    if (unheld) throw new HttpError(423, `'${unheld.path}' is locked by ${unheld.user}.`);
  }

  /** In the place of one with the same token. */
  put(lock: Lock): void {
    this.remove([lock]);
    if (this.#all.length >= MOST_LOCKS) {
      throw new HttpError(507, `There are ${MOST_LOCKS} locks already.`);
    }
    this.#all = [...this.#all, lock];
    this.#hasChanged = true;
  }

  remove(locks: readonly Lock[]): void {
    const tokens = new Set(locks.map(({ token }) => token));
    this.#all = this.#all.filter(({ token }) => !tokens.has(token));
    this.#hasChanged ||= locks.length > 0;
  }

  writeTo(files: SystemDatabase): void {
    if (this.#hasChanged) files.write(FOLDER, FILE, encodeList(this.#all));
  }
}
