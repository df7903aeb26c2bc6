/** Real servers for sync. Every port that they open is on 127.0.0.1, and they report to nobody. */
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdirSync, realpathSync, writeFileSync } from 'node:fs';
import { createServer, type AddressInfo } from 'node:net';
import { dirname, join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { AwsClient } from 'aws4fetch';
import { findProgram } from '../../../scripts/lib/install.js';
import { testProgram } from '../../../scripts/lib/test-programs.js';
import { temporaryFolder } from '../run-folder.js';
import { bundledCommand } from '../server/command.js';
import { basic, PASSWORD, startServer, type RunningServer } from '../server/process.js';

export const LOGIN = { username: 'admin', password: PASSWORD };
export const KEYS = { accessKeyId: 'tester', secretAccessKey: 'not-a-secret' };
export const AUTHORIZATION = basic(`admin:${PASSWORD}`);

export interface Server {
  readonly origin: string;
  /** Makes an empty database, bucket or folder, and gives its address. */
  create(name: string): Promise<string>;
  stop(): Promise<void>;
}

export async function freePorts(count: number): Promise<number[]> {
  const sockets = Array.from({ length: count }, () => createServer().listen(0, '127.0.0.1'));
  await Promise.all(sockets.map((socket) => once(socket, 'listening')));
  const ports = sockets.map((socket) => (socket.address() as AddressInfo).port);
  await Promise.all(sockets.map((socket) => once(socket.close(), 'close')));
  return ports;
}

/** Starts a program, waits until `isReady` says so, and gives the function that ends it. */
export async function launch(
  [program, ...args]: string[],
  isReady: () => Promise<boolean>,
  env: Record<string, string> = {},
): Promise<() => Promise<void>> {
  const child = spawn(program, args, { env: { ...process.env, ...env }, stdio: 'pipe' });
  let output = '';
  for (const stream of [child.stdout, child.stderr]) {
    stream.on('data', (data) => (output = (output + data).slice(-4000)));
  }
  const exited = once(child, 'exit');
  const kill = () => void child.kill('SIGKILL');
  process.once('exit', kill);
  const stop = async () => {
    process.off('exit', kill);
    kill();
    await exited;
  };
  const deadline = Date.now() + 120_000;
  while (!(await isReady().catch(() => false))) {
    if (child.exitCode !== null || Date.now() > deadline) {
      await stop();
      throw new Error(`${program} did not start:\n${output}`);
    }
    await sleep(100);
  }
  return stop;
}

export async function expectOk(request: Promise<Response>): Promise<void> {
  const response = await request;
  const text = await response.text();
  if (!response.ok) throw new Error(`${response.url}: ${response.status} ${text}`);
}

export async function startCouchDb(): Promise<Server> {
  const program = realpathSync(testProgram('CouchDB'));
  const folder = temporaryFolder('couchdb');
  const [port] = await freePorts(1);
  const origin = `http://127.0.0.1:${port}`;
  // A node without a name starts neither epmd nor Erlang's distribution.
  const flags = '-kernel error_logger silent +Bd -noinput +sbwt none +sbwtdcpu none +sbwtdio none';
  writeFileSync(join(folder, 'vm.args'), flags);
  const settings = [
    `[couchdb]\ndatabase_dir = ${folder}\nview_index_dir = ${folder}\n[cluster]\nn = 1`,
    `[chttpd]\nbind_address = 127.0.0.1\nport = ${port}\nenable_cors = true`,
    '[cors]\norigins = *\nmethods = GET, POST, PUT\nheaders = authorization, content-type',
    `[admins]\nadmin = ${LOGIN.password}\n[log]\nlevel = error`,
  ];
  writeFileSync(join(folder, 'local.ini'), `${settings.join('\n')}\n`);
  const headers = { Authorization: AUTHORIZATION };
  const put = (name: string) => fetch(`${origin}/${name}`, { method: 'PUT', headers });
  const defaults = join(dirname(program), '../etc/default.ini');
  const stop = await launch([program], async () => (await put('_users')).ok, {
    COUCHDB_ARGS_FILE: join(folder, 'vm.args'),
    COUCHDB_INI_FILES: `${defaults} ${join(folder, 'local.ini')}`,
  });
  return { origin, stop, create: (name) => expectOk(put(name)).then(() => `${origin}/${name}`) };
}

export async function startXylite(
  ...flags: string[]
): Promise<Server & Pick<RunningServer, 'query'>> {
  const data = ['--data', temporaryFolder('data')];
  const { origin, query, stop } = await startServer(await bundledCommand(), [...data, ...flags]);
  // Sync makes the database.
  return { origin, query, stop: () => stop(), create: async (name) => `${origin}/webdav/${name}` };
}

export async function startSeaweedFs(): Promise<Server> {
  const folder = temporaryFolder('seaweedfs');
  const ports = await freePorts(8);
  const portFlags = ['s3', 'master', 'volume', 'filer'].flatMap((part, index) => [
    `-${part}.port=${ports[index]}`,
    `-${part}.port.grpc=${ports[index + 4]}`,
  ]);
  const origin = `http://127.0.0.1:${ports[0]}`;
  const credentials = [{ accessKey: KEYS.accessKeyId, secretKey: KEYS.secretAccessKey }];
  const identity = { name: 'tester', credentials, actions: ['Admin', 'Read', 'Write', 'List'] };
  writeFileSync(join(folder, 's3.json'), JSON.stringify({ identities: [identity] }));
  const client = new AwsClient({ ...KEYS, service: 's3', retries: 0 });
  const put = (path: string, body?: string) =>
    client.fetch(`${origin}/${path}`, { method: 'PUT', body });
  const command = [
    ...[testProgram('SeaweedFS'), 'server', `-dir=${folder}`, ...portFlags],
    ...['-ip=127.0.0.1', '-ip.bind=127.0.0.1', '-master.telemetry=false', '-master.peers=none'],
    ...['-s3', `-s3.config=${join(folder, 's3.json')}`, '-s3.port.iceberg=0'],
    ...['s3', 'filer'].map((part) => `-${part}.localSocket=${join(folder, part)}.sock`),
    ...['-volume.max=20', '-master.volumeSizeLimitMB=64'],
  ];
  const stop = await launch(command, async () => {
    await put('bucket');
    return (await put('bucket/ready', 'yes')).ok;
  });
  return { origin, stop, create: async (name) => `${origin}/bucket/${name}/` };
}

/** Below `/closed/` it sends no CORS headers. */
export async function startLighttpd(): Promise<Server & { folder: string }> {
  const home = temporaryFolder('lighttpd');
  const folder = join(home, 'files');
  mkdirSync(folder);
  const [port] = await freePorts(1);
  const origin = `http://127.0.0.1:${port}`;
  const configuration = `
    server.modules = ("mod_setenv", "mod_webdav")
    server.bind = "127.0.0.1"
    server.port = ${port}
    server.document-root = "${folder}"
    server.upload-dirs = ("${home}")
    server.stat-cache-engine = "disable"
    mimetype.assign = ("" => "application/octet-stream")
    webdav.activate = "enable"
    $HTTP["url"] !~ "^/closed/" {
      setenv.set-response-header = (
        "Access-Control-Allow-Origin" => "*",
        "Access-Control-Allow-Methods" => "GET, PUT, DELETE, PROPFIND, MKCOL",
        "Access-Control-Allow-Headers" => "Authorization, Content-Type, Depth, If-Match, If-None-Match",
        "Access-Control-Expose-Headers" => "ETag, Retry-After"
      )
    }`;
  const file = join(home, 'lighttpd.conf');
  writeFileSync(file, `${configuration}\n`);
  const program = findProgram(['lighttpd']) ?? '/usr/sbin/lighttpd';
  const isReady = async () => (await fetch(origin, { method: 'OPTIONS' })).ok;
  const stop = await launch([program, '-D', '-f', file], isReady);
  const create = async (name: string) => {
    mkdirSync(join(folder, name), { recursive: true });
    return `${origin}/${name}/`;
  };
  return { origin, folder, stop, create };
}
