/** `session:`, for the session of the request, and `sessions:`, for all. */
import {
  contextual,
  DateTime,
  encodeHex,
  MapBuilder,
  XyliteError,
  type Builtin,
  type Call,
  type Header,
  type Sequence,
} from '../../../interface/index.js';
import { currentExchange, type Exchange } from '../site/exchange.js';
import { SessionFiles, type WebSession } from './session-files.js';

const COOKIE = 'JSESSIONID';
const OWN = { nondeterministic: true, constructs: true } as const;
const ANY = { ...OWN, permission: 'admin' } as const;

/** The header for a session that the request has started. */
export function sessionCookie({ newSessionId, contextPath, request }: Exchange): Header[] {
  if (newSessionId === undefined) return [];
  const isSecure =
    request.url.startsWith('https:') || request.headers['x-forwarded-proto'] === 'https';
  const attributes = `Path=${contextPath || '/'}; HttpOnly; SameSite=Lax${isSecure ? '; Secure' : ''}`;
  return [['Set-Cookie', `${COOKIE}=${newSessionId}; ${attributes}`]];
}

function filesOf({ dynamic }: Call): SessionFiles {
  return new SessionFiles(dynamic, dynamic.get(currentExchange).host);
}

/** What a request that another site caused does to its session is not kept. */
function change(call: Call, work: (files: SessionFiles) => void): undefined {
  if (!call.dynamic.get(currentExchange).isForeign) work(filesOf(call));
  return undefined;
}

function ownSession(call: Call): WebSession | undefined {
  const { newSessionId, cookies, user } = call.dynamic.get(currentExchange);
  const files = filesOf(call);
  const session = files.find(newSessionId ?? '') ?? files.find(cookies.get(COOKIE) ?? '');
  if (session?.user !== user.name) return undefined;
  change(call, () => files.touch(session));
  return session;
}

/** An id that the client has made up is never adopted. */
function startedSession(call: Call): WebSession {
  const present = ownSession(call);
  if (present) return present;
  const exchange = call.dynamic.get(currentExchange);
  const id = exchange.newSessionId ?? encodeHex(crypto.getRandomValues(new Uint8Array(20)));
  const { now } = call.dynamic;
  const values = new MapBuilder().build();
  const session = { id, created: now, accessed: now, user: exchange.user.name, values };
  change(call, (files) => {
    files.save(session);
    exchange.newSessionId = id;
  });
  return session;
}

function sessionWithId(call: Call, id: string): WebSession {
  call.dynamic.require('admin', 'The sessions module');
  const session = filesOf(call).find(id);
  if (session) return session;
  throw new XyliteError('sessions:not-found', `There is no session '${id}'.`);
}

const timeOf = (milliseconds: number): DateTime => DateTime.fromEpoch(milliseconds, 0);

function get(session: WebSession | undefined, name: string, fallback: Sequence): Sequence {
  return session?.values.has(name) ? session.values.get(name) : fallback;
}

function set(call: Call, session: WebSession, name: string, value: Sequence): undefined {
  return change(call, (files) =>
    files.save({ ...session, accessed: call.dynamic.now, values: session.values.put(name, value) }),
  );
}

function remove(call: Call, session: WebSession | undefined, name: string): undefined {
  if (!session?.values.has(name)) return undefined;
  return change(call, (files) =>
    files.save({ ...session, accessed: call.dynamic.now, values: session.values.remove(name) }),
  );
}

function close(call: Call, session: WebSession | undefined): undefined {
  return session && change(call, (files) => files.remove(session.id));
}

export const sessionFunctions: Builtin[] = [
  contextual('session:id() as xs:string', (call) => startedSession(call).id, OWN),
  contextual(
    'session:created() as xs:dateTime',
    (call) => timeOf(startedSession(call).created),
    OWN,
  ),
  contextual(
    'session:accessed() as xs:dateTime',
    (call) => timeOf(startedSession(call).accessed),
    OWN,
  ),
  contextual('session:names() as xs:string*', (call) => ownSession(call)?.values.keys(), OWN),
  contextual(
    'session:get($name as xs:string, $default? as item()*) as item()*',
    (call, name, fallback) => get(ownSession(call), name, fallback),
    OWN,
  ),
  contextual(
    'session:set($name as xs:string, $value as item()*) as empty-sequence()',
    (call, name, value) => set(call, startedSession(call), name, value),
    OWN,
  ),
  contextual(
    'session:delete($name as xs:string) as empty-sequence()',
    (call, name) => remove(call, ownSession(call), name),
    OWN,
  ),
  contextual('session:close() as empty-sequence()', (call) => close(call, ownSession(call)), OWN),

  contextual(
    'sessions:ids() as xs:string*',
    (call) => {
      call.dynamic.require('admin', 'The sessions module');
      return filesOf(call).ids();
    },
    ANY,
  ),
  contextual(
    'sessions:created($id as xs:string) as xs:dateTime',
    (call, id) => timeOf(sessionWithId(call, id).created),
    ANY,
  ),
  contextual(
    'sessions:accessed($id as xs:string) as xs:dateTime',
    (call, id) => timeOf(sessionWithId(call, id).accessed),
    ANY,
  ),
  contextual(
    'sessions:names($id as xs:string) as xs:string*',
    (call, id) => sessionWithId(call, id).values.keys(),
    ANY,
  ),
  contextual(
    'sessions:get($id as xs:string, $name as xs:string, $default? as item()*) as item()*',
    (call, id, name, fallback) => get(sessionWithId(call, id), name, fallback),
    ANY,
  ),
  contextual(
    'sessions:set($id as xs:string, $name as xs:string, $value as item()*) as empty-sequence()',
    (call, id, name, value) => set(call, sessionWithId(call, id), name, value),
    ANY,
  ),
  contextual(
    'sessions:delete($id as xs:string, $name as xs:string) as empty-sequence()',
    (call, id, name) => remove(call, sessionWithId(call, id), name),
    ANY,
  ),
  contextual(
    'sessions:close($id as xs:string) as empty-sequence()',
    (call, id) => close(call, sessionWithId(call, id)),
    ANY,
  ),
];
