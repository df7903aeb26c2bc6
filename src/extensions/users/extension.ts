import type { WorkerExtension } from '../../interface/index.js';
import { userCommands } from './commands.js';
import { userFunctions } from './functions.js';
import { logins, loginsOf } from './logins.js';

export { ADMIN, type User } from './accounts.js';
export { loginsOf, type ConnectedClient, type Logins } from './logins.js';
export { REALM } from './passwords.js';

export default {
  name: 'users',
  functions: userFunctions,
  commands: userCommands,
  start: (host) => ({ prepare: (dynamic) => dynamic.set(logins, loginsOf(host)) }),
} satisfies WorkerExtension;
