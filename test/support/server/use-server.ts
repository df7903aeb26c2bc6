import { afterAll, beforeAll } from 'vitest';
import { writeFiles } from '../../package/installation.js';
import { temporaryFolder } from '../run-folder.js';
import { bundledCommand } from './command.js';
import { startServer, type RunningServer } from './process.js';

export interface TestServer extends RunningServer {
  data: string;
  webapp: string;
}

/** Gives the tests of a file, or of a `describe`, a server with these flags and application. */
export function useServer(flags: string[] = [], files: Record<string, string> = {}): TestServer {
  const server = {} as TestServer;
  beforeAll(async () => {
    const [data, webapp] = [temporaryFolder('data'), temporaryFolder('webapp')];
    writeFiles(webapp, files);
    const args = ['--data', data, '--webapp', webapp, ...flags];
    Object.assign(server, await startServer(await bundledCommand(), args), { data, webapp });
  });
  afterAll(() => server.stop?.());
  return server;
}
