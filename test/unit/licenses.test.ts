import { join } from 'node:path';
import { expect, test } from 'vitest';
import { licenseDocument, noticeFor } from '../../scripts/lib/licenses/documents.js';
import { projectRoot } from '../../scripts/lib/project.js';
import { writeFiles } from '../package/installation.js';
import { temporaryFolder } from '../support/run-folder.js';

const manifest = (name: string) => JSON.stringify({ name, version: '1.0.0', license: 'MIT' });

test('a module belongs to the innermost package, whose every licence file counts', () => {
  const folder = temporaryFolder('packages');
  const inner = 'node_modules/outer/node_modules/@scope/inner';
  writeFiles(folder, {
    [`${inner}/package.json`]: manifest('@scope/inner'),
    [`${inner}/LICENCE.txt`]: 'The terms.',
    [`${inner}/NOTICE`]: 'The credits.',
  });
  const ids = [join(folder, inner, 'esm/index.js?query')];
  expect(licenseDocument(ids)).toMatch(/## @scope\/inner 1\.0\.0 \(MIT\)[^]*terms[^]*credits/);
  expect(noticeFor(ids, 'terms.txt')).toMatch(/^\/\*! .*@scope\/inner.*terms\.txt.*\*\/\n$/);
});

test('a package without a licence text stops the build', () => {
  const folder = temporaryFolder('packages');
  writeFiles(folder, { 'node_modules/bare/package.json': manifest('bare') });
  const ids = [join(folder, 'node_modules/bare/index.js')];
  expect(() => licenseDocument(ids)).toThrow(/bare 1\.0\.0 is bundled, but has no licence text/);
});

test('so does generated code of unknown origin', () => {
  expect(() => licenseDocument(['\0other-tool/helper.js'])).toThrow(/other-tool\/helper\.js/);
});

test("Xylite's own code needs no notice", () => {
  expect(noticeFor([join(projectRoot, 'src/index.ts')], 'terms.txt')).toBe('');
});
