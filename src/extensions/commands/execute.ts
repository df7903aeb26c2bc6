import { located, XyliteError } from '../../errors/xylite-error.js';
import type { Host } from '../../database/host/host.js';
import { controlled, withTimeout } from '../../database/scheduling/job.js';
import type { Control, RequestOf } from '../../database/protocol/calls.js';
import { requirePermission } from '../../database/host/environment.js';
import { backupCommands } from './backup-commands.js';
import { CommandContext, type Command } from './command.js';
import { databaseCommands } from './database-commands.js';
import { formsOf, nameOf, type Form, type Invocation } from './grammar.js';
import { indexCommands } from './index-commands.js';
import { informationCommands } from './information-commands.js';
import { parseStringScript } from './parse-string.js';
import { parseXmlScript } from './parse-xml.js';
import { queryCommands } from './query-commands.js';
import { resourceCommands } from './resource-commands.js';
import { sessionCommands } from './session-commands.js';

/** The one table of commands, for parsing, help, completion and the reference. */
export const COMMANDS: readonly Command[] = [
  ...databaseCommands,
  ...resourceCommands,
  ...indexCommands,
  ...backupCommands,
  ...queryCommands,
  ...informationCommands,
  ...sessionCommands,
];

const MAX_NESTING = 64;

let forms: Form[] | undefined;

/** Throws for the first mistake in the script's syntax. */
export function parseScript(script: string): Invocation[] {
  forms ??= formsOf(COMMANDS);
  const parse = script.trimStart().startsWith('<') ? parseXmlScript : parseStringScript;
  return parse(script, COMMANDS, forms);
}

/** Nothing runs unless all of the script parses. A failing command leaves the earlier ones done. */
export function executeScript(
  host: Host,
  request: RequestOf<'execute'>,
  given: Control,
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
      for (const { command, args, position } of controlled(control, () => parseScript(script))) {
        try {
          control.watchdog?.();
          requirePermission(permission, command.permission, nameOf(command));
          output += (await command.run(context, args)) ?? '';
        } catch (error) {
          throw position ? located(error, position) : error;
        }
      }
      depth--;
      return output;
    };
    const settings = { control, permission, commands: COMMANDS, execute };
    const context = new CommandContext(host, run, settings);
    return (await execute(request.script)).replace(/\n$/, '');
  });
}
