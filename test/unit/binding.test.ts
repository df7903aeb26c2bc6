import fc from 'fast-check';
import { expect, onTestFinished, test, vi } from 'vitest';
import { open, xq, type XmlNode } from '../../src/index.js';
import { type Binding, bindValue } from '../../src/ui/bind.js';
import { mergeTyping, moveCarets } from '../../src/ui/binding/merge-typing.js';

async function shop(xml = '<book id="1"><title>Emma</title><by><i>Austen</i></by></book>') {
  const store = await open();
  onTestFinished(() => store.close());
  const db = store.db('shop');
  await db.put('a.xml', xml);
  const onError = vi.fn();
  async function bind(target: any, options = {}): Promise<Binding> {
    const binding = bindValue(db, target, { onError, ...options });
    onTestFinished(binding.subscribe(() => {}));
    await expect.poll(() => binding.status, { interval: 1 }).not.toBe('loading');
    return binding;
  }
  return { db, bind, onError };
}

const comesTo = (binding: Binding, value: string) =>
  expect.poll(() => [binding.value, binding.status], { interval: 2 }).toEqual([value, 'saved']);

test.for([
  ['cat', 'cats', 'a cat', 'a cats'],
  ['one two three', 'one 2 three', '1 two 3', '1 2 3'],
  ['ab', 'a', 'abc', 'ac'],
  ['teh', 'the', 'the', 'the'],
  ['a', 'a!', 'a!', 'a!!'],
  ['😀', '😁', '😀😂', '😁😂'],
])('%s, made %s and %s, merges to %s', ([base, ours, theirs, merged]) => {
  expect(mergeTyping(base, ours, theirs)).toBe(merged);
});

test('a caret stays with the text before it', () => {
  expect(moveCarets('a😀cd', 'XXa😀Yd', [0, 1, 3, 4, 5])).toEqual([0, 3, 5, 5, 7]);
});

test('three writers who type anywhere, at any pace, lose no key', async () => {
  const { db, bind, onError } = await shop();
  const bindings = [await bind('//title'), await bind('//title'), await bind('//title')];
  const key = fc.record({ writer: fc.nat(2), place: fc.nat(), waits: fc.nat(3) });
  let expected = 'Emma';
  for (const { writer, place, waits } of fc.sample(key, { seed: 22, numRuns: 300 })) {
    const { value, set } = bindings[writer];
    const [at, letter] = [place % (value.length + 1), 'abcde'[place % 5]];
    set(value.slice(0, at) + letter + value.slice(at));
    expected += letter;
    for (let wait = 0; wait < waits - 1; wait++) await db.query('1');
  }
  await Promise.all(bindings.map((binding) => binding.save()));
  const [stored] = await db.query<string>('string(//title)');
  expect([...stored].sort()).toEqual([...expected].sort());
  for (const binding of bindings) await comesTo(binding, stored);
  expect(onError).not.toHaveBeenCalled();
});

test('a binding sees a change that restores the value from before its own write', async () => {
  const { db, bind } = await shop();
  const title = await bind('//title');
  title.set('Kim');
  await db.query(`replace value of node //title with 'Emma'`);
  await comesTo(title, 'Emma');
});

test('it keeps a node that typing takes out of its query, and follows a replaced document', async () => {
  const { db, bind } = await shop();
  const title = await bind(xq`//title[starts-with(., ${'Em'})]`);
  for (const value of ['', 'K', 'Kim']) {
    title.set(value);
    await comesTo(title, value);
  }
  await db.query(`replace value of node //title with 'Kim!'`);
  await comesTo(title, 'Kim!');
  await db.put('a.xml', '<title>Emil</title>');
  await comesTo(title, 'Emil');

  void db.put('a.xml', '<title>Emil and</title>');
  title.set('Dear Emil');
  await comesTo(title, 'Dear Emil and');
});

test('without merging the later writer wins, and without subscribers it still saves', async () => {
  const { db } = await shop();
  const [node] = await db.query<XmlNode>('//@id');
  const id = bindValue(db, node, { merge: false });
  id.set('7');
  await id.save();
  void db.query('replace value of node //@id with 8');
  id.set('9');
  await id.save();
  expect(await db.query('string(//@id)')).toEqual(['9']);
});

test.for([
  ['//none', 'gives nothing'],
  ['//*', 'gives 4 items'],
  ['<a/>', 'a value or a copy'],
  ['//title/text()', 'a text node'],
  ['//by', '<by> with markup'],
])('%s cannot be bound, and what is typed stays', async ([query, reason]) => {
  const { db, bind, onError } = await shop();
  const before = await db.get('a.xml');
  const binding = await bind(query);
  expect(onError.mock.calls).toMatchObject([[{ code: 'xylite:binding' }]]);
  binding.set('typed');
  await expect(binding.save()).rejects.toThrow(reason);
  expect([binding.value, binding.status, await db.get('a.xml')]).toEqual([
    'typed',
    'failed',
    before,
  ]);
});

test('what could not be saved is saved once it can be', async () => {
  const { db, bind } = await shop();
  const note = await bind('//note');
  note.set('early');
  await expect(note.save()).rejects.toThrow();
  await db.query('insert node <note/> into /book');
  await comesTo(note, 'early');

  note.set('early\0');
  await expect(note.save()).rejects.toThrow();
  note.set('early <&>\r\n');
  await note.save();
  expect(await db.query('string(//note)')).toEqual(['early <&>\r\n']);
});
