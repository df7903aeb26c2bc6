import {
  childElements,
  contextual,
  copyTree,
  element,
  parseXmlDocument,
  PERMISSIONS,
  serializeNode,
  systemFiles,
  XNode,
  XyliteError,
  type Builtin,
  type Call,
  type Permission,
} from '../../interface/index.js';
import { Accounts, ADMIN, checkGrant, checkNotAdmin, checkUserName } from './accounts.js';
import { withGrant, withoutGrant, type Account, type Secrets } from './accounts.js';
import { logins } from './logins.js';
import { ALGORITHM, isPassword, secretsOf } from './passwords.js';
import { scheduleChange } from './pending-changes.js';

const READS = { permission: 'admin', nondeterministic: true, constructs: true } as const;
const CHANGES = { permission: 'admin', nondeterministic: true, updating: true } as const;
const OWN = { nondeterministic: true, constructs: true } as const;

type Grant = readonly [pattern: string, permission: Permission];

function accountsOf({ dynamic }: Call): Accounts {
  dynamic.require('admin', 'Managing users');
  return new Accounts(dynamic.get(systemFiles));
}

function currentName({ dynamic }: Call): string {
  return dynamic.access.caller?.name ?? ADMIN;
}

/** An administrator sees all users, and anyone else only themselves. */
function visibleAccounts(call: Call): Account[] {
  const { access } = call.dynamic;
  if (access.permission === 'admin') return accountsOf(call).list();
  const name = access.caller?.name;
  if (name === undefined) return [];
  return access.runWith('admin', () => [accountsOf(call).find(name) ?? []].flat());
}

function listDetails(call: Call, name: string | undefined): XNode[] {
  const isOwn = name === call.dynamic.access.caller?.name;
  const accounts =
    name === undefined || isOwn
      ? visibleAccounts(call).filter((each) => name === undefined || each.name === name)
      : [accountsOf(call).get(name)];
  return accounts.map((account) => {
    const algorithms = [account.digest && 'digest', account.password && ALGORITHM];
    return element(
      'user',
      { name: account.name, permission: account.permission },
      algorithms.map((algorithm) => algorithm && element('password', { algorithm })),
      account.grants.map(([pattern, permission]) => element('database', { pattern, permission })),
      account.info && infoNode(account.info),
    ).toNode();
  });
}

function infoNode(markup = '<info/>'): XNode {
  const [root] = childElements(parseXmlDocument(markup));
  return new XNode(copyTree(root.table, root.pre), 0);
}

function hashed({ dynamic }: Call, name: string, password: string): Secrets {
  const { keepsDigests } = dynamic.get(logins);
  return dynamic.journal.recall(`user:hash ${name} ${password}`, () =>
    secretsOf(name, password, keepsDigests),
  );
}

function grantsOf(permissions: readonly string[], patterns?: readonly string[]): Grant[] {
  if (patterns && patterns.length !== permissions.length) {
    throw new XyliteError('user:pattern', 'There must be one pattern for each permission.');
  }
  const grants = permissions.map((written, index): Grant => {
    const permission = PERMISSIONS.find((each) => each === written);
    if (!permission) {
      const message = `'${written}' is none of the permissions ${PERMISSIONS.join(', ')}.`;
      throw new XyliteError('user:permission', message);
    }
    const pattern = patterns?.[index] ?? '';
    checkGrant(pattern, permission);
    return [pattern, permission];
  });
  return patterns ? grants : grants.slice(-1);
}

function granted(account: Account, grants: readonly Grant[]): Account {
  return grants.reduce((result, grant) => withGrant(result, ...grant), account);
}

/** Gives the function that changes the account, as earlier changes will have left it. */
function updater(call: Call, name: string, update: (account: Account) => Account): () => void {
  const accounts = accountsOf(call);
  accounts.get(name);
  return () => accounts.save(update(accounts.get(name)));
}

function create(
  call: Call,
  name: string,
  password: string,
  permissions: readonly string[] = [],
  patterns?: readonly string[],
  info?: XNode,
): undefined {
  const accounts = accountsOf(call);
  checkNotAdmin(name);
  const grants = grantsOf(permissions, patterns);
  const blank: Account = { name, permission: 'none', grants: [], ...hashed(call, name, password) };
  const account = { ...granted(blank, grants), info: info && serializeNode(info) };
  return scheduleChange(call, { kind: 'create', user: name, make: () => accounts.save(account) });
}

function grant(
  call: Call,
  name: string,
  permissions: readonly string[],
  given?: readonly string[],
): undefined {
  const grants = grantsOf(permissions, given);
  const make = updater(call, checkNotAdmin(name), (account) => granted(account, grants));
  const patterns = grants.map(([pattern]) => pattern);
  return scheduleChange(call, { kind: 'grant', user: name, patterns, make });
}

function drop(call: Call, name: string, patterns: readonly string[] = ['']): undefined {
  for (const pattern of patterns) checkGrant(pattern, 'none');
  const accounts = accountsOf(call);
  accounts.get(checkNotAdmin(name));
  const make = (): void => {
    const account = accounts.find(name);
    if (patterns.includes('')) accounts.remove(name);
    else if (account) accounts.save(patterns.reduce(withoutGrant, account));
  };
  return scheduleChange(call, { kind: 'drop', user: name, patterns, make });
}

function alter(call: Call, name: string, newName: string): undefined {
  const accounts = accountsOf(call);
  accounts.get(checkNotAdmin(name));
  if (checkNotAdmin(newName) === name) {
    throw new XyliteError('user:equal', `The user is called '${name}' already.`);
  }
  const make = (): void => accounts.rename(accounts.get(name), newName);
  return scheduleChange(call, { kind: 'alter', user: name, make });
}

function setPassword(call: Call, name: string, password: string): undefined {
  accountsOf(call).get(name);
  const secrets = hashed(call, name, password);
  const make = updater(call, name, (account) => ({ ...account, ...secrets }));
  return scheduleChange(call, { kind: 'password', user: name, make });
}

function check(call: Call, name: string, password: string): undefined {
  const stored = accountsOf(call).get(name).password;
  const key = `user:check ${stored} ${password}`;
  if (call.dynamic.journal.recall(key, () => isPassword(password, stored))) return undefined;
  throw new XyliteError('user:password', `That is not the password of '${name}'.`);
}

function updateInfo(call: Call, node: XNode, name?: string): undefined {
  const info = serializeNode(node);
  const accounts = accountsOf(call);
  const make =
    name === undefined
      ? (): void => void (accounts.sharedInfo = info)
      : updater(call, name, (account) => ({ ...account, info }));
  return scheduleChange(call, { kind: 'update-info', user: name ?? '', make });
}

export const userFunctions: Builtin[] = [
  contextual('user:current() as xs:string', currentName, OWN),
  contextual(
    'user:list() as xs:string*',
    (call) => visibleAccounts(call).map(({ name }) => name),
    OWN,
  ),
  contextual('user:list-details($name? as xs:string) as element(user)*', listDetails, OWN),
  contextual(
    'user:exists($name as xs:string) as xs:boolean',
    (call, name) => accountsOf(call).find(checkUserName(name)) !== undefined,
    READS,
  ),
  contextual(
    'user:check($name as xs:string, $password as xs:string) as empty-sequence()',
    check,
    READS,
  ),
  contextual(
    'user:info($name? as xs:string) as element(info)',
    (call, name) => {
      const accounts = accountsOf(call);
      return infoNode(name === undefined ? accounts.sharedInfo : accounts.get(name).info);
    },
    READS,
  ),
  contextual(
    'user:create($name as xs:string, $password as xs:string, $permissions? as xs:string*, $patterns? as xs:string*, $info? as element(info)) as empty-sequence()',
    create,
    CHANGES,
  ),
  contextual(
    'user:grant($name as xs:string, $permissions as xs:string*, $patterns? as xs:string*) as empty-sequence()',
    grant,
    CHANGES,
  ),
  contextual(
    'user:drop($name as xs:string, $patterns? as xs:string*) as empty-sequence()',
    drop,
    CHANGES,
  ),
  contextual(
    'user:alter($name as xs:string, $newname as xs:string) as empty-sequence()',
    alter,
    CHANGES,
  ),
  contextual(
    'user:password($name as xs:string, $password as xs:string) as empty-sequence()',
    setPassword,
    CHANGES,
  ),
  contextual(
    'user:update-info($info as element(info), $name? as xs:string) as empty-sequence()',
    updateInfo,
    CHANGES,
  ),
];
