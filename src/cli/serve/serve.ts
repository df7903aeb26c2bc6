/** `xylite serve`. This thread only holds the sockets, so no query keeps it from accepting more. */
import { once } from 'node:events';
import type { AddressInfo, Server } from 'node:net';
import { XyliteError } from '../../errors/xylite-error.js';
import { readServeArguments, SERVE_USAGE } from './arguments.js';
import { HttpListener } from './http-listener.js';
import { StoreLink } from './store-link.js';
import { TcpListener } from './tcp-listener.js';

/** Gives the address with its port. */
async function listen(server: Server, port: number, host: string, flag: string): Promise<string> {
  try {
    await once(server.listen(port, host), 'listening');
  } catch (error) {
    const message = `${(error as Error).message}. Choose another port with ${flag}.`;
    throw new XyliteError('xylite:port', message);
  }
  // Such as having too many files open, which passes.
  server.on('error', (error) => console.error(error.message));
  return `${host.includes(':') ? `[${host}]` : host}:${(server.address() as AddressInfo).port}`;
}

/** @param script The command's own, which the store's thread runs too. */
export async function serve(args: string[], script: URL): Promise<void> {
  const settings = readServeArguments(args);
  if (!settings) return console.log(SERVE_USAGE);
  const { host, port, tcpPort, maxBody } = settings;
  const adminPassword = process.env.XYLITE_ADMIN_PASSWORD;
  // No query, and no program that one starts, is to read it.
  delete process.env.XYLITE_ADMIN_PASSWORD;

  const link = new StoreLink(script, settings);
  const http = new HttpListener(link, settings);
  const tcp = new TcpListener(link, maxBody);
  const stop = async (): Promise<void> => {
    http.server.close();
    tcp.server.close();
    await link.close();
    http.server.closeAllConnections();
    tcp.disconnectAll();
  };
  link.listener = {
    disconnect: (client) => tcp.disconnect(client),
    restarted(reason) {
      console.error(`The store is being restarted. ${reason}`);
      tcp.disconnectAll();
    },
    failed(error) {
      console.error(error.message);
      process.exit(1);
    },
  };

  const newPassword = await link.start(adminPassword);
  if (newPassword) console.log(`The password of admin, shown only this once, is: ${newPassword}`);
  try {
    const tcpAddress =
      tcpPort !== undefined && (await listen(tcp.server, tcpPort, host, '--tcp-port'));
    const httpAddress = await listen(http.server, port, host, '--port');
    if (tcpAddress) console.log(`BaseX's client protocol is at ${tcpAddress}`);
    console.log(`Xylite is serving at http://${httpAddress}/`);
  } catch (error) {
    await stop();
    throw error;
  }
  for (const signal of ['SIGINT', 'SIGTERM']) process.once(signal, () => void stop());
}
