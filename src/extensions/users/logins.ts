import {
  ContextKey,
  isDatabaseName,
  needsStore,
  readJob,
  SYSTEM_DATABASE,
  SystemDatabase,
  type Caller,
  type Host,
} from '../../interface/index.js';
import { Accounts, ADMIN, User } from './accounts.js';
import { digestOf, isAnswer, isPassword, secretsOf } from './passwords.js';
import { Throttle } from './throttle.js';

/** A client of BaseX's protocol that has logged in. */
export interface ConnectedClient extends Caller {
  /** With its port. */
  readonly address: string;
  readonly database: string | undefined;
  disconnect(): void;
}

/** Who may use a store from outside, and who is connected to it. */
export class Logins {
  readonly clients = new Set<ConnectedClient>();
  readonly #host: Host;
  readonly #throttle = new Throttle();
  #keepsDigests = false;
  /** The users that were looked up, as of one state of the system's files. */
  #known = { state: undefined as unknown, users: new Map<string, User>() };
  /** By name, the password that last proved right, since hashing it for each request is too slow. */
  readonly #proven = new Map<string, { password: string; hash: string | undefined }>();
  readonly #checks = new Map<string, Promise<User | undefined>>();

  constructor(host: Host) {
    this.#host = host;
  }

  /** Whether a password that is set also leaves its digest for BaseX's client protocol. */
  get keepsDigests(): boolean {
    return this.#keepsDigests;
  }

  /** Turning it off erases the digests. */
  async keepDigests(isOn: boolean): Promise<void> {
    this.#keepsDigests = isOn;
    if (isOn) return;
    await this.#change((accounts) => {
      const withDigest = accounts.list().filter(({ digest }) => digest);
      for (const account of withDigest) accounts.save({ ...account, digest: undefined });
    });
  }

  async hasAdminPassword(): Promise<boolean> {
    return (await this.find(ADMIN))?.account.password !== undefined;
  }

  async setAdminPassword(password: string): Promise<void> {
    const secrets = await secretsOf(ADMIN, password, this.#keepsDigests);
    await this.#change((accounts) => accounts.save({ ...accounts.get(ADMIN), ...secrets }));
    this.#proven.set(ADMIN, { password, hash: secrets.password });
  }

  /** The user with the rights that they have now. */
  async find(name: string): Promise<User | undefined> {
    const { cache, isPersistent } = this.#host;
    const state = cache.entry(SYSTEM_DATABASE);
    // With other tabs, only a job learns whether the store has moved on.
    if (isPersistent || state !== this.#known.state) this.#known = { state, users: new Map() };
    const { users } = this.#known;
    if (users.has(name)) return users.get(name);
    const job = readJob({}, (workspace) => new Accounts(new SystemDatabase(workspace)).find(name));
    const account = await this.#host.submit({}, job);
    return account && users.set(name, new User(account)).get(name);
  }

  /** `undefined` if the password is wrong. Rejects with `xylite:logins` if too many are waiting. */
  async byPassword(name: string, password: string, address: string): Promise<User | undefined> {
    if (this.#throttle.isIdle(address, name)) {
      const user = await this.find(name);
      // Another guess may have come meanwhile, and this one must then wait its turn.
      if (this.#isProven(user, password) && this.#throttle.isIdle(address, name)) return user;
    }
    // A browser sends many requests with the same login at once.
    const key = JSON.stringify([address, name, password]);
    const check =
      this.#checks.get(key) ??
      this.#throttle
        .attempt(address, throttled(name), () => this.#check(name, password))
        .finally(() => this.#checks.delete(key));
    this.#checks.set(key, check);
    return check;
  }

  async byDigest(
    { name, nonce, answer }: { name: string; nonce: string; answer: string },
    address: string,
  ): Promise<User | undefined> {
    const check = async (): Promise<User | undefined> => {
      const user = await this.find(name);
      return isAnswer(answer, nonce, user?.account.digest) ? user : undefined;
    };
    // A pool of connections logs in all at once, and would overfill the line.
    const user = await check();
    if (user && this.#throttle.isIdle(address, name)) return user;
    return this.#throttle.attempt(address, throttled(name), check);
  }

  #isProven(user: User | undefined, password: string): boolean {
    const proven = user && this.#proven.get(user.name);
    return proven?.password === password && proven.hash === user?.account.password;
  }

  async #check(name: string, password: string): Promise<User | undefined> {
    const user = await this.find(name);
    if (this.#isProven(user, password)) return user;
    const hash = user?.account.password;
    if (!(await isPassword(password, hash)) || password === '') return undefined;
    this.#proven.set(name, { password, hash });
    if (this.#keepsDigests && !user?.account.digest) {
      await this.#change((accounts) => {
        const account = accounts.find(name);
        if (!account || account.password !== hash) return;
        accounts.save({ ...account, digest: digestOf(name, password) });
      });
    }
    return user;
  }

  #change(change: (accounts: Accounts) => void): Promise<void> {
    return this.#host.submit(
      {},
      {
        control: {},
        plan(workspace) {
          const files = new SystemDatabase(workspace);
          change(new Accounts(files));
          return { result: undefined, apply: files.planWrites() };
        },
      },
    );
  }
}

/** What no user can be called shares one line, however long it is. */
function throttled(name: string): string {
  return isDatabaseName(name) ? name : '';
}

const loginsByHost = new WeakMap<Host, Logins>();

export function loginsOf(host: Host): Logins {
  const found = loginsByHost.get(host) ?? new Logins(host);
  loginsByHost.set(host, found);
  return found;
}

export const logins = new ContextKey<Logins>(() => {
  throw needsStore('The user module');
});
