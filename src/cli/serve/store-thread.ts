/** The thread that holds the store. */
import { randomBytes } from 'node:crypto';
import { join } from 'node:path';
import type { MessagePort } from 'node:worker_threads';
import type { WorkerExtension } from '../../database/host/extension.js';
import type { Host } from '../../database/host/host.js';
import { openService } from '../../database/service.js';
import { DiskStorage } from '../../disk/disk-storage.js';
import { XyliteError } from '../../errors/xylite-error.js';
import { jobsOf } from '../../extensions/jobs/background-jobs.js';
import { connectedClients } from '../../extensions/jobs/log.js';
import { FilesInMemory, Site } from '../../extensions/server/extension.js';
import { loginsOf } from '../../extensions/users/extension.js';
import { asXyliteError } from '../../xquery/context/guarded.js';
import { ClientSession } from './protocol/client-session.js';
import { forRequests } from './extensions.js';
import { GAUGES, type Answer, type Call, type Notice, type Question } from './link.js';
import type { Reply, StoreCalls, ThreadData } from './link.js';
import { LogFiles } from './log-files.js';
import { Supervisor } from './supervisor.js';
import { WebappFolder } from './webapp-folder.js';

/** The milliseconds that a reply waits for others while the thread is busy. */
const LONGEST_HOLD = 0.5;

type Handlers = {
  [Name in keyof StoreCalls]: (question: Question<Name>) => Promise<Answer<Name>> | Answer<Name>;
};

class Outbox {
  #replies: Reply[] = [];
  #since = 0;

  constructor(private readonly port: MessagePort) {}

  add(reply: Reply): void {
    if (this.#replies.push(reply) > 1) return;
    this.#since = performance.now();
    setImmediate(() => this.#send());
  }

  notify(notice: Notice): void {
    this.port.postMessage(notice);
  }

  sendIfDue(): void {
    if (this.#replies.length > 0 && performance.now() - this.#since > LONGEST_HOLD) this.#send();
  }

  #send(): void {
    if (this.#replies.length > 0) this.port.postMessage(this.#replies.splice(0));
  }
}

async function openHost(
  data: ThreadData,
  storage: DiskStorage,
  outbox: Outbox,
  extensions: readonly WorkerExtension[],
): Promise<Host> {
  const { settings, gauges } = data;
  const supervisor = new Supervisor(gauges, () => outbox.sendIfDue());
  let opened: Host | undefined;
  const own: WorkerExtension = {
    name: 'serve',
    start(host) {
      opened = host;
      return {
        prepare(dynamic) {
          supervisor.noteQuery(dynamic);
          dynamic.set(connectedClients, loginsOf(host).clients);
        },
      };
    },
  };
  await openService(
    { name: 'xylite', storage: 'disk', durability: 'strict', network: settings.network },
    () => undefined,
    {
      storage,
      supervise: supervisor.supervise,
      extensions: [...forRequests(extensions, settings), own],
    },
  );
  return opened as Host;
}

/** Gives the password that was made for `admin`, if one was. */
async function prepareLogins(host: Host, data: ThreadData): Promise<string | undefined> {
  const { adminPassword, settings } = data;
  const logins = loginsOf(host);
  await logins.keepDigests(settings.tcpPort !== undefined);
  const isNeeded = !adminPassword && !(await logins.hasAdminPassword());
  const made = isNeeded ? randomBytes(14).toString('hex') : undefined;
  const password = adminPassword || made;
  if (password) await logins.setAdminPassword(password);
  return made;
}

function handlersOf(host: Host, { settings }: ThreadData, outbox: Outbox): Handlers {
  const { data, origins, restxqUser, timeout, logsRequests } = settings;
  const files = new LogFiles(join(data, 'logs'));
  const { log } = jobsOf(host);
  log.store = files;
  const webapp = settings.webapp ? new WebappFolder(settings.webapp, data) : new FilesInMemory();
  const site = new Site(host, { webapp, origins, restxqUser, timeout });
  const sessions = new Map<number, ClientSession>();
  const requestLog = logsRequests ? log : undefined;
  return {
    async http(request) {
      const start = performance.now();
      const response = await site.handle(request);
      // The query string is left out, as it may hold a password.
      const path = request.url.replace(/^\w+:\/\/[^/]*|\?.*/gs, '');
      const { address, port } = request.connection ?? {};
      const origin = { address: `${address}:${port}`, user: response.user ?? '-', start };
      requestLog?.write(String(response.status), `${request.method} ${path}`, origin);
      return response;
    },
    async admit(request) {
      const admitted = await site.admit(request);
      return 'status' in admitted ? admitted : undefined;
    },
    async logIn(login) {
      const { client } = login;
      const disconnect = (): void => outbox.notify({ notice: 'disconnect', client });
      const session = await ClientSession.open(login, {
        host,
        timeout,
        log: requestLog,
        disconnect,
      });
      if (session) sessions.set(client, session);
      return session !== undefined;
    },
    message(message) {
      const session = sessions.get(message.client);
      if (!session) throw new XyliteError('xylite:closed', 'The session has ended.');
      return session.answer(message);
    },
    leave(client) {
      sessions.get(client)?.close();
      sessions.delete(client);
    },
    async close() {
      await host.close();
      files.flush();
    },
  };
}

export async function runStoreThread(
  port: MessagePort,
  data: ThreadData,
  extensions: readonly WorkerExtension[],
): Promise<void> {
  const outbox = new Outbox(port);
  let storage: DiskStorage | undefined;
  try {
    storage = await DiskStorage.open(data.settings.data);
    const host = await openHost(data, storage, outbox, extensions);
    const handlers = handlersOf(host, data, outbox);
    const newPassword = await prepareLogins(host, data);
    storage.checkpoint();
    const answer = async ([id, name, question]: Call): Promise<void> => {
      try {
        outbox.add([id, await handlers[name](question as never)]);
      } catch (error) {
        outbox.add([id, undefined, asXyliteError(error).message]);
      }
    };
    port.on('message', (calls: Call[]) => {
      Atomics.store(data.gauges, GAUGES.taken, calls[calls.length - 1][0]);
      for (const call of calls) void answer(call);
    });
    outbox.notify({ notice: 'ready', newPassword });
  } catch (thrown) {
    storage?.close();
    const { code, message } = asXyliteError(thrown);
    outbox.notify({ notice: 'failed', code, message });
  }
}
