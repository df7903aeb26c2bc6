/** Events, locks and other small parts of BaseX's manual. */
import { describe, expect, it } from 'vitest';
import { languages } from '../../../../src/extensions/languages.js';
import { answerOf, PAUSE, storeWith } from './stores.js';

it('narrows the context to the path that OPEN names, until the next OPEN', async () => {
  const store = await storeWith();
  await store.execute('CREATE DB db; ADD TO x/a.xml <a/>; ADD TO y/b.xml <b/>; OPEN db x');
  expect(await store.serialize('/*, collection()')).toBe('<a/>\n<a/>');
  expect(await store.db('db').query('count(/*)')).toEqual([2]);
  expect(
    await store.execute('<commands><open name="db" path="y/b.xml"/><xquery>/*</xquery></commands>'),
  ).toBe('<b/>');
  expect(await store.execute('OPEN db\nXQUERY count(/*)')).toBe('2');
});

it.each([
  [
    'SET QUERYINFO true',
    /^Rewrites:\n- .* at line 1\n[^]*Optimized Query:\n[^]*Evaluating: [\d.]+ ms$/,
  ],
  ['SET XMLPLAN true', /^<query>\s*<literal detail="3"\/>/],
  ['SET XMLPLAN true; SET COMPPLAN false', /^<query>\s*<arithmetic/],
  ['SET DOTPLAN true', /^digraph plan/],
])('traces the plan after %s', async (script, pattern) => {
  const store = await storeWith();
  const traces: string[] = [];
  store.on('trace', (message) => traces.push(message));
  expect(await store.execute(`${script}\nXQUERY 1 + 2`)).toBe('3');
  await expect.poll(() => traces).toEqual([expect.stringMatching(pattern)]);
});

it.each([
  ['raw', `xs:hexBinary('41'), <a>&lt;</a>, 1`, 'A<1'],
  ['raw', 'map {}', 'SENR0001'],
  ['jsonml', '<a n="1">x<b/></a>', '["a",{"n":"1"},"x",["b"]]'],
])('the method %s writes %s', async (method, query, answer) => {
  expect(await answerOf(await storeWith(), query, { serialization: { method } })).toBe(answer);
});

it.each([
  ['bg', 'книгите', 'книга'],
  ['Catalan', 'cantaven', 'cantàvem'],
  ['cs', 'knihami', 'knihách'],
  ['el', 'ανθρώπων', 'άνθρωπος'],
  ['hi', 'किताबें', 'किताब'],
  ['id', 'makanan', 'dimakan'],
  ['lt', 'namuose', 'namas'],
])('stems %s only with the extension languages', async (language, text, word) => {
  const query = `'${text}' contains text '${word}' using stemming using language '${language}'`;
  expect(await answerOf(await storeWith(languages), query)).toBe('true');
  expect(await answerOf(await storeWith(), query)).toBe('FTST0009');
});

describe('a named event', () => {
  it('is sent once, and only when its query or transaction has been stored', async () => {
    const store = await storeWith();
    await store.execute('CREATE DB db <a/>; CREATE EVENT gone');
    const heard: unknown[] = [];
    store.on('event', (event) => heard.push(event));
    await answerOf(store, `db:event('gone', 'failed'), error()`);
    await store
      .transaction((tx) => tx.query(`db:event('gone', 'undone')`).then(() => Promise.reject()))
      .catch(String);
    await store.query(`db:event('gone', (1, 2)), ${PAUSE}`);
    await store.transaction((tx) => tx.query(`db:event('gone', /a), delete node /a`));
    await expect
      .poll(() => heard)
      .toEqual([
        { name: 'gone', value: '1\n2' },
        { name: 'gone', value: '<a/>' },
      ]);
  });

  it('must have been created', async () => {
    const store = await storeWith();
    expect(
      await store.execute('CREATE EVENT a; CREATE EVENT b; DROP EVENT a; SHOW EVENTS'),
    ).toMatch(/^Name\s+-+\nb\s+1 Event/);
    expect(await answerOf(store, `db:event('a', 1)`)).toBe('db:event');
    expect(await answerOf(store, `db:event('b', 1)`, { permission: 'read' })).toBe(
      'basex:permission',
    );
    await expect(store.execute('CREATE EVENT b')).rejects.toMatchObject({ code: 'db:event' });
  });
});

describe('a lock option', () => {
  async function turnsOf(...declarations: string[]) {
    const store = await storeWith();
    const turns: string[] = [];
    store.on('trace', (message) => turns.push(message.replace(/\W/g, '')));
    const run = (declared, n) =>
      store.query(`${declared} trace('in${n}'), ${PAUSE}, trace('out${n}')`);
    await Promise.all(declarations.map(run));
    return turns.join(' ');
  }
  const lock = (mode: string, names: string) => `declare option query:${mode}-lock '${names}';`;

  it('keeps a writer apart from all who name the same lock, also while it waits', async () => {
    expect(await turnsOf(lock('write', 'a,b'), lock('read', 'b'), lock('write', 'b, a'))).toMatch(
      /^(in(\d) out\2 ?){3}$/,
    );
    expect(await turnsOf(lock('read', 'a'), lock('read', 'a'), lock('write', 'b'))).toMatch(
      /^(in\d ){3}/,
    );
  });

  it('is released after a failure and after a timeout', async () => {
    const store = await storeWith();
    const declared = lock('write', 'a');
    expect(await answerOf(store, `${declared} error()`)).toBe('FOER0000');
    expect(await answerOf(store, `${declared} prof:sleep(100000)`, { timeout: 20 })).toBe(
      'xylite:timeout',
    );
    expect(await answerOf(store, `${declared} 1`)).toBe('1');
  });
});
