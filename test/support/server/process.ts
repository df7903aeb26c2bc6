import { spawn } from 'node:child_process';
import { once } from 'node:events';

export const PASSWORD = 'fig-and-plum';

export function basic(login: string): string {
  return `Basic ${Buffer.from(login).toString('base64')}`;
}

export interface Answer {
  status: number;
  headers: Headers;
  text: string;
}

export interface Asking extends Omit<RequestInit, 'headers'> {
  headers?: Record<string, string>;
  /** `name:password`, or `null` for no login. */
  login?: string | null;
}

/** Sends a request as `admin`, and follows no redirect. */
export async function ask(
  send: (request: Request) => Promise<Response>,
  url: string,
  { login = `admin:${PASSWORD}`, headers, ...rest }: Asking = {},
): Promise<Answer> {
  const all = { ...(login !== null && { authorization: basic(login) }), ...headers };
  const response = await send(new Request(url, { redirect: 'manual', headers: all, ...rest }));
  return { status: response.status, headers: response.headers, text: await response.text() };
}

export interface RunningServer {
  origin: string;
  port: number;
  tcpPort: number;
  pid: number;
  /** All that it has printed. */
  output(): string;
  ask(path: string, asking?: Asking): Promise<Answer>;
  query(text: string, asking?: Asking): Promise<Answer>;
  command(text: string, asking?: Asking): Promise<Answer>;
  stop(signal?: NodeJS.Signals): Promise<void>;
}

/** Runs `xylite serve` on a free port of the loopback address. It rejects if that ends at once. */
export async function startServer(
  script: string,
  args: string[],
  password: string | null = PASSWORD,
): Promise<RunningServer> {
  const env = { ...process.env, XYLITE_ADMIN_PASSWORD: password ?? undefined };
  const child = spawn(process.execPath, [script, 'serve', '--port', '0', ...args], { env });
  const ended = once(child, 'close');
  let output = '';
  child.stderr.on('data', (chunk) => (output += chunk));
  const origin = await new Promise<string>((resolve, reject) => {
    child.stdout.on('data', (chunk) => {
      const address = /serving at (\S+)\/\n/.exec((output += chunk))?.[1];
      if (address) resolve(address);
    });
    ended.then(([code]) => reject(new Error(`The server ended with ${code}: ${output}`)));
  });
  const inUrl = (name: string) => (text: string, asking?: Asking) =>
    ask(fetch, `${origin}/rest?${name}=${encodeURIComponent(text)}`, asking);
  return {
    origin,
    port: Number(new URL(origin).port),
    tcpPort: Number(/protocol is at \S+:(\d+)/.exec(output)?.[1]),
    pid: child.pid!,
    output: () => output,
    ask: (path, asking) => ask(fetch, origin + path, asking),
    query: inUrl('query'),
    command: inUrl('command'),
    async stop(signal = 'SIGTERM') {
      child.kill(signal);
      await ended;
    },
  };
}
