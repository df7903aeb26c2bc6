/** Links a database to a server. The server is remembered, and the login never. */
import { basex, couchdb, s3, sync, webdav, type Remote, type SyncOptions } from '../../sync.js';
import { plural } from '../controls/format.js';
import type { Workbench } from './workbench.js';

export interface Server {
  readonly kind: 'webdav' | 'couchdb' | 's3' | 'basex';
  readonly address: string;
  readonly mode: NonNullable<SyncOptions['mode']>;
}

export interface Login {
  readonly user: string;
  readonly secret: string;
}

const keyFor = (database: string): string => `sync:${database}`;

export function rememberedServer({ shelf }: Workbench, database: string): Server | undefined {
  return shelf.read<Server>(keyFor(database));
}

export function forgetServer({ shelf }: Workbench, database: string): void {
  shelf.remove(keyFor(database));
}

function remoteFor({ kind, address }: Server, { user, secret }: Login): Remote {
  if (kind === 's3') return s3(address, user ? { accessKeyId: user, secretAccessKey: secret } : {});
  const token = secret ? { token: secret } : {};
  return { webdav, couchdb, basex }[kind](
    address,
    user ? { username: user, password: secret } : token,
  );
}

/** An address may have a login in it, or a token after its path. */
function withoutSecrets(address: string): string {
  const url = new URL(address, document.baseURI);
  return url.origin + url.pathname;
}

export function startSync(
  workbench: Workbench,
  database: string,
  server: Server,
  login: Login,
): void {
  const { store, dialogs, shelf, syncs } = workbench;
  const confirmDeletions = (paths: string[]): Promise<boolean> =>
    dialogs.confirm(
      'Delete here too?',
      `${plural(paths.length, 'resource')} of ${database}, such as ${paths[0]}, vanished from the ` +
        'server. If you cancel, they stay here.',
      'Delete',
    );
  const options = { live: true, mode: server.mode, confirmDeletions };
  const link = sync(store.db(database), remoteFor(server, login), options);
  link.on('conflict', ({ path, copy }) =>
    workbench.say(`${path} was changed on both sides. Your version is now ${copy}.`),
  );
  syncs.add(database, link);
  shelf.write(keyFor(database), { ...server, address: withoutSecrets(server.address) });
}
