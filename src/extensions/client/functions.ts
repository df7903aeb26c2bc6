import {
  cast,
  ContextKey,
  contextual,
  isAtomic,
  parseXmlFragment,
  QName,
  serialize,
  toArray,
  withLegalCharacters,
  xs,
  XyliteError,
  type Atomic,
  type Builtin,
  type Call,
  type Integer,
  type Item,
  type Journal,
  type Sequence,
  type XMap,
} from '../../interface/index.js';
import { hasUri, typeIdOf, typeNameOf } from '../common/basex-protocol.js';
import { typedValue } from '../common/typed-values.js';
import { Connection, type RemoteBinding, type RemoteItem } from './connection.js';

const TRAITS = { permission: 'create', nondeterministic: true, constructs: true } as const;

export const mayConnect = new ContextKey<(origin: string) => boolean>(() => () => false, {
  needs: 'create',
  action: 'Connecting to a server',
});

/** A run's connections, which last over all its attempts. */
const connectionsByRun = new WeakMap<Journal, Map<string, Connection>>();

function connect(call: Call, host: string, port: Integer, user: string, password: string): Atomic {
  const { journal } = call.dynamic;
  const address = `${host.includes(':') ? `[${host}]` : host}:${port}`;
  if (!/^[\w.:-]+$/.test(host) || port < 1 || port > 65535) {
    throw new XyliteError('client:connect', `'${address}' is not a host and a port.`);
  }
  if (!call.dynamic.get(mayConnect)(`http://${address}`)) {
    const message = `The store's option network does not allow http://${address}.`;
    throw new XyliteError('client:connect', message);
  }
  const id = journal.once(`client:connect ${address} ${user}`, async () => {
    const connections = connectionsByRun.get(journal) ?? new Map<string, Connection>();
    const name = `basex://${address}/${connections.size}`;
    const connection = new Connection(host, Number(port));
    connectionsByRun.set(journal, connections.set(name, connection));
    journal.atEnd(() => connection.close());
    await connection.logIn(user, password);
    return name;
  });
  return cast(id, xs.anyURI);
}

const closed = new WeakSet<Connection>();

function using<T>(
  { dynamic }: Call,
  id: Atomic,
  key: string,
  use: (connection: Connection) => T | Promise<T>,
): T {
  dynamic.get(mayConnect);
  const connection = connectionsByRun.get(dynamic.journal)?.get(String(id));
  return dynamic.journal.once(`client:${key} ${id}`, () => {
    if (connection && !closed.has(connection)) return use(connection);
    throw new XyliteError('client:id', `There is no open session '${id}'.`);
  });
}

function bindingOf(name: Atomic, value: Sequence): RemoteBinding {
  const items = toArray(value).map((item) => {
    const type = typeNameOf(typeIdOf(item));
    if (!type)
      throw new XyliteError('client:function', 'Only nodes and atomic values can be sent.');
    const isText = isAtomic(item) || type === 'text()';
    return `${isText ? serializeText(item) : serialize(item)}\x02${type}`;
  });
  const written = name instanceof QName && name.uri !== '' ? name.expanded : String(name);
  return [written, items.join('\x01'), items.length > 0 ? '' : 'empty-sequence()'];
}

function serializeText(item: Item): string {
  return isAtomic(item) ? String(item) : serialize(item, new Map([['method', 'text']]));
}

function itemOf({ typeId, text }: RemoteItem): readonly Item[] {
  const type = typeNameOf(typeId);
  if (!type)
    throw new XyliteError('client:function', 'Only nodes and atomic values can be received.');
  const [uri, value] = hasUri(typeId) ? text.split('\0') : ['', text];
  if (type === 'document-node()') return [parseXmlFragment(value)];
  if (type === 'text()') return parseXmlFragment(value).children();
  if (type !== 'xs:QName') return toArray(typedValue(withLegalCharacters(value), type));
  const [local, prefix] = value
    .replace(/^Q\{.*\}/, '')
    .split(':')
    .reverse();
  return [new QName(uri, local, prefix)];
}

function query(call: Call, id: Atomic, text: string, variables?: XMap): Item[] {
  const bindings = variables?.keys().map((name) => bindingOf(name, variables.get(name))) ?? [];
  const key = `query ${JSON.stringify([text, bindings])}`;
  return using(call, id, key, (connection) => connection.query(text, bindings)).flatMap(itemOf);
}

export const clientFunctions: Builtin[] = [
  contextual(
    'client:connect($host as xs:string, $port as xs:integer, $user as xs:string, $password as xs:string) as xs:anyURI',
    connect,
    TRAITS,
  ),
  contextual(
    'client:execute($id as xs:anyURI, $command as xs:string) as xs:string',
    (call, id, command) =>
      withLegalCharacters(
        using(call, id, `execute ${command}`, (connection) => connection.execute(command)),
      ),
    TRAITS,
  ),
  contextual(
    'client:info($id as xs:anyURI) as xs:string',
    (call, id) => withLegalCharacters(using(call, id, 'info', ({ info }) => info)),
    TRAITS,
  ),
  contextual(
    'client:query($id as xs:anyURI, $query as xs:string, $bindings? as map(*)?) as item()*',
    query,
    TRAITS,
  ),
  contextual(
    'client:close($id as xs:anyURI) as empty-sequence()',
    (call, id) =>
      using(call, id, 'close', (connection) => {
        closed.add(connection);
        connection.close();
        return undefined;
      }),
    TRAITS,
  ),
];
