import { createReadStream, statSync } from 'node:fs';
import { createServer, type IncomingMessage, type ServerResponse } from 'node:http';
import type { AddressInfo } from 'node:net';
import { extname, join } from 'node:path';

export type Route = string | ((request: IncomingMessage, response: ServerResponse) => void);

export interface SiteOptions {
  /** Paths, each with its content or a handler. They win over folders. */
  routes?: Record<string, Route>;
  /** Path prefixes such as `/data/`, each with the folder that it serves. */
  folders?: Record<string, string>;
  /** Sent with every response. */
  headers?: Record<string, string>;
}

export interface Site {
  origin: string;
  close(): Promise<void>;
}

const MEDIA_TYPES: Record<string, string> = {
  '': 'text/html; charset=utf-8',
  '.html': 'text/html; charset=utf-8',
  '.js': 'text/javascript',
  '.mjs': 'text/javascript',
  '.css': 'text/css',
  '.csv': 'text/csv',
  '.json': 'application/json',
  '.webmanifest': 'application/manifest+json',
  '.xml': 'application/xml',
  '.svg': 'image/svg+xml',
  '.png': 'image/png',
};

function findFile(path: string, folders: Record<string, string>): string | undefined {
  const filePath = path.endsWith('/') ? `${path}index.html` : path;
  return Object.entries(folders)
    .filter(([prefix]) => filePath.startsWith(prefix))
    .map(([prefix, folder]) => join(folder, filePath.slice(prefix.length)))
    .find((file) => statSync(file, { throwIfNoEntry: false })?.isFile());
}

/** Serves on a free port of the loopback address. */
export async function startSite(options: SiteOptions): Promise<Site> {
  const { routes = {}, folders = {}, headers = {} } = options;
  const server = createServer((request, response) => {
    const path = new URL(request.url!, 'http://localhost').pathname;
    response.setHeaders(new Map(Object.entries(headers)));
    response.setHeader('Content-Type', MEDIA_TYPES[extname(path)] ?? 'application/octet-stream');

    const route = routes[path];
    if (typeof route === 'function') return route(request, response);
    if (route !== undefined) return void response.end(route);
    const file = findFile(path, folders);
    if (!file) return void response.writeHead(404).end('Not found');
    response.setHeader('Content-Length', statSync(file).size);
    createReadStream(file).pipe(response);
  });
  await new Promise<void>((resolve) => server.listen(0, '127.0.0.1', resolve));

  return {
    origin: `http://127.0.0.1:${(server.address() as AddressInfo).port}`,
    close: () =>
      new Promise((resolve) => {
        server.close(() => resolve());
        server.closeAllConnections();
      }),
  };
}
