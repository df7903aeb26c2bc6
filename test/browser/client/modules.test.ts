import { expect, test } from 'vitest';
import { useEveryBrowser, type Tab } from '../../support/every-browser.js';
import { hasShared, sharedPath } from '../../support/shared.js';
import { readCases } from '../../conformance/basex/cases.js';
import { openTestTab } from './page-helpers.js';

declare global {
  const shared: any;
  const heard: unknown[];
}

const GATE = `let open; export const pass = () => new Promise((resume) => (open = resume));
  export const letPass = () => Boolean(open) && (open(), true);`;

const browser = useEveryBrowser({ routes: { '/gate.js': GATE } });

async function openStore(name: string): Promise<Tab> {
  const tab = await openTestTab(browser);
  await tab.evaluate(async (name) => {
    const extensions = [];
    for (const each of ['file', 'geo', 'sql', 'commands', 'helpers', 'jobs']) {
      extensions.push((await importModule(`/xylite/extensions/${each}.js`))[each]);
    }
    const shared = await (await importModule('/xylite/core.js')).open({ name, extensions });
    Object.assign(window, { shared, heard: [] });
  }, name);
  return tab;
}

const ask = (tab: Tab, query: string) => tab.evaluate((text) => shared.serialize(text), query);

test('two tabs lose no write to a file or to SQLite, and both outlast the browser', async () => {
  const connect = `sql:connect('jdbc:sqlite:db/a.sqlite')`;
  const tabs = [await openStore('files'), await openStore('files')];
  await ask(tabs[0], `db:create('db'), file:create-dir('old/empty')`);
  await ask(tabs[0], `file:write-text('old/log', string-join((1 to 262140) ! '-'))`);
  await ask(tabs[1], `file:move('old', 'new'), sql:execute(${connect}, 'create table t(a)')`);
  const write = `file:append-text('new/log', 'x'), sql:execute(${connect}, 'insert into t values (1)')`;
  const writeOften = (tab: Tab) =>
    tab.evaluate(async (query) => {
      for (let round = 0; round < 10; round++) await shared.query(query);
    }, write);
  await Promise.all(tabs.map(writeOften));

  await browser.restart();
  const state = `file:list('/', true()), substring(unparsed-text('new/log'), 262140),
    string(sql:execute(${connect}, 'select count(*) from t'))`;
  expect((await ask(await openStore('files'), state)).split('\n')).toEqual([
    'new/',
    'new/empty/',
    'new/log',
    `-${'x'.repeat(20)}`,
    '20',
  ]);
});

test.skipIf(!hasShared)(
  "the worker gives BaseX's answers, also after SQLite was stopped",
  async () => {
    const cases = readCases(sharedPath('basex/modules.jsonl')).filter(({ area }) =>
      ['file', 'geo', 'sql'].includes(area),
    );
    const tab = await openStore('answers');
    const answers = await tab.evaluate(
      async (queries) => {
        const endless = `sql:execute(sql:connect('jdbc:sqlite:'), 'with recursive n(i) as (select 1 union all select i from n) select count(*) from n', map { 'timeout': 0.01 })`;
        const answers = [];
        for (const query of [endless, ...queries])
          answers.push(await shared.serialize(query).catch(({ code }) => code));
        return answers;
      },
      cases.map(({ query }) => query),
    );
    expect(answers).toEqual(['sql:timeout', ...cases.map((each) => each.error ?? each.expect)]);
  },
);

test('an event is heard in every tab, and a lock holds across them', async () => {
  const tabs = [await openStore('events'), await openStore('events')];
  for (const tab of tabs) {
    await tab.evaluate(() => void shared.on('event', ({ value }) => heard.push(value)));
  }
  const lock = `declare option query:write-lock 'printer';`;
  const heldLocks = (state: 'held' | 'pending') =>
    tabs[0].evaluate(
      async (state) =>
        (await navigator.locks.query())[state]!.some(({ name }) => name!.includes('printer')),
      state,
    );
  await tabs[0].evaluate(async (lock) => {
    await shared.execute('CREATE EVENT done');
    await shared.registerModule('urn:gate', '/gate.js');
    void shared.query(`${lock} Q{urn:gate}pass(), db:event('done', 'first')`);
  }, lock);
  await expect.poll(() => heldLocks('held')).toBe(true);
  const second = ask(tabs[1], `${lock} db:event('done', 'second')`);
  await expect.poll(() => heldLocks('pending')).toBe(true);
  await expect.poll(() => ask(tabs[0], 'Q{urn:gate}let-pass()')).toBe('true');
  await second;
  for (const tab of tabs) {
    await expect.poll(() => tab.evaluate(() => heard.toSorted())).toEqual(['first', 'second']);
  }
});
