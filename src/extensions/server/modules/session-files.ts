/**
 * Sessions are files of the system. So they are stored with a query's updates or not at all, and
 * outlive the process or the service worker.
 */
import {
  decodeValue,
  encodeText,
  encodeValue,
  joinBytes,
  systemFiles,
  XyliteError,
  type DynamicContext,
  type Host,
  type SystemFiles,
  type XMap,
} from '../../../interface/index.js';

const FOLDER = 'sessions';
const LINE_FEED = 0x0a;

const MOST_SESSIONS = 10_000;
const LARGEST_SESSION = 2 ** 20;
const MOST_BYTES = 128 * 2 ** 20;
const MINUTE = 60_000;
const LONGEST_IDLE = 30 * MINUTE;
const BETWEEN_COUNTS = 5000;

interface Head {
  readonly created: number;
  readonly accessed: number;
  /** Who was logged in when it began. It is nobody else's. */
  readonly user: string;
}

export interface WebSession extends Head {
  readonly id: string;
  readonly values: XMap;
}

/** Counted now and then, and raised in between, since counting reads every session. */
interface Usage {
  sessions: number;
  bytes: number;
  counted: number;
}

const usages = new WeakMap<Host, Usage>();

function headOf(bytes: Uint8Array): Head {
  return JSON.parse(new TextDecoder().decode(bytes.subarray(0, bytes.indexOf(LINE_FEED)))) as Head;
}

export class SessionFiles {
  readonly #dynamic: DynamicContext;
  readonly #host: Host;

  constructor(dynamic: DynamicContext, host: Host) {
    this.#dynamic = dynamic;
    this.#host = host;
  }

  ids(): string[] {
    return this.#use((files) => files.list(FOLDER)).filter((id) => this.#liveBytes(id));
  }

  find(id: string): WebSession | undefined {
    const bytes = this.#liveBytes(id);
    if (!bytes) return undefined;
    const values = decodeValue(bytes.subarray(bytes.indexOf(LINE_FEED) + 1)) as XMap;
    return { ...headOf(bytes), id, values };
  }

  /** Notes a use, though not each, lest every reading be a write. */
  touch(session: WebSession): void {
    const { now } = this.#dynamic;
    if (now - session.accessed > MINUTE) this.save({ ...session, accessed: now });
  }

  save({ id, values, created, accessed, user }: WebSession): void {
    const head = encodeText(`${JSON.stringify({ created, accessed, user })}\n`);
    const bytes = joinBytes([head, encodeValue(values, 'session:set')]);
    if (bytes.length > LARGEST_SESSION) {
      throw new XyliteError('session:set', `A session holds at most ${LARGEST_SESSION} bytes.`);
    }
    const usage = this.#usage();
    const former = this.#use((files) => files.read(FOLDER, id));
    const growth = bytes.length - (former?.length ?? 0);
    const isOneTooMany = !former && usage.sessions >= MOST_SESSIONS;
    if (isOneTooMany || (growth > 0 && usage.bytes + growth > MOST_BYTES)) {
      throw new XyliteError('session:limit', 'There is no room for more sessions just now.');
    }
    usage.sessions += former ? 0 : 1;
    usage.bytes += growth;
    this.#use((files) => files.write(FOLDER, id, bytes));
  }

  remove(id: string): void {
    this.#use((files) => files.write(FOLDER, id, undefined));
  }

  /** Counting also removes the sessions that have expired. */
  #usage(): Usage {
    const known = usages.get(this.#host);
    const { now } = this.#dynamic;
    if (known && now - known.counted < BETWEEN_COUNTS) return known;
    const usage = { sessions: 0, bytes: 0, counted: now };
    for (const id of this.#use((files) => files.list(FOLDER))) {
      const bytes = this.#liveBytes(id);
      if (!bytes) this.remove(id);
      usage.sessions += bytes ? 1 : 0;
      usage.bytes += bytes?.length ?? 0;
    }
    usages.set(this.#host, usage);
    return usage;
  }

  #liveBytes(id: string): Uint8Array | undefined {
    const bytes = /^\w{1,64}$/.test(id) ? this.#use((files) => files.read(FOLDER, id)) : undefined;
    return bytes && this.#dynamic.now - headOf(bytes).accessed < LONGEST_IDLE ? bytes : undefined;
  }

  /** A user without any permission has a session too. */
  #use<T>(work: (files: SystemFiles) => T): T {
    return this.#dynamic.access.runWith('admin', () => work(this.#dynamic.get(systemFiles)));
  }
}
