import { pathToFileURL } from 'node:url';
import { expect, test } from 'vitest';
import { temporaryFolder } from '../support/run-folder.js';
import { ANSWER, copyOfProject, installInto, mainJob, runIn, writeFiles } from './installation.js';

test('installing from a git URL builds the package', { timeout: 600_000 }, async () => {
  const repository = copyOfProject();
  const author = ['-c', 'user.name=Test', '-c', 'user.email=test@example.org'];
  await runIn(repository, 'git', 'init');
  await runIn(repository, 'git', 'add', '.');
  await runIn(repository, 'git', ...author, 'commit', '--quiet', '--no-gpg-sign', '-m', 'Copy');

  const app = temporaryFolder('app');
  await installInto(app, `git+${pathToFileURL(repository)}`);
  writeFiles(app, {
    'main.js': `import { open, xq } from 'xylite'; ${mainJob()} console.log(answer);`,
  });
  expect(await runIn(app, 'node', 'main.js')).toBe(`${ANSWER}\n`);
});
