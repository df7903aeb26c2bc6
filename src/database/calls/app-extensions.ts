/** Makes an extension of what an app has defined with JavaScript's own values. */
import { XyliteError } from '../../errors/xylite-error.js';
import { LineCounter } from '../../formats/common/line-counter.js';
import type { FormatReader } from '../../formats/format-readers.js';
import { parseXmlDocument } from '../../formats/xml/parse.js';
import { invoke, javascriptFunctions } from '../../functions/javascript/functions.js';
import type { Command, Handler, WorkerExtension } from '../host/extension.js';
import type { Host } from '../host/host.js';
import { QueryRun } from '../host/query-run.js';
import { functionValues, toItems } from '../host/wire-values.js';
import type * as App from '../protocol/app-extension.js';
import type { Control, Limits, QueryRequest, Session } from '../protocol/calls.js';
import { withTimeout, type Runner } from '../scheduling/job.js';

const PARTS = ['functions', 'formats', 'commands', 'calls', 'start'];

/** On whose behalf an extension's queries run. */
interface Caller extends Pick<Limits, 'permission'> {
  readonly control: Control;
  readonly run: Runner;
  readonly session?: Session;
}

export function appExtension(name: string, given: unknown): WorkerExtension {
  if (typeof given !== 'object' || !given) throw new Error('its default export is no object');
  const unknown = Object.keys(given).find((key) => !PARTS.includes(key));
  if (unknown) throw new Error(`it exports '${unknown}', which is none of ${PARTS.join(', ')}`);
  const definition = given as App.ExtensionDefinition;
  const { functions = {}, formats = {}, commands = [], calls = {} } = definition;
  return {
    name,
    functions: Object.entries(functions).flatMap(([namespace, exports]) =>
      javascriptFunctions(namespace, exports, functionValues),
    ),
    formats: Object.entries(formats).map(([format, reader]) => formatOf(format, reader)),
    commands: commands.map(commandOf),
    appCalls: new Map(Object.entries(calls).map(([call, answer]) => [call, callOf(call, answer)])),
    start: async (host) => {
      await definition.start?.(storeOf(host, { control: {}, run: (job) => host.submit({}, job) }));
    },
  };
}

function storeOf(host: Host, { control, permission, run, session }: Caller): App.ExtensionStore {
  return {
    async query<Item>(text: string, options = {}) {
      const request: QueryRequest = { ...options, text, permission };
      const query = new QueryRun(host, request, { session, acts: control.acts });
      // That this query only reads says nothing about the next.
      const { values } = await run(query.asJob({ ...control, readsOnly: undefined }, toItems));
      return values as Item[];
    },
  };
}

function formatOf(name: string, definition: App.FormatDefinition): FormatReader {
  return {
    names: [name],
    fileEndings: definition.fileEndings?.map((ending) => ending.toLowerCase()),
    setUp({ path, warn, limits }) {
      const pieces: string[] = [];
      const position = new LineCounter();
      const toXml = (): string => definition.toXml(pieces.join(''), { path, warn });
      return {
        parser: {
          write(piece) {
            pieces.push(piece);
            position.advance(piece);
          },
          end: () =>
            parseXmlDocument(String(invoke(`The format ${name}`, toXml)), { limits }).table,
          position: () => position,
        },
      };
    },
  };
}

function commandOf(definition: App.CommandDefinition): Command {
  const { syntax, summary, permission = 'admin' } = definition;
  if (!/^[A-Z]/.test(syntax)) throw new Error('the syntax of a command must start with a keyword');
  return {
    syntax,
    summary,
    permission,
    async run({ host, script, run, session }, args) {
      const store = storeOf(host, { ...script, run, session });
      const output = await invoke(syntax.split(' ')[0], () => definition.run(args, store));
      return output === undefined ? undefined : `${String(output)}\n`;
    },
  };
}

function callOf(
  name: string,
  answer: (request: never, store: App.ExtensionStore) => unknown,
): Handler<'appCall'> {
  return (host, call, given) => {
    const control = withTimeout(given, call.timeout);
    const run: Runner = (job) => host.submit(call, job);
    const store = storeOf(host, { control, permission: call.permission, run });
    control.watchdog?.();
    // What it does is unknown, so no other worker may do it again.
    control.acts?.();
    return invoke(`The call ${name}`, () => answer(call.request as never, store));
  };
}

export function noSuchCall(name: string): XyliteError {
  return new XyliteError('xylite:extension', `No extension of this store has the call '${name}'.`);
}
