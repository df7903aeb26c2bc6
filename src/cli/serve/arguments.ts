import { statSync } from 'node:fs';
import { parseArgs } from 'node:util';
import { XyliteError } from '../../errors/xylite-error.js';
import { checkedOrigin, DEFAULT_MAX_BODY, DEFAULT_TIMEOUT } from '../../hosting/site-options.js';

const MEGABYTE = 2 ** 20;

export const SERVE_USAGE = `Usage: xylite serve --data <folder> [options]

  --data <folder>        Keep the store here
  --webapp <folder>      Serve its RESTXQ modules at /, and its folder static at /static
  --port <number>        The HTTP port (8984); 0 takes a free one
  --tcp-port <number>    Also speak BaseX's client protocol, on this port
  --host <address>       Listen on this address (127.0.0.1)
  --allow-host <name>    Also answer requests for this host name
  --allow-origin <url>   Let pages of this origin send any request, with CORS
  --restxq-user <name>   Run RESTXQ as this user, without a login
  --allow-files          Let queries use file: on this machine
  --allow-proc           Let queries use proc:
  --allow-network <url>  Let queries reach this origin, or with "any" all
  --timeout <seconds>    Stop a query after this time (${DEFAULT_TIMEOUT / 1000})
  --max-body <megabytes> Refuse a larger request (${DEFAULT_MAX_BODY / MEGABYTE})
  --no-log               Do not log requests
  -h, --help             Show this help

REST is at /rest and WebDAV at /webdav. The first user is admin, whose password is
that in XYLITE_ADMIN_PASSWORD. Without it, a new store makes one and prints it once.`;

/** Plain data, as the store's thread gets it too. */
export interface ServeSettings {
  readonly data: string;
  readonly webapp: string | undefined;
  readonly host: string;
  readonly port: number;
  readonly tcpPort: number | undefined;
  readonly hostNames: readonly string[];
  readonly origins: readonly string[];
  readonly restxqUser: string | undefined;
  readonly allowsFiles: boolean;
  readonly allowsProcesses: boolean;
  readonly network: boolean | readonly string[];
  /** In milliseconds. */
  readonly timeout: number;
  /** In bytes. */
  readonly maxBody: number;
  readonly logsRequests: boolean;
}

const OPTIONS = {
  data: { type: 'string' },
  webapp: { type: 'string' },
  port: { type: 'string', default: '8984' },
  'tcp-port': { type: 'string' },
  host: { type: 'string', default: '127.0.0.1' },
  'allow-host': { type: 'string', multiple: true },
  'allow-origin': { type: 'string', multiple: true },
  'restxq-user': { type: 'string' },
  'allow-files': { type: 'boolean', default: false },
  'allow-proc': { type: 'boolean', default: false },
  'allow-network': { type: 'string', multiple: true },
  timeout: { type: 'string', default: String(DEFAULT_TIMEOUT / 1000) },
  'max-body': { type: 'string', default: String(DEFAULT_MAX_BODY / MEGABYTE) },
  'no-log': { type: 'boolean', default: false },
  help: { type: 'boolean', short: 'h' },
} as const;

function portIn(text: string): number {
  if (/^\d+$/.test(text) && Number(text) <= 65535) return Number(text);
  throw new Error(`"${text}" is not a port.`);
}

function amountIn(text: string, flag: string): number {
  if (/^\d*\.?\d+$/.test(text) && Number(text) > 0) return Number(text);
  throw new Error(`${flag} takes a positive number, and not "${text}".`);
}

function settingsIn(args: string[]): ServeSettings | undefined {
  const { values } = parseArgs({ args, options: OPTIONS });
  if (values.help) return undefined;
  const { data, webapp, host, 'allow-network': reachable = [] } = values;
  if (!data) throw new Error('Name the folder for the store with --data.');
  if (host === '') throw new Error('--host takes an address, such as 0.0.0.0 for all.');
  if (webapp !== undefined && !statSync(webapp, { throwIfNoEntry: false })?.isDirectory()) {
    throw new Error(`There is no folder "${webapp}".`);
  }
  return {
    data,
    webapp,
    host,
    port: portIn(values.port),
    tcpPort: values['tcp-port'] === undefined ? undefined : portIn(values['tcp-port']),
    hostNames: (values['allow-host'] ?? []).map((name) => name.toLowerCase()),
    origins: (values['allow-origin'] ?? []).map(checkedOrigin),
    restxqUser: values['restxq-user'],
    allowsFiles: values['allow-files'],
    allowsProcesses: values['allow-proc'],
    network: reachable.includes('any') || reachable.map(checkedOrigin),
    timeout: Math.ceil(amountIn(values.timeout, '--timeout') * 1000),
    maxBody: Math.ceil(amountIn(values['max-body'], '--max-body') * MEGABYTE),
    logsRequests: !values['no-log'],
  };
}

/** `undefined` if they ask for help. */
export function readServeArguments(args: string[]): ServeSettings | undefined {
  try {
    return settingsIn(args);
  } catch (error) {
    throw new XyliteError('xylite:usage', `${(error as Error).message}\nTry xylite serve --help.`);
  }
}
