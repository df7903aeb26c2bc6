import { checkDatabaseName, type Command } from '../../interface/index.js';
import { matching } from './command.js';
import { matchingDatabases } from './database-commands.js';
import { listing } from './text-table.js';

export const backupCommands: Command[] = [
  {
    syntax: 'CREATE BACKUP [name] ([comment...])',
    permission: 'create',
    summary: 'Backs up a database, or those that a glob matches.',
    run: (context, { name, comment }) =>
      context.change((environment) =>
        matchingDatabases(environment, name).map((database) => ({
          name: 'create-backup',
          database,
          comment,
        })),
      ),
  },
  {
    syntax: 'RESTORE [name]',
    permission: 'create',
    summary: "Restores a backup, or a database's latest one.",
    run: (context, { name }) =>
      context.change(() => ({ name: 'restore', database: checkDatabaseName(name) })),
  },
  {
    syntax: 'DROP BACKUP [name]',
    permission: 'create',
    summary: 'Drops the backups whose name, or whose database, a glob matches.',
    run: (context, { name: pattern }) =>
      context.change(({ databases }) =>
        databases
          .backups()
          .filter(({ name, database }) => matching(pattern, [name, database]).length > 0)
          .map(({ name }) => ({ name: 'drop-backup', database: name })),
      ),
  },
  {
    syntax: 'ALTER BACKUP [name] [newname]',
    permission: 'create',
    summary: "Makes a backup, or a database's backups, those of another database.",
    run: (context, { name, newname }) =>
      context.change(() => ({
        name: 'alter-backup',
        database: checkDatabaseName(name),
        target: checkDatabaseName(newname),
      })),
  },
  {
    syntax: 'SHOW BACKUPS',
    permission: 'create',
    summary: 'Lists the backups.',
    run: (context) =>
      context.read(({ databases }) => {
        const rows = databases.backups().map(({ name, bytes, comment }) => [name, bytes, comment]);
        return listing(['Name', 'Size', 'Comment'], rows, 'backup');
      }),
  },
];
