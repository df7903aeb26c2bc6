import { describe, expect, it } from 'vitest';
import { MemoryStorage } from '../../../src/storage/memory-storage.js';
import { startServer } from './network/start-server.js';
import { outcomeOf } from './stores.js';
import { Tab } from './tab.js';

const server = await startServer();
const received = async (): Promise<string[]> => (await fetch(`${server}/received`)).json();
const post = (body: string) => `http:send-request(
  <http:request method="post"><http:body media-type="text/plain"/></http:request>,
  '${server}/note', string(${body}))[2]`;

/** Two tabs of a store with the databases `a`, `b` and `log`. The first has loaded none of them. */
async function reopened(): Promise<[Tab, Tab]> {
  const storage = new MemoryStorage();
  const writer = await Tab.open(storage);
  await writer.query(`db:create('a', <a>{ (1 to 1000) ! <n>{ . }</n> }</a>, 'a.xml'),
    db:create('b', <n>0</n>, 'b.xml'), db:create('log')`);
  return [await Tab.open(storage, true), writer];
}

async function iterate(tab: Tab, text: string, between = async () => {}): Promise<unknown[]> {
  let batch = await tab.service.call('openCursor', { text, count: 100 });
  const items = [...batch.values];
  while (!batch.done) {
    await between();
    batch = await tab.service.call('readCursor', { cursor: batch.cursor, count: 100 });
    items.push(...batch.values);
  }
  return items;
}

/** A name that is not known before the query runs, so that it cannot be loaded ahead. */
const late = (name: string) => `'${name}' || substring(random:uuid(), 99)`;

const CHANGING_VALUES = [
  'random:uuid()',
  'random:double()',
  'random:integer()',
  'random:gaussian(1)',
  'random-number-generator()?number',
  '(prof:sleep(2), current-dateTime())',
  '(prof:sleep(2), prof:current-ms())',
  'prof:current-ns()',
  'prof:track(prof:sleep(1))?time',
  'generate-id(<a/>)',
  `fetch:text('${server}/count')`,
  `unparsed-text('${server}/count')`,
];

describe('a query that is started again', () => {
  it.each(CHANGING_VALUES)('sends a request that holds %s once', async (value) => {
    const [tab] = await reopened();
    await tab.query(`let $value := string(${value})
      return db:add('log', <sent value="{ $value }">{ ${post('$value')} }</sent>, 'sent.xml')`);
    const stored = await tab.query(`string(db:open('log')/sent/@value)`);
    expect(await received()).toEqual([`POST ${stored}`]);
  });

  it('sends a request once although another tab wrote first', async () => {
    const [tab, other] = await reopened();
    await tab.query(`db:open('log')`);
    await other.put('log', 'other.xml', '<other/>');
    await tab.query(`db:add('log', <sent>{ ${post('random:uuid()')} }</sent>, 'sent.xml')`);
    expect([(await received()).length, await tab.query(`count(db:open('log'))`)]).toEqual([1, '2']);
  });

  it('fails, and stores nothing, rather than send another request in the place of the first', async () => {
    const [tab, other] = await reopened();
    await tab.query(`db:open('b'), db:open('log')`);
    await other.query(`replace value of node db:open('b')/n with 1`);
    const reply = `try { ${post(`db:open('b')`)} } catch * { 'caught' }`;
    const sending = tab.query(`db:add('log', <sent>{ ${reply} }</sent>, 'sent.xml')`);
    expect(await outcomeOf(sending)).toBe('xylite:replay');
    expect([await received(), await tab.query(`db:open('log')`)]).toEqual([['POST 0'], '']);
  });

  it('sends as many requests as it asks for, equal ones too', async () => {
    const [tab] = await reopened();
    await tab.query(`for $name in ('a', 'b', 'log')
      return (${post(`'same'`)}, count(db:open($name || substring(random:uuid(), 99))))`);
    expect(await received()).toEqual(['POST same', 'POST same', 'POST same']);
  });

  it('differs from the next run of the same text', async () => {
    const [tab] = await reopened();
    const text = 'random:uuid(), random:double(), random-number-generator()?number';
    const values = `${await tab.query(text)}\n${await tab.query(text)}`.split('\n');
    expect(new Set(values).size).toBe(6);
  });
});

describe('an iterator that needs a database half-way', () => {
  it.each([
    `random-number-generator()?permute(db:open('a')//n) ! string()`,
    `for $n in db:open('a')//n order by random:double() return string($n)`,
    `for $n in db:open('a')//n order by random:uuid() return string($n)`,
  ])('gives each item of %s once', async (shuffled) => {
    const [tab] = await reopened();
    const items = await iterate(tab, `(${shuffled}), db:open(${late('b')})/string()`);
    expect([items.length, new Set(items).size]).toEqual([1001, 1001]);
  });

  it('keeps the list of databases and the options that it began with', async () => {
    const [tab] = await reopened();
    let made = 0;
    const items = await iterate(
      tab,
      `for $name in db:list() return db:open($name)//n ! string()`,
      async () => {
        const script = `CREATE DB A${++made} <n>new</n>`;
        await tab.service.call('execute', { script });
      },
    );
    expect([items.length, new Set(items).size]).toEqual([1001, 1001]);
  });
});

it('draws evenly spread random numbers', async () => {
  const [tab] = await reopened();
  const counts = await tab.query(`for $draw in (1 to 40000) ! random:integer(4)
    group by $value := $draw return count($draw) idiv 2000`);
  expect(counts).toMatch(/^([45]\n){3}[45]$/);
});
