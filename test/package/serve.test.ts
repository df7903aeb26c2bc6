import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { startServer } from '../support/server/process.js';
import { createApp, runIn } from './installation.js';

test('the installed command serves, and a program opens the store that it leaves', async () => {
  const app = await createApp({
    'webapp/hello.xqm': `module namespace h = 'urn:h';
      declare %rest:path('/hello') function h:hello() { db:open('shop')/a };`,
    'main.js': `
      import { open } from 'xylite/disk';
      import { createHandler } from 'xylite/server';
      const store = await open('data');
      const handle = await createHandler(store, { user: 'admin' });
      console.log(await (await handle(new Request('http://localhost/rest/shop?query=/a/string()'))).text());
      await store.close();`,
  });
  const flags = ['--data', join(app, 'data'), '--webapp', join(app, 'webapp')];
  const server = await startServer(join(app, 'node_modules/.bin/xylite'), flags);
  onTestFinished(() => server.stop());
  await server.command('CREATE DB shop <a>fig</a>');
  expect((await server.ask('/hello')).text).toBe('<a>fig</a>');
  await server.stop();
  expect(await runIn(app, 'node', 'main.js')).toBe('fig\n');
});
