import {
  ContextKey,
  contextual,
  element,
  XyliteError,
  type Builtin,
  type Call,
  type XNode,
} from '../../interface/index.js';

const MAX_ENTRIES = 1000;
const MAX_MESSAGE_LENGTH = 1000;
const ADMIN = { permission: 'admin', nondeterministic: true, constructs: true } as const;

export interface LogEntry {
  readonly date: string;
  readonly time: string;
  readonly address: string;
  readonly user: string;
  readonly type: string;
  readonly message: string;
  readonly milliseconds?: number;
}

export interface LogStore {
  add(entry: LogEntry): void;
  /** Oldest first. */
  days(): { date: string; size: number }[];
  entriesOn(date: string): LogEntry[];
  remove(date: string): void;
}

/** Whose work an entry is about. `start` is when it began, by `performance.now`. */
interface LogOrigin {
  readonly address?: string;
  readonly user?: string;
  readonly start?: number;
}

interface Clock {
  readonly now: number;
  readonly date: string;
  readonly time: string;
}

class LatestEntries implements LogStore {
  #entries: LogEntry[] = [];

  add(entry: LogEntry): void {
    if (this.#entries.push(entry) > MAX_ENTRIES) this.#entries.shift();
  }

  days(): { date: string; size: number }[] {
    return Array.from(new Set(this.#entries.map(({ date }) => date)), (date) => ({
      date,
      size: this.entriesOn(date).reduce((sum, { message }) => sum + message.length, 0),
    }));
  }

  entriesOn(day: string): LogEntry[] {
    return this.#entries.filter(({ date }) => date === day);
  }

  remove(day: string): void {
    this.#entries = this.#entries.filter(({ date }) => date !== day);
  }
}

export class ServerLog {
  /** A server puts its files here. */
  store: LogStore = new LatestEntries();
  /** A busy server writes many entries in a millisecond, and formatting the time is slow. */
  #clock: Clock = { now: 0, date: '', time: '' };

  write(
    type: string,
    text: string,
    { address = 'SERVER', user = 'admin', start }: LogOrigin = {},
  ): void {
    const { date, time } = this.#readClock();
    const line = text.slice(0, 2 * MAX_MESSAGE_LENGTH).replace(/\s+/g, ' ');
    const isShort = line.length <= MAX_MESSAGE_LENGTH;
    const message = isShort ? line : Array.from(line).slice(0, MAX_MESSAGE_LENGTH).join('');
    const milliseconds = start && Math.round((performance.now() - start) * 100) / 100;
    this.store.add({ date, time, address, user, type, message, milliseconds });
  }

  #readClock(): Clock {
    const now = Date.now();
    if (now === this.#clock.now) return this.#clock;
    const [date, time] = new Date(now).toISOString().slice(0, -1).split('T');
    return (this.#clock = { now, date, time });
  }

  /** Throws if there are none. */
  entriesOn(day: string): LogEntry[] {
    const entries = this.store.entriesOn(day);
    if (entries.length === 0) throw new XyliteError('FODC0002', `There is no log for '${day}'.`);
    return entries;
  }
}

/** Those of a server. An embedded BaseX has none either. */
export const connectedClients = new ContextKey<
  Iterable<{ readonly name: string; readonly address: string; readonly database?: string }>
>(() => [], { needs: 'admin', action: 'The list of sessions' });

export const serverLog = new ContextKey(() => new ServerLog(), {
  needs: 'admin',
  action: 'The log',
});

function logs({ dynamic }: Call, day: string | undefined): XNode[] {
  const log = dynamic.get(serverLog);
  if (day !== undefined) {
    return log
      .entriesOn(day)
      .map(({ time, address, user, type, message, milliseconds: ms }) =>
        element('entry', { time, address, user, type, ms }, message).toNode(),
      );
  }
  return log.store
    .days()
    .reverse()
    .map(({ date, size }) => element('file', { size }, date).toNode());
}

function sessions({ dynamic }: Call): XNode[] {
  return Array.from(dynamic.get(connectedClients), ({ name, address, database }) =>
    element('session', { user: name, address, database }).toNode(),
  );
}

function writeLog({ dynamic }: Call, message: string, type = 'INFO'): undefined {
  if (!/^\S+$/.test(type)) {
    throw new XyliteError('admin:type', `The type of a log entry is one word, and not '${type}'.`);
  }
  const origin = { user: dynamic.access.caller?.name };
  dynamic.journal.recall('admin:write-log', () =>
    dynamic.get(serverLog).write(type, message, origin),
  );
  return undefined;
}

function deleteLogs({ dynamic }: Call, day: string): undefined {
  if (day === new Date().toISOString().slice(0, day.length) && day.length === 10) {
    throw new XyliteError('admin:today', "Today's log cannot be deleted.");
  }
  const log = dynamic.get(serverLog);
  dynamic.journal.recall(`admin:delete-logs ${day}`, () => {
    log.entriesOn(day);
    log.store.remove(day);
  });
  return undefined;
}

export const adminFunctions: Builtin[] = [
  contextual(
    'admin:logs($date? as xs:string, $merge? as xs:boolean) as element()*',
    (call, day) => logs(call, day),
    ADMIN,
  ),
  contextual(
    'admin:write-log($message as xs:string, $type? as xs:string) as empty-sequence()',
    writeLog,
    ADMIN,
  ),
  contextual('admin:delete-logs($date as xs:string) as empty-sequence()', deleteLogs, ADMIN),
  contextual('admin:sessions() as element(session)*', sessions, ADMIN),
];
