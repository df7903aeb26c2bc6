import {
  Journal,
  SystemDatabase,
  XyliteError,
  type Command,
  type CommandContext,
  type Permission,
} from '../../interface/index.js';
import { matching } from '../commands/extension.js';
import { Accounts, ADMIN, checkGrant, checkNotAdmin, grantOn } from './accounts.js';
import { withGrant, withoutGrant, type Account } from './accounts.js';
import { loginsOf } from './logins.js';
import { secretsOf } from './passwords.js';

function withAccounts<T>(context: CommandContext, work: (accounts: Accounts) => T): Promise<T> {
  return context.read(({ systemFiles }) => work(new Accounts(systemFiles)));
}

/** Other calls go on while the password is hashed. */
function savePassword(
  { host, run, script }: CommandContext,
  password: string,
  accountOf: (accounts: Accounts) => Account,
): Promise<void> {
  const journal = new Journal();
  return run({
    control: script.control,
    plan(workspace) {
      journal.beginAttempt();
      const files = new SystemDatabase(workspace);
      const accounts = new Accounts(files);
      const account = accountOf(accounts);
      const secrets = journal.recall(account.name, () =>
        secretsOf(account.name, password, loginsOf(host).keepsDigests),
      );
      accounts.save({ ...account, ...secrets });
      return { result: undefined, apply: files.planWrites() };
    },
  });
}

/** A glob passes over `admin`. A name without wildcards must be that of another user. */
function matchingAccounts(accounts: Accounts, glob: string): Account[] {
  if (!/[*?,]/.test(glob)) return [accounts.get(checkNotAdmin(glob))];
  return accounts.list().filter(({ name }) => name !== ADMIN && matching(glob, [name]).length > 0);
}

function changeOwnPassword(context: CommandContext, password: string): Promise<void> {
  const { hooks, permission = 'admin' } = context.script;
  if (!hooks?.caller && permission !== 'admin') {
    throw new XyliteError('basex:permission', 'PASSWORD needs a user who has logged in.');
  }
  return savePassword(context, password, (accounts) => accounts.get(hooks?.caller?.name ?? ADMIN));
}

async function showUsers(context: CommandContext, database: string): Promise<string> {
  const { hooks, permission: own = 'admin' } = context.script;
  const accounts = await context.read(({ workspace }) =>
    new Accounts(new SystemDatabase(workspace)).list(),
  );
  const rows = accounts
    .filter(({ name }) => own === 'admin' || name === hooks?.caller?.name)
    .map((account) => ({
      username: account.name,
      permission: database === '' ? account.permission : grantOn(account, database),
    }))
    .filter(({ permission }) => permission !== undefined);
  return context.report(['Username', 'Permission'], rows, 'user');
}

function showSessions({ host }: CommandContext): string {
  const lines = Array.from(
    loginsOf(host).clients,
    ({ name, address, database }) => `- ${name} [${address}]${database ? `: ${database}` : ''}\n`,
  );
  return `${lines.length} session(s)${lines.length > 0 ? ':' : '.'}\n${lines.sort().join('')}`;
}

/** It spares the session that it is sent from, which is the caller of its own commands. */
function kill({ host, script }: CommandContext, target: string): void {
  for (const client of loginsOf(host).clients) {
    const { name, address } = client;
    const isMeant = matching(target, [name, address, address.replace(/:\d+$/, '')]).length > 0;
    if (isMeant && client !== script.hooks?.caller) client.disconnect();
  }
}

export const userCommands: Command[] = [
  {
    syntax: 'CREATE USER [name] [password...]',
    permission: 'admin',
    summary: 'Creates a user without any permission, in the place of any other of that name.',
    run: (context, { name, password }) =>
      savePassword(context, password, () => ({
        name: checkNotAdmin(name),
        permission: 'none',
        grants: [],
      })),
  },
  {
    syntax: 'ALTER USER [name] [newname]',
    permission: 'admin',
    summary: 'Renames a user.',
    run: (context, { name, newname }) =>
      withAccounts(context, (accounts) => {
        const account = accounts.get(checkNotAdmin(name));
        if (accounts.find(checkNotAdmin(newname))) {
          throw new XyliteError('user:conflict', `There is a user '${newname}' already.`);
        }
        accounts.rename(account, newname);
      }),
  },
  {
    syntax: 'ALTER PASSWORD [name] [password...]',
    permission: 'admin',
    summary: "Changes a user's password.",
    run: (context, { name, password }) =>
      savePassword(context, password, (accounts) => accounts.get(name)),
  },
  {
    syntax: 'PASSWORD [password...]',
    permission: 'none',
    summary: "Changes the caller's own password.",
    run: (context, { password }) => changeOwnPassword(context, password),
  },
  {
    syntax: 'DROP USER [name] (ON [pattern])',
    permission: 'admin',
    summary: 'Drops the users that a glob matches, or only their permission for a pattern.',
    run: (context, { name, pattern }) =>
      withAccounts(context, (accounts) => {
        for (const account of matchingAccounts(accounts, name)) {
          if (pattern === '') accounts.remove(account.name);
          else accounts.save(withoutGrant(account, pattern));
        }
      }),
  },
  {
    syntax: 'GRANT [permission:NONE|READ|WRITE|CREATE|ADMIN] (ON [pattern]) (TO [name])',
    permission: 'admin',
    summary: 'Gives users a permission, globally or for the databases that a glob matches.',
    run: (context, { permission, pattern, name }) =>
      withAccounts(context, (accounts) => {
        if (name === '') throw new XyliteError('basex:command', 'GRANT needs TO and a name.');
        checkGrant(pattern, permission as Permission);
        for (const account of matchingAccounts(accounts, name)) {
          accounts.save(withGrant(account, pattern, permission as Permission));
        }
      }),
  },
  {
    syntax: 'SHOW USERS (ON [database])',
    permission: 'none',
    summary: 'Lists the users, or those with a permission of their own for a database.',
    run: (context, { database }) => showUsers(context, database),
  },
  {
    syntax: 'SHOW SESSIONS',
    permission: 'admin',
    summary: "Lists the clients that are connected by BaseX's protocol.",
    run: showSessions,
  },
  {
    syntax: 'KILL [target]',
    permission: 'admin',
    summary: 'Disconnects the other clients whose user or address a glob matches.',
    run: (context, { target }) => kill(context, target),
  },
];
