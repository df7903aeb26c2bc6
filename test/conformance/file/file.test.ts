/** The EXPath File tests, on the store's tree and on a disk. Each case gets a fresh sandpit. */
import { cpSync, mkdtempSync, readdirSync, readFileSync, rmSync, statSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { describe, expect, it, onTestFinished } from 'vitest';
import { disk } from '../../../src/cli/disk.js';
import fileInStore, { fileOnDisk } from '../../../src/extensions/file/extension.js';
import standardExtensions from '../../../src/standard-extensions.js';
import { serviceWith } from '../../support/command-service.js';
import { hasShared, sharedPath } from '../../support/shared.js';
import { readTestSet, type TestCase } from '../qt3/catalog.js';
import { childrenNamed, type XmlElement } from '../qt3/xml-tree.js';

/** By name, what fails before XQuery 4.0. */
const KNOWN_FAILURES = {
  'EXPath-file-last-modified-002':
    'It deletes a missing file, which File 1.0 and BaseX make an error, and File 4.0 does not.',
};

const SANDPIT = sharedPath('suites/qt4/file/sandpit');
const VERSIONS = ['3.1', '4.0'];

type Run = (query: string) => Promise<string>;

const literal = (text: string) =>
  `"${text.replace(/[&"\r]/g, (mark) => `&#${mark.charCodeAt(0)};`)}"`;

const CONDITIONS: Record<string, (text: string) => string> = {
  assert: (text) => `boolean((${text}))`,
  'assert-true': () => 'deep-equal($result, true())',
  'assert-false': () => 'deep-equal($result, false())',
  'assert-empty': () => 'empty($result)',
  'assert-type': (text) => `$result instance of ${text}`,
  'assert-eq': (text) => `$result eq (${text})`,
  'assert-deep-eq': (text) => `deep-equal($result, (${text}))`,
  'assert-permutation': (text) => `deep-equal(sort($result), sort((${text})))`,
  'assert-string-value': (text) => `string-join($result, ' ') eq ${literal(text)}`,
};

/** `outcome` is an error, or an expression that gives the result again. */
async function satisfies(outcome: any, assertion: XmlElement, run: Run): Promise<boolean> {
  const { name, children, attributes, text } = assertion;
  if (name === 'all-of' || name === 'any-of') {
    const verdicts = [];
    for (const child of children) verdicts.push(await satisfies(outcome, child, run));
    return name === 'all-of' ? !verdicts.includes(false) : verdicts.includes(true);
  }
  if (name === 'error') return outcome.code === attributes.code!.replace(/^Q\{.*\}/, 'file:');
  if (typeof outcome !== 'string') return false;
  const verdict = await run(`let $result := (${outcome}) return ${CONDITIONS[name](text)}`).catch(
    String,
  );
  return verdict === 'true';
}

async function failureOf({ queries: [query], assertion }: TestCase, run: Run) {
  const rebuilt = `string-join((${query}) ! concat(inspect:type(.), '("', replace(string(), '"', '""'), '")'), ', ')`;
  const outcome = await run(rebuilt).catch((error) => error);
  return (await satisfies(outcome, assertion, run)) ? undefined : String(outcome);
}

/** The current directory is the root, so that is the sandpit, and holds the name that cases look for. */
async function storeSandpit() {
  const service = await serviceWith([...standardExtensions, fileInStore]);
  const steps = readdirSync(SANDPIT, { recursive: true, encoding: 'utf8' }).map((name) => {
    const path = join(SANDPIT, name);
    if (statSync(path).isDirectory()) return `file:create-dir(${literal(name)})`;
    return `file:write-binary(${literal(name)}, xs:hexBinary('${readFileSync(path, 'hex')}'))`;
  });
  const text = `file:delete('/', true()), file:create-dir('sandpit'), ${steps.join(', ')}`;
  return { service, refill: () => service.call('serialize', { text }) };
}

async function diskSandpit() {
  const folder = mkdtempSync(join(tmpdir(), 'xylite-file-'));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  const sandpit = join(folder, 'sandpit');
  const paths = {
    ...disk.paths,
    currentDirectory: () => sandpit,
    temporaryDirectory: () => folder,
  };
  const refill = () => {
    rmSync(sandpit, { recursive: true, force: true });
    cpSync(SANDPIT, sandpit, { recursive: true });
  };
  return {
    service: await serviceWith([...standardExtensions, fileOnDisk({ ...disk, paths })]),
    refill,
  };
}

const needsVersion4 = ({ element }: TestCase) =>
  childrenNamed(element, 'dependency').some(({ attributes }) => /^X[PQ]40/.test(attributes.value!));

describe.skipIf(!hasShared).each([
  ['in the store', storeSandpit],
  ['on a disk', diskSandpit],
])('the EXPath File tests %s', (_, openSandpit) => {
  it.each(VERSIONS)('pass in XQuery %s', async (version) => {
    const { service, refill } = await openSandpit();
    const run: Run = (query) =>
      service.call('serialize', { text: `xquery version '${version}'; ${query}` });
    const cases = readTestSet(sharedPath('suites/qt4/file/file.xml'));
    const failures = {};
    for (const testCase of cases.filter((each) => version === '4.0' || !needsVersion4(each))) {
      await refill();
      const failure = await failureOf(testCase, run);
      if (failure !== undefined) failures[testCase.name] = failure;
    }
    const known = version === '4.0' ? [] : Object.keys(KNOWN_FAILURES);
    expect(Object.keys(failures), JSON.stringify(failures, null, 1)).toEqual(known);
  });
});
