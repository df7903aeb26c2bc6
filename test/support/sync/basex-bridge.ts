/** Debian has BaseX's database server, but not its HTTP server. This hands it the queries of REST. */
import { createRequire } from 'node:module';
import { connect } from 'node:net';
import { once } from 'node:events';
import { promisify } from 'node:util';
import { evaluate, parseXml } from '../../../src/engine.js';
import { temporaryFolder } from '../run-folder.js';
import { freePorts, launch, type Server } from './servers.js';

const { Session } = createRequire(import.meta.url)('basex');

const call = (target: any, method: string, ...given: string[]): Promise<{ result: string }> =>
  promisify(target[method].bind(target))(...given);

export async function startBaseX(): Promise<Server & { fetch: typeof fetch }> {
  const [port] = await freePorts(1);
  const java = ['java', '-XX:TieredStopAtLevel=1', `-Dorg.basex.path=${temporaryFolder('basex')}`];
  const server = ['-cp', '/usr/share/java/basex.jar', 'org.basex.BaseXServer'];
  const stop = await launch([...java, ...server, '-n127.0.0.1', `-p${port}`], async () => {
    const socket = connect(port, '127.0.0.1');
    return Boolean(await once(socket, 'connect').finally(() => socket.destroy()));
  });

  async function answer(_: unknown, init?: RequestInit): Promise<Response> {
    const context = parseXml(init!.body as string);
    const [text, ...variables] = evaluate(
      '/*/*:text/string(), /*/*:variable ! [string(@name), string(@value)]',
      { context },
    ).toJS() as [string, ...string[][]];
    const session = new Session('127.0.0.1', port, 'admin', 'admin');
    try {
      const query = session.query(text);
      for (const [name, value] of variables) await call(query, 'bind', name, value, '');
      return new Response((await call(query, 'execute')).result);
    } catch (error) {
      return new Response(String(error), { status: 400 });
    } finally {
      await call(session, 'close');
    }
  }
  const origin = `http://127.0.0.1:${port}`;
  return { origin, stop, fetch: answer, create: async (name) => `${origin}/rest/${name}` };
}
