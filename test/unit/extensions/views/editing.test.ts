import { describe, expect, it, onTestFinished } from 'vitest';
import { editing } from '../../../../src/extensions/editing.js';
import { open, type NodeEdit } from '../../../../src/index.js';
import { describeUpdate } from '../../../../src/ui/state/updates.js';

const SHOP = `<!-- stock --><shop xmlns:p="urn:p">
  <book id='1' p:new="no">one <b>bold</b> two</book><?sort by?>
  <book id="2"><![CDATA[a < b]]></book><empty></empty>
</shop>`;

async function shop(documents: Record<string, string> = { 'a.xml': SHOP, 'b.xml': SHOP }) {
  const store = await open({ storage: 'memory', extensions: [editing] });
  onTestFinished(() => store.close());
  const db = store.db('shop');
  for (const [path, text] of Object.entries(documents)) await db.put(path, text);
  const views = store.views();
  const ask = (name: any, request = {}, options = {}): Promise<any> =>
    views.request(name, request, { database: 'shop', ...options });
  const run = async (text: string) => {
    await ask('run', { text, language: 'xquery' });
    return describeUpdate((await ask('updates')).latest);
  };
  const undo = async () => ask('undo', { id: (await ask('updates')).undoable.id });
  const select = async (path: string) => {
    await ask('run', { text: path, language: 'xquery' });
    const { nodes } = await ask('text', { source: 'result', from: { item: 0, offset: 0 } });
    await ask('select', { key: nodes[0].key });
    return ask('editTarget');
  };
  const content = async () => {
    const paths = (await db.list()).sort();
    return Promise.all(paths.map(async (path) => [path, await (await db.file(path))!.text()]));
  };
  return { db, ask, run, undo, select, content };
}

const UPDATES = {
  'delete node //book': 'Deleted 4 nodes.',
  'delete node (//b, //b, /)': 'Deleted 2 nodes.',
  'delete node (//@*, //text(), /comment())': 'Deleted 22 nodes.',
  'for $b in //book return insert node (<i/>, <j>x</j>) as first into $b': 'Inserted 8 nodes.',
  'for $e in //* return rename node $e as QName("urn:q", "q:e")': 'Renamed 10 nodes.',
  'for $b in //book return replace value of node $b with "x"': 'Replaced 4 nodes.',
  '(/shop)[1] ! (replace node book[1] with "t", delete node empty)':
    'Changed 2 nodes (1 deleted, 1 replaced).',
  'db:delete("shop", "a.xml"), db:add("shop", <c/>, "c.xml")': 'Changed 2 resources.',
  'db:rename("shop", "a.xml", "x/a.xml"), db:store("shop", "z.bin", "z")': 'Changed 2 resources.',
  'db:replace("shop", "b.xml", <new/>), delete node (//empty)[1]':
    'Changed 1 node and 1 resource (1 deleted).',
};

describe('an update through the views', () => {
  it.each(Object.entries(UPDATES))('%s is counted, and undone', async (query, said) => {
    const { run, undo, content } = await shop();
    const before = await content();
    expect(await run(query)).toBe(said);
    expect(await content()).not.toEqual(before);
    expect(await undo()).toEqual({});
    const restored = await content();
    // Restored elements have new ids, and so lose their own spelling.
    const plain = (files: string[][]) =>
      JSON.stringify(files)
        .replaceAll("'1'", '\\"1\\"')
        .replaceAll('<![CDATA[a < b]]>', 'a &lt; b')
        .replaceAll('<empty></empty>', '<empty/>');
    expect(plain(restored)).toBe(plain(before));
  });

  it('is undone after any others, in reverse order', async () => {
    const steps = [
      '(//*)[position() mod # = 0][parent::*] ! (delete node .)',
      '(//node())[position() mod # = 1][parent::*] ! (insert node ("t", <n a="1">x</n>) after .)',
      '(//*)[position() mod # = 1] ! (insert node ("u", <m xmlns="urn:m"/>) into ., delete node (@*, node()[1]))',
      '(//text(), //@*)[position() mod # = 0] ! (replace value of node . with "")',
      '(//*)[position() mod # = 0][parent::*] ! (replace node . with (node(), "v"))',
      '(//*)[position() mod # = 1] ! (rename node . as QName("urn:r#", "r#:r"))',
      'db:replace("shop", "b.xml", <b>{ (/*)[1]/node() }</b>)',
    ];
    for (let seed = 0; seed < 12; seed++) {
      const { db, run, undo, ask } = await shop();
      const states: string[] = [];
      for (let turn = 0; turn < 8; turn++) {
        const step = steps[(seed * 5 + turn * (1 + (seed % 6))) % steps.length];
        const before = await db.serialize('/');
        const { undoable } = await ask('updates');
        await run(step.replaceAll('#', String(2 + ((seed + turn) % 3))));
        if ((await ask('updates')).undoable?.id !== undoable?.id) states.push(before);
      }
      expect(states.length).toBeGreaterThan(3);
      for (const state of states.reverse()) {
        await undo();
        expect(await db.serialize('/')).toBe(state);
      }
    }
  });

  it('is undone beside writes to other documents, and never over one to its own', async () => {
    const { db, run, undo, ask } = await shop({ 'a.xml': '<a/>', 'b.xml': '<b><c/><d/></b>' });
    await run('delete node //c');
    await db.query('insert node (1 to 9) ! <theirs/> into /a');
    await run('rename node /a as "mine"');
    await db.query('delete node //theirs[position() > 1]');
    await expect(undo()).rejects.toMatchObject({ code: 'xylite:changed' });
    const { id } = (await ask('updates')).undoable;
    await expect(ask('undo', { id }, { permission: 'read' })).rejects.toThrow('permission');
    await undo();
    expect(await db.serialize('/')).toBe('<mine><theirs/></mine>\n<b><c/><d/></b>');
    await expect(ask('undo', { id })).rejects.toThrow('no longer');

    await run('db:delete("shop", "a.xml")');
    await db.put('a.xml', '<again/>');
    await expect(undo()).rejects.toMatchObject({ code: 'xylite:changed' });
  });

  it('offers no undo for a database, a failure or nothing', async () => {
    const { run, ask } = await shop();
    expect(await run('db:create("other"), delete node //b')).toMatch(/2 nodes and a database/);
    expect(await run('delete node //nothing')).toBe('Changed no stored node.');
    await expect(run('delete node //book, error()')).rejects.toThrow();
    expect(await ask('updates')).toEqual({});
  });
});

describe('an edit of the selection', () => {
  const insert = (kind: any, place: any, name: string, value: string): NodeEdit => {
    return { action: 'insert', kind, place, name, value };
  };
  const set = (text: string | undefined, ...pairs: string[][]): NodeEdit => {
    return { action: 'set', text, attributes: pairs.map(([name, value]) => ({ name, value })) };
  };
  const ROOT = '<r xmlns="urn:r" xmlns:p="urn:p&amp;q">';
  const CASES: [NodeEdit, string | RegExp][] = [
    [{ action: 'delete' }, '<z/>'],
    [{ action: 'rename', name: 'p:f' }, '<p:f a="1" b="2">t</p:f><z/>'],
    [insert('element', 'first', 'n', '{1} & <'), '<e a="1" b="2"><n>{1} &amp; &lt;</n>t</e><z/>'],
    [insert('attribute', 'after', 'c', `"'`), `<e a="1" b="2" c="&quot;'">t</e><z/>`],
    [insert('comment', 'before', '', 'c'), '<!--c--><e a="1" b="2">t</e><z/>'],
    [insert('xml', 'after', '', 'x<p:n/><m/>'), '<e a="1" b="2">t</e>x<p:n/><m/><z/>'],
    [set('u', ['b', '3'], ['p:c', '']), '<e b="3" p:c="">u</e><z/>'],
    [set(undefined), '<e>t</e><z/>'],
    [set(undefined, ['a', '1'], ['a', '2']), /two attributes named a/],
    [{ action: 'rename', name: '1 x' }, /'1 x' is no XML name/],
    [{ action: 'rename', name: 'q:x' }, /prefix/],
    [insert('xml', 'last', '', '<open>'), /open/],
  ];

  it.each(CASES)('%j gives %s', async (edit, outcome) => {
    const inside = '<e a="1" b="2">t</e><z/>';
    const { db, ask, select } = await shop({ 'a.xml': `${ROOT}${inside}<y/></r>` });
    const editing = ask('edit', { target: await select('//*:e'), edit });
    if (outcome instanceof RegExp) await expect(editing).rejects.toThrow(outcome);
    else await editing;
    const expected = typeof outcome === 'string' ? outcome : inside;
    expect(await db.serialize('/')).toBe(`${ROOT}${expected}<y/></r>`);
  });

  it('sets the children that hold only text', async () => {
    const { db, ask, select } = await shop({ 'a.xml': '<r><a>1</a><b><c/></b><a>2</a></r>' });
    const target = await select('/r');
    expect(target.fields.map(({ position }: any) => position)).toEqual([1, 3]);
    const fields = target.fields.with(1, { ...target.fields[1], value: '<3' });
    const { latest } = await ask('edit', { target, edit: { ...set(undefined), fields } });
    expect(describeUpdate(latest)).toBe('Replaced 1 node.');
    expect(await db.serialize('/')).toBe('<r><a>1</a><b><c/></b><a>&lt;3</a></r>');
  });

  it('overwrites nothing that came after the node was read', async () => {
    const { db, ask, select } = await shop({ 'a.xml': '<r><e>t</e></r>' });
    const target = await select('//e');
    await db.query(
      'insert node <first/> before //e, replace value of node //e/text() with "theirs"',
    );
    for (const edit of [set('mine'), { action: 'delete' }]) {
      await expect(ask('edit', { target, edit })).rejects.toMatchObject({ code: 'xylite:changed' });
    }
    await ask('edit', { target, edit: insert('text', 'last', '', '!') });
    expect(await db.serialize('/')).toBe('<r><first/><e>theirs!</e></r>');
  });
});
