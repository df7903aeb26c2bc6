/** Named events: commands declare them, `db:event` sends them, and `store.on('event')` hears them. */
import {
  contextual,
  isDatabaseName,
  NO_BYTES,
  quoted,
  serialize,
  storeEnvironment,
  XyliteError,
  type Builtin,
  type Call,
  type Command,
  type Sequence,
  type SystemFiles,
} from '../../interface/index.js';

const FOLDER = 'events';

function requireEvent(files: SystemFiles, name: string): void {
  if (isDatabaseName(name) && files.read(FOLDER, name)) return;
  throw new XyliteError('db:event', `There is no event ${quoted(name)}. Use CREATE EVENT first.`);
}

function createEvent(files: SystemFiles, name: string): void {
  if (!isDatabaseName(name)) {
    throw new XyliteError(
      'db:name',
      `An event is named as a database is, and not ${quoted(name)}.`,
    );
  }
  if (files.read(FOLDER, name)) {
    throw new XyliteError('db:event', `There is an event ${quoted(name)} already.`);
  }
  files.write(FOLDER, name, NO_BYTES);
}

/** It is sent once the query has succeeded and its updates are stored. */
function sendEvent({ dynamic }: Call, name: string, value: Sequence): undefined {
  const { access, host, pendingWrites, systemFiles } = dynamic.get(storeEnvironment);
  access.requireOn(undefined, 'write', 'Sending an event');
  requireEvent(systemFiles, name);
  const event = { name, value: serialize(value) };
  pendingWrites.push({
    hasWrites: true,
    planWrites: (workspace) => () => workspace.afterCommit.push(() => host.sendEvent(event)),
  });
}

export const eventFunctions: Builtin[] = [
  contextual('db:event($name as xs:string, $value as item()*) as empty-sequence()', sendEvent, {
    nondeterministic: true,
    stores: true,
    permission: 'write',
  }),
];

export const eventCommands: Command[] = [
  {
    syntax: 'CREATE EVENT [name]',
    permission: 'admin',
    summary: 'Declares an event, which `db:event` can then send.',
    run: (context, { name }) => context.read(({ systemFiles }) => createEvent(systemFiles, name)),
  },
  {
    syntax: 'DROP EVENT [name]',
    permission: 'admin',
    summary: 'Drops an event.',
    run: (context, { name }) =>
      context.read(({ systemFiles }) => {
        requireEvent(systemFiles, name);
        systemFiles.write(FOLDER, name, undefined);
      }),
  },
  {
    syntax: 'SHOW EVENTS',
    permission: 'admin',
    summary: 'Lists the events.',
    run: (context) =>
      context.read(({ systemFiles }) => {
        const events = systemFiles.list(FOLDER).map((name) => ({ name }));
        return context.report(['Name'], events, 'Event');
      }),
  },
];
