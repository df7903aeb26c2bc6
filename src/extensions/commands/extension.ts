import { commandSyntax, type WorkerExtension } from '../../interface/index.js';
import { eventFunctions } from './events.js';
import { COMMANDS, executeScript, parseScript } from './execute.js';
import { nameOf } from './grammar.js';
import { keywordQuery } from './keyword-query.js';

export { matching } from './command.js';
export { parseScript, runScript } from './execute.js';
export { nameOf } from './grammar.js';

export default {
  name: 'commands',
  functions: eventFunctions,
  commands: COMMANDS,
  calls: { execute: executeScript },
  provides: [commandSyntax.provide({ parse: parseScript, nameOf, keywordQuery })],
} satisfies WorkerExtension;
