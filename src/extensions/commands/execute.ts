import {
  controlled,
  located,
  requirePermission,
  withTimeout,
  XyliteError,
  type Command,
  type Control,
  type Host,
  type QueryHooks,
  type RequestOf,
  type Session,
} from '../../interface/index.js';
import { backupCommands } from './backup-commands.js';
import { databaseCommands } from './database-commands.js';
import { eventCommands } from './events.js';
import { formsOf, nameOf, type Form, type Invocation } from './grammar.js';
import { indexCommands } from './index-commands.js';
import { informationCommands } from './information-commands.js';
import { parseStringScript } from './parse-string.js';
import { parseXmlScript } from './parse-xml.js';
import { queryCommands } from './query-commands.js';
import { resourceCommands } from './resource-commands.js';
import { sessionCommands } from './session-commands.js';
import { ScriptContext } from './command.js';

/** Other extensions add theirs. Parsing, help and completion follow from the store's table. */
export const COMMANDS: readonly Command[] = [
  ...databaseCommands,
  ...resourceCommands,
  ...indexCommands,
  ...backupCommands,
  ...queryCommands,
  ...eventCommands,
  ...informationCommands,
  ...sessionCommands,
];

const MAX_NESTING = 64;

const formsByTable = new WeakMap<readonly Command[], Form[]>();

/** Throws for the first mistake in the script's syntax. */
export function parseScript({ extensions }: Host, script: string, isMessage = false): Invocation[] {
  const { commands } = extensions;
  const forms = formsByTable.get(commands) ?? formsOf(commands);
  formsByTable.set(commands, forms);
  return extensions.run(() =>
    script.trimStart().startsWith('<')
      ? parseXmlScript(script, commands, forms)
      : parseStringScript(script, commands, forms, isMessage),
  );
}

/** Whose script it is: the store's own, or a server's client's. */
export interface ScriptOwner {
  session: Session;
  readonly hooks?: QueryHooks;
  /** Whether the script is a message of BaseX's protocol. */
  readonly isMessage?: boolean;
}

export async function executeScript(
  host: Host,
  request: RequestOf<'execute'>,
  control: Control,
): Promise<string> {
  return (await runScript(host, request, control, host)).replace(/\n$/, '');
}

/** Nothing runs unless all of the script parses. A failing command leaves the earlier ones done. */
export function runScript(
  host: Host,
  request: RequestOf<'execute'>,
  given: Control,
  owner: ScriptOwner,
): Promise<string> {
  const { permission } = request;
  // That one query of a script only reads says nothing about the others.
  const control = withTimeout({ ...given, readsOnly: undefined }, request.timeout);
  return host.exclusively(request, async (run) => {
    let depth = 0;
    const execute = async (script: string): Promise<string> => {
      if (depth++ > MAX_NESTING) {
        throw new XyliteError('xylite:limit', `Scripts run each other over ${MAX_NESTING} deep.`);
      }
      let output = '';
      for (const { command, args, position } of controlled(control, () =>
        parseScript(host, script, owner.isMessage && depth === 1),
      )) {
        try {
          control.watchdog?.();
          requirePermission(permission, command.permission, nameOf(command));
          output += (await host.extensions.run(() => command.run(context, args))) ?? '';
        } catch (error) {
          throw position ? located(error, position) : error;
        }
      }
      depth--;
      return output;
    };
    const { commands } = host.extensions;
    const settings = { control, permission, commands, execute, hooks: owner.hooks };
    const context = new ScriptContext(host, run, settings, owner);
    return execute(request.script);
  });
}
