import type { WorkerExtension } from '../../interface/index.js';
import { COMMANDS, executeScript, parseScript } from './execute.js';

export { nameOf as commandName } from './grammar.js';
export { keywordQuery } from './keyword-query.js';
export { executeScript, parseScript };

export default {
  name: 'commands',
  commands: COMMANDS,
  calls: { execute: executeScript },
} satisfies WorkerExtension;
