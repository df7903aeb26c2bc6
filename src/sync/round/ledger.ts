/**
 * The one file that sync keeps on a remote. Plain files cannot tell a device whether the remote is
 * still the one that it knew, who deleted what is missing, or a resource's type: the ledger does.
 */
import type { ContentOptions } from '../../client/api.js';
import { XyliteError } from '../../errors/xylite-error.js';
import { decode, encode, hashOf, randomName } from '../common/bytes.js';
import { ownFile } from '../common/paths.js';
import type { Remote, RemoteWrite } from '../common/remote.js';
import { jittered, pause } from '../common/waiting.js';
import { isUsual } from './formats.js';
import { StartOver, type SyncState } from './state.js';

/** As JSON. Other versions of sync read it, so fields may be added and never changed. */
interface Content {
  /** How often each device has written. A count that falls shows that the remote was set back. */
  readonly writes: Readonly<Record<string, number>>;
  /** The marks of the paths that devices have deleted, oldest first. */
  readonly deleted: readonly string[];
  /** For the files whose names do not tell how to read them. */
  readonly options: readonly (readonly [path: string, ContentOptions])[];
}

/** Other devices kept getting in first. */
export class Contended {}

const PATH = ownFile('sync');
const EMPTY: Content = { writes: {}, deleted: [], options: [] };
/** Beside those of the round that is under way. */
const DELETIONS_KEPT = 10_000;
const MOST_ATTEMPTS = 8;
const RETRY_PAUSE = 10;

const markOf = (path: string): string => hashOf(encode(path)).slice(0, 8);

/** A damaged ledger counts as a lost one, which deletes nothing. */
function parse(bytes: Uint8Array): Content {
  try {
    const content = JSON.parse(decode(bytes) ?? '') as Content;
    const { writes, deleted, options } = content;
    const areCounts = Object.values(writes).every(Number.isInteger);
    return areCounts && Array.isArray(deleted) && options.every(Array.isArray) ? content : EMPTY;
  } catch {
    return EMPTY;
  }
}

export function cannotWrite(remote: Remote, reason: string): XyliteError {
  const advice = "With a login that may only read, set the option mode to 'pull'.";
  return new XyliteError('sync:refused', `${remote.address} takes no files. ${reason}. ${advice}`);
}

/** For one round. */
export class Ledger {
  readonly #remote: Remote;
  readonly #state: SyncState;
  readonly #signal: AbortSignal;
  #content = EMPTY;
  /** `undefined` if it must be read before it is written. */
  #version: string | null | undefined;
  #options = new Map<string, ContentOptions>();
  #hasCounted = false;
  #deletions = 0;

  constructor(remote: Remote, state: SyncState, signal: AbortSignal) {
    this.#remote = remote;
    this.#state = state;
    this.#signal = signal;
  }

  get exists(): boolean {
    return this.#content !== EMPTY;
  }

  optionsOf(path: string): ContentOptions | undefined {
    return this.#options.get(path);
  }

  /** Those of the paths that no device has said it would delete. */
  unexplained(paths: readonly string[]): string[] {
    const deleted = new Set(this.#content.deleted);
    return paths.filter((path) => !deleted.has(markOf(path)));
  }

  /** If the remote has lost something that this device has seen, the round starts over in a new era. */
  async read(): Promise<void> {
    const [file] = await this.#remote.read([PATH], this.#signal);
    const content = file ? parse(file.bytes) : EMPTY;
    const { seen, era } = this.#state.head;
    const isSetBack = Object.entries(seen).some(
      ([name, count]) => (content.writes[name] ?? 0) < count,
    );
    if (!isSetBack) return this.#adopt(content, file?.version ?? null);
    await this.#state.update({
      // Counting on under the old name would hide the loss from other devices.
      device: randomName(),
      seen: content.writes,
      era: era + 1,
      isRejoining: true,
      probed: undefined,
      remoteCursor: undefined,
      localCursor: undefined,
    });
    throw new StartOver();
  }

  /** To be called before the writes are made. */
  async announce(writes: readonly RemoteWrite[]): Promise<void> {
    this.#deletions += writes.filter(({ bytes }) => !bytes).length;
    for (let attempt = 1; attempt <= MOST_ATTEMPTS; attempt++) {
      if (this.#version === undefined) await this.read();
      const content = this.#with(writes);
      const text = JSON.stringify(content);
      if (this.#hasCounted && text === JSON.stringify(this.#content)) return;
      const write = { path: PATH, bytes: encode(text), ifVersion: this.#version ?? null };
      const [outcome] = await this.#remote.write([write], this.#signal);
      if (outcome.status === 'refused') throw cannotWrite(this.#remote, outcome.reason);
      if (outcome.status === 'stored') {
        this.#hasCounted = true;
        return outcome.version ? this.#adopt(content, outcome.version) : this.read();
      }
      this.#version = undefined;
      if (attempt > 1) await pause(jittered(RETRY_PAUSE * attempt ** 2), this.#signal);
    }
    throw new Contended();
  }

  #adopt(content: Content, version: string | null): Promise<void> {
    this.#content = content;
    this.#version = version;
    this.#options = new Map(content.options);
    return this.#state.update({ seen: content.writes });
  }

  #with(writes: readonly RemoteWrite[]): Content {
    const deleted = new Set(this.#content.deleted);
    const options = new Map(this.#options);
    for (const { path, bytes, ifVersion, options: given } of writes) {
      if (!bytes) deleted.add(markOf(path));
      else if (ifVersion === null && deleted.size > 0) deleted.delete(markOf(path));
      if (!bytes || !given || this.#remote.keepsOptions) continue;
      if (isUsual(path, bytes, given)) options.delete(path);
      else options.set(path, given);
    }
    const marks = [...deleted];
    const excess = Math.max(marks.length - DELETIONS_KEPT - this.#deletions, 0);
    // A deletion may yet fail, so a file's options stay as long as its mark.
    const forgotten = new Set(marks.splice(0, excess));
    const { device } = this.#state.head;
    const count = (this.#content.writes[device] ?? 0) + (this.#hasCounted ? 0 : 1);
    return {
      ...this.#content,
      writes: { ...this.#content.writes, [device]: count },
      deleted: marks,
      options: [...options].filter(([path]) => excess === 0 || !forgotten.has(markOf(path))),
    };
  }
}
