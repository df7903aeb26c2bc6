import { createServer, type IncomingMessage, type ServerResponse } from 'node:http';
import type { AddressInfo } from 'node:net';
import { mediaTypeOf, sendFile } from '../../src/cli/static-files.js';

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

/** Serves on a free port of the loopback address. */
export async function startSite(options: SiteOptions): Promise<Site> {
  const { routes = {}, folders = {}, headers = {} } = options;
  const server = createServer((request, response) => {
    const path = new URL(request.url!, 'http://localhost').pathname;
    response.setHeaders(new Map(Object.entries(headers)));
    response.setHeader('Content-Type', mediaTypeOf(path));

    const route = routes[path];
    if (typeof route === 'function') return route(request, response);
    if (route !== undefined) return void response.end(route);
    const isSent = Object.entries(folders).some(
      ([prefix, folder]) =>
        path.startsWith(prefix) && sendFile(response, folder, path.slice(prefix.length)),
    );
    if (!isSent) response.writeHead(404).end('Not found');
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

/** A route whose answer the test gives, so that it decides what happens meanwhile. */
export function heldRoute(): { route: Route; requested: Promise<ServerResponse> } {
  let route!: Route;
  const requested = new Promise<ServerResponse>((resolve) => {
    route = (_request, response) => resolve(response);
  });
  return { route, requested };
}
