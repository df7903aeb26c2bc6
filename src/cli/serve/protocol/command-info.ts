import type { CommandArguments } from '../../../database/host/extension.js';

type Info = (args: CommandArguments, duration: string) => string;

const ran: Info = (_, duration) => `\nQuery executed in ${duration}.`;
const stored: Info = (_, duration) => `Resource(s) stored in ${duration}.`;

/** What BaseX tells a client about a command that has no output of its own. */
const INFOS: Readonly<Record<string, Info | undefined>> = {
  XQUERY: ran,
  FIND: ran,
  RUN: ran,
  'CREATE DB': ({ name }, duration) => `Database '${name}' created in ${duration}.`,
  OPEN: ({ name }, duration) => `Database '${name}' was opened in ${duration}.`,
  'DROP DB': ({ name }) => `Database '${name}' was dropped.`,
  'ALTER DB': ({ name, newname }) => `Database '${name}' was renamed to '${newname}'.`,
  COPY: ({ name }, duration) => `Database '${name}' was copied in ${duration}.`,
  OPTIMIZE: (_, duration) => `Database was optimized in ${duration}.`,
  CLOSE: () => 'Database was closed.',
  'CREATE BACKUP': ({ name }, duration) => `Backup for '${name}' was created in ${duration}.`,
  RESTORE: ({ name }, duration) => `'${name}' was restored in ${duration}.`,
  'ALTER PASSWORD': ({ name }) => `Password of user '${name}' changed.`,
  PASSWORD: () => 'Password changed.',
  ADD: (_, duration) => `Resource(s) added in ${duration}.`,
  REPLACE: (_, duration) => `Resource(s) replaced in ${duration}.`,
  STORE: stored,
  DELETE: (_, duration) => `Resource(s) deleted in ${duration}.`,
  RENAME: (_, duration) => `Resource(s) renamed in ${duration}.`,
  SET: ({ option, value }) => `${option.toUpperCase()}: ${value}`,
  'CREATE USER': ({ name }) => `User '${name}' created.`,
  'DROP USER': ({ name }) => `User '${name}' dropped.`,
  GRANT: ({ permission, name }) => `${permission.toUpperCase()} granted to '${name}'.`,
};

export function infoAbout(command: string, args: CommandArguments, duration: string): string {
  const info = INFOS[command]?.(args, duration);
  return info === undefined ? '' : `${info}\n`;
}
