/** The store's side of a connection in BaseX's client protocol. */
import { normalizePath } from '../../../catalog/names.js';
import { planChanges } from '../../../database/changes/plan-changes.js';
import { requireRights } from '../../../database/changes/rights.js';
import { Environment } from '../../../database/host/environment.js';
import type { Host } from '../../../database/host/host.js';
import { FileResource } from '../../../database/model/resources.js';
import type { Session } from '../../../database/protocol/calls.js';
import { withTimeout, type Plan } from '../../../database/scheduling/job.js';
import { XyliteError } from '../../../errors/xylite-error.js';
import { nameOf, parseScript, runScript } from '../../../extensions/commands/extension.js';
import { CODES } from '../../../extensions/common/basex-fields.js';
import type { ServerLog } from '../../../extensions/jobs/log.js';
import { describeError } from '../../../extensions/server/extension.js';
import { loginsOf, type ConnectedClient, type User } from '../../../extensions/users/extension.js';
import type { Permission } from '../../../xquery/context/access.js';
import { asXyliteError } from '../../../xquery/context/guarded.js';
import { asItems, asWhole, ClientQuery, type RunSettings } from './client-query.js';
import { infoAbout } from './command-info.js';
import { openedName, operationFor } from './inputs.js';
import { durationSince, FAILURE, field, joined, SUCCESS, type Bytes } from './wire.js';
import type { ClientLogin, ClientMessage } from './wire.js';

/** Some clients never close a query, so one is forgotten after this many more. */
const MOST_QUERIES = 10_000;

const INPUT_COMMANDS = new Map<number | undefined, string>([
  [CODES.create, 'CREATE DB'],
  [CODES.add, 'ADD'],
  [CODES.replace, 'REPLACE'],
  [CODES.store, 'STORE'],
]);

export interface Surroundings {
  readonly host: Host;
  readonly timeout: number;
  readonly log: ServerLog | undefined;
  disconnect(): void;
}

export class ClientSession implements ConnectedClient {
  session: Session = { options: {} };
  readonly #surroundings: Surroundings;
  readonly #queries = new Map<string, ClientQuery>();
  #user: User;
  #nextId = 0;
  #isClosed = false;
  /** What the log calls the request that is being answered. Its text may hold a password. */
  #activity = '';

  private constructor(
    user: User,
    readonly address: string,
    surroundings: Surroundings,
  ) {
    this.#user = user;
    this.#surroundings = surroundings;
  }

  static async open(
    login: ClientLogin,
    surroundings: Surroundings,
  ): Promise<ClientSession | undefined> {
    const logins = loginsOf(surroundings.host);
    const user = await logins.byDigest(login, login.address);
    const address = `${login.address}:${login.port}`;
    surroundings.log?.write(user ? 'OK' : 'ERROR', 'LOGIN', { address, user: user?.name ?? '-' });
    const session = user && new ClientSession(user, address, surroundings);
    if (session) logins.clients.add(session);
    return session;
  }

  get name(): string {
    return this.#user.name;
  }

  get database(): string | undefined {
    return this.session.opened;
  }

  permissionOn(database?: string): Permission {
    return this.#user.permissionOn(database);
  }

  disconnect(): void {
    this.close();
    this.#surroundings.disconnect();
  }

  close(): void {
    this.#isClosed = true;
    loginsOf(this.#surroundings.host).clients.delete(this);
  }

  /** The three kinds of request report a failure in three ways. */
  async answer(message: ClientMessage): Promise<Bytes> {
    const { code, fields, input, deferred = [] } = message;
    const start = performance.now();
    this.#activity = '';
    try {
      const settings = await this.#settings();
      for (const [earlier, ...given] of deferred) this.#manage(settings, earlier, given);
      const reply = await (code === undefined
        ? this.#command(settings, fields[0], start)
        : input
          ? this.#input(code, fields[0], input, start)
          : (this.#manage(settings, code, fields) ??
            this.#query(settings, code, fields[0], start)));
      this.#log('OK', start);
      return joined([reply, SUCCESS]);
    } catch (thrown) {
      const error = asXyliteError(thrown);
      this.#activity = `${this.#activity} [${error.code}]`.trim();
      this.#log('ERROR', start);
      const text = field(describeError(error));
      if (code === undefined) return joined(['\0', text, FAILURE]);
      if (input) return joined([text, FAILURE]);
      this.#queries.delete(fields[0]);
      return joined(['\0', FAILURE, text]);
    }
  }

  /** Rights that were changed or taken away count from the next request on. */
  async #settings(): Promise<RunSettings> {
    const { host, timeout } = this.#surroundings;
    const user = this.#isClosed ? undefined : await loginsOf(host).find(this.name);
    if (!user) {
      this.disconnect();
      throw new XyliteError('basex:permission', 'The session has ended, or its user was dropped.');
    }
    this.#user = user;
    const hooks = { caller: this, session: this.session };
    return { host, permission: user.permission, control: withTimeout({}, timeout), hooks };
  }

  async #command(settings: RunSettings, script: string, start: number): Promise<Bytes> {
    const { host, permission, control } = settings;
    const { runquery = true, serialize = true } = this.session.options;
    // Unlike a script's output, that of this query can hold the bytes of binary items.
    const keyword = runquery && serialize && /^\s*xquery\s+(?=\S)/i.exec(script)?.[0];
    if (keyword) {
      this.#activity = 'XQUERY';
      const result = await new ClientQuery(script.slice(keyword.length)).run(settings, asWhole);
      return joined([result, field(infoAbout('XQUERY', {}, durationSince(start)))]);
    }
    const invocations = parseScript(host, script, true);
    if (invocations.length !== 1) {
      throw new XyliteError('basex:command', 'A message holds one command. EXECUTE runs several.');
    }
    const [{ command, args }] = invocations;
    const name = (this.#activity = nameOf(command));
    const owner = { session: this.session, hooks: { caller: this }, isMessage: true };
    const result = await (name === 'RETRIEVE'
      ? this.#retrieve(args.path)
      : runScript(host, { script, permission }, control, owner).finally(
          () => (this.session = owner.session),
        ));
    return joined([field(result), field(infoAbout(name, args, durationSince(start)))]);
  }

  #retrieve(path: string): Promise<Uint8Array> {
    return this.#submit(false, (environment) => {
      const database = environment.workspace.open(openedName(environment));
      const file = database.resourcesAt(normalizePath(path)).at(0);
      if (file instanceof FileResource && file.type === 'binary') return { result: file.bytes };
      throw new XyliteError('FODC0002', `There is no binary at '${path}'.`);
    });
  }

  async #input(code: number, name: string, input: Uint8Array, start: number): Promise<Bytes> {
    const command = (this.#activity = INPUT_COMMANDS.get(code) ?? '');
    await this.#submit(true, (environment) => {
      const operation = operationFor(environment, code, name, input);
      requireRights(environment.access, [operation]);
      return { result: undefined, apply: planChanges(environment.workspace, [operation]) };
    });
    const { options } = this.session;
    if (code === CODES.create)
      this.session = { options, opened: options.createonly ? undefined : name };
    return field(infoAbout(command, { name }, durationSince(start)));
  }

  /** Answers the requests that compile nothing. */
  #manage(
    settings: RunSettings,
    code: number,
    [id, ...rest]: readonly string[],
  ): Bytes | undefined {
    if (code === CODES.query) return field(this.#register(new ClientQuery(id)));
    if (code === CODES.info) return field(this.#queryWith(id).info);
    if (code === CODES.close) this.#queries.delete(id);
    else if (code === CODES.bind) this.#queryWith(id).bind(settings, rest[0], rest[1], rest[2]);
    else if (code === CODES.context) this.#queryWith(id).bind(settings, '', rest[0], rest[1]);
    else return undefined;
    return field('');
  }

  #queryWith(id: string): ClientQuery {
    const query = this.#queries.get(id);
    if (query) return query;
    throw new XyliteError('basex:command', `There is no query with the id ${id}.`);
  }

  async #query(settings: RunSettings, code: number, id: string, start: number): Promise<Bytes> {
    const query = this.#queryWith(id);
    if (code === CODES.options) return field(await query.options(settings));
    if (code === CODES.updating) return field(await query.isUpdating(settings));
    if (code !== CODES.execute && code !== CODES.results && code !== CODES.full) {
      throw new XyliteError('basex:command', `The request ${code} is no longer in the protocol.`);
    }
    this.#activity = 'QUERY';
    const finish = code === CODES.execute ? asWhole : asItems(code === CODES.full);
    const reply = await query.run(settings, finish);
    query.info = infoAbout('XQUERY', {}, durationSince(start));
    return reply;
  }

  #register(query: ClientQuery): string {
    const id = String(this.#nextId++);
    this.#queries.delete(String(this.#nextId - 1 - MOST_QUERIES));
    this.#queries.set(id, query);
    return id;
  }

  #submit<T>(writes: boolean, plan: (environment: Environment) => Plan<T>): Promise<T> {
    const { host } = this.#surroundings;
    const { session } = this;
    const { permission } = this.#user;
    return host.submit(
      {},
      {
        control: {},
        writes: () => writes,
        plan: (workspace) =>
          plan(new Environment(host, workspace, session, permission, undefined, { caller: this })),
      },
    );
  }

  #log(type: string, start: number): void {
    if (this.#activity === '') return;
    const origin = { address: this.address, user: this.name, start };
    this.#surroundings.log?.write(type, this.#activity, origin);
  }
}
