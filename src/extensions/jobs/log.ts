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

interface LogEntry {
  readonly date: string;
  readonly time: string;
  readonly type: string;
  readonly message: string;
}

/** The latest entries of a worker's log. It is not stored. */
export class ServerLog {
  entries: LogEntry[] = [];

  write(type: string, text: string): void {
    const [date, time] = new Date().toISOString().slice(0, -1).split('T');
    const characters = Array.from(text.slice(0, 2 * MAX_MESSAGE_LENGTH).replace(/\s+/g, ' '));
    this.entries.push({
      date,
      time,
      type,
      message: characters.slice(0, MAX_MESSAGE_LENGTH).join(''),
    });
    if (this.entries.length > MAX_ENTRIES) this.entries.shift();
  }

  /** Throws if there are none. */
  entriesOn(day: string): LogEntry[] {
    const entries = this.entries.filter(({ date }) => date === day);
    if (entries.length === 0) throw new XyliteError('FODC0002', `There is no log for '${day}'.`);
    return entries;
  }
}

export const serverLog = new ContextKey(() => new ServerLog(), {
  needs: 'admin',
  action: 'The log',
});

function logs({ dynamic }: Call, day: string | undefined): XNode[] {
  const log = dynamic.get(serverLog);
  if (day !== undefined) {
    return log
      .entriesOn(day)
      .map(({ time, type, message }) =>
        element('entry', { time, address: 'SERVER', user: 'admin', type }, message).toNode(),
      );
  }
  return [...new Set(log.entries.map(({ date }) => date))].reverse().map((date) => {
    const size = log.entriesOn(date).reduce((sum, { message }) => sum + message.length, 0);
    return element('file', { size }, date).toNode();
  });
}

function writeLog({ dynamic }: Call, message: string, type = 'INFO'): undefined {
  if (!/^\S+$/.test(type)) {
    throw new XyliteError('admin:type', `The type of a log entry is one word, and not '${type}'.`);
  }
  dynamic.journal.recall('admin:write-log', () => dynamic.get(serverLog).write(type, message));
  return undefined;
}

function deleteLogs({ dynamic }: Call, day: string): undefined {
  if (day === new Date().toISOString().slice(0, day.length) && day.length === 10) {
    throw new XyliteError('admin:today', "Today's log cannot be deleted.");
  }
  const log = dynamic.get(serverLog);
  dynamic.journal.recall(`admin:delete-logs ${day}`, () => {
    const deleted = new Set(log.entriesOn(day));
    log.entries = log.entries.filter((entry) => !deleted.has(entry));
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
  // These are a server's clients, of which an embedded BaseX has none either.
  contextual('admin:sessions() as element(session)*', () => undefined, ADMIN),
];
