/** The users of a store, each a JSON file among the system's. */
import {
  isBelow,
  isDatabaseName,
  XyliteError,
  type Caller,
  type Permission,
  type SystemFiles,
} from '../../interface/index.js';
import { matching } from '../commands/extension.js';

export const ADMIN = 'admin';

const FOLDER = 'users';
/** No user has this name, as none starts with a dot. */
const SHARED_INFO = '.info';

export interface Secrets {
  /** What `hashPassword` gave. A user without it cannot log in. */
  readonly password?: string;
  /** For BaseX's client protocol. */
  readonly digest?: string;
}

export interface Account extends Secrets {
  readonly name: string;
  readonly permission: Permission;
  /** For the databases that a glob matches. The first match counts. */
  readonly grants: readonly (readonly [pattern: string, permission: Permission])[];
  /** An `info` element. */
  readonly info?: string;
}

export class Accounts {
  readonly #files: SystemFiles;

  constructor(files: SystemFiles) {
    this.#files = files;
  }

  get sharedInfo(): string | undefined {
    return this.#read<string>(SHARED_INFO);
  }

  set sharedInfo(info: string) {
    this.#write(SHARED_INFO, info);
  }

  /** `admin` comes first. */
  list(): Account[] {
    const others = this.#files.list(FOLDER).filter((name) => name !== ADMIN);
    return [ADMIN, ...others].flatMap((name) => this.find(name) ?? []);
  }

  /** Every store has `admin`, at first without a password. */
  find(name: string): Account | undefined {
    const stored = isDatabaseName(name) ? this.#read<Account>(name) : undefined;
    return stored ?? (name === ADMIN ? { name, permission: 'admin', grants: [] } : undefined);
  }

  get(name: string): Account {
    const account = this.find(checkUserName(name));
    if (account) return account;
    throw new XyliteError('user:unknown', `There is no user '${name}'.`);
  }

  save(account: Account): void {
    this.#write(account.name, account);
  }

  remove(name: string): void {
    this.#files.write(FOLDER, name, undefined);
  }

  /** The digest depends on the name, so it goes. */
  rename(account: Account, name: string): void {
    this.remove(account.name);
    this.save({ ...account, name, digest: undefined });
  }

  #read<T>(name: string): T | undefined {
    const bytes = this.#files.read(FOLDER, name);
    return bytes && (JSON.parse(new TextDecoder().decode(bytes)) as T);
  }

  #write(name: string, value: unknown): void {
    this.#files.write(FOLDER, name, new TextEncoder().encode(JSON.stringify(value)));
  }
}

/** An account as the store's checks see it. */
export class User implements Caller {
  readonly name: string;
  /** The most that the user may do in any database. */
  readonly permission: Permission;

  constructor(readonly account: Account) {
    this.name = account.name;
    this.permission = account.grants.reduce(
      (most, [, granted]) => (isBelow(most, granted) ? granted : most),
      account.permission,
    );
  }

  permissionOn(database?: string): Permission {
    const granted = database === undefined ? undefined : grantOn(this.account, database);
    return granted ?? this.account.permission;
  }
}

export function grantOn({ grants }: Account, database: string): Permission | undefined {
  return grants.find(([pattern]) => matching(pattern, [database]).length > 0)?.[1];
}

/** The empty pattern stands for the global permission. */
export function withGrant(account: Account, pattern: string, permission: Permission): Account {
  if (pattern === '') return { ...account, permission };
  return { ...account, grants: [...new Map(account.grants).set(pattern, permission)] };
}

export function withoutGrant(account: Account, pattern: string): Account {
  return { ...account, grants: account.grants.filter(([each]) => each !== pattern) };
}

export function checkUserName(name: string): string {
  if (isDatabaseName(name)) return name;
  throw new XyliteError('user:name', `'${name}' is not a valid name for a user.`);
}

/** For the name of a user who is to be created, renamed, dropped or given other rights. */
export function checkNotAdmin(name: string): string {
  if (checkUserName(name) !== ADMIN) return name;
  throw new XyliteError('user:admin', 'Of the user admin, only the password can be changed.');
}

export function checkGrant(pattern: string, permission: Permission): void {
  if (pattern === '') return;
  if (!pattern.split(',').every((glob) => isDatabaseName(glob.trim().replace(/[*?]/g, 'x')))) {
    throw new XyliteError('user:pattern', `'${pattern}' is not a pattern for database names.`);
  }
  if (isBelow('write', permission)) {
    throw new XyliteError('user:local', 'The permission for a database is none, read or write.');
  }
}
