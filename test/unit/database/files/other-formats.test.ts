import { describe, expect, it } from 'vitest';
import { open as openCore } from '../../../../src/core.js';
import { rawBytes } from '../../formats/loading.js';
import { useStores } from '../stores.js';
import { bytesOf, edited, textOf } from './files.js';

const openStore = useStores();

const PAGE = `<!doctype html>
<html lang="en">
<head>
  <meta charset="utf-8">
  <script>if (a < b && c) write("<p>")</script>
</head>
<body>
  <!-- note -->
  <p @click="go()" hidden>A&nbsp;&amp; B<br></p>
  <table><tr><td>1</td></tr></table>
  <pre>

x</pre>
  <svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 1 1"><path d="M0"/></svg>
</body>
</html>
`;
const PRICES = 'Unit price;Name\r\n2;fig\r\n3;"a;b"\r\n';

describe('A file of another format', () => {
  it.each<[string, string, object?]>([
    ['a.json', '{"a_b":[1.50,12345678901234567890,null,true],"":{},"u":"a/é\\n\\""}'],
    ['a.json', '{\n    "a": [\n        {\n            "b": []\n        }\n    ]\n}\n'],
    ['a.json', '{\r\n\t"a" : [1, 2],\r\n\t"b" : { "c" : 1 }\r\n}'],
    ['a.json', '{"a": "\\u00e9\\ud83d\\ude00", "b": ["a\\/b", "\\u003c"]}'],
    ['a.json', '\ufeff"text"\n'],
    ['a.json', '{"a b":"\\u0000\\\\"}', { escape: true }],
    ['a.json', '{"a":1,"b":{"a":2}}', { merge: true }],
    ['a.json', '{"a b":[1]}', { json: { format: 'attributes' } }],
    ['a.json', '{"a":12345678901234567890}', { json: { format: 'basic' } }],
    ['a.jsonl', '{"a": 1, "b": [2]}\n[3]\n'],
    ['a.jsonml', '["a",{"b":"1"},"text"]'],
    ['a.csv', `\ufeff${PRICES}`],
    ['a.csv', '1,2\n3,4'],
    ['a.csv', '"name","n"\n"fig",1\n"",2\n"a ""b""",3\n'],
    ['a.csv', 'name,note\r\nfig,"one\ntwo"\r\nkiwi,x\r\n'],
    ['a.csv', 'Prices\n\nname;price\nfig;2\n\nkiwi;3\n\n'],
    ['a.csv', '# made today\nname,price\nfig,2\n# sold out\nkiwi,3\n'],
    ['a.csv', 'a,a,entry\n1,2,3,4\n5\n', { header: true }],
    ['a.csv', 'name, price\nfig, 2\nkiwi, 3\n'],
    ['a.csv', 'name,price,\nfig,2,\nkiwi,3,\n'],
    [
      'a.csv',
      'a,b\nm,s\n1,2\n\nSum,2\n',
      { csv: { header: true, 'skip-after-header': 1, 'skip-footer': 1 } },
    ],
    [
      'a.csv',
      'a b,c\n1,"x\\"y"\n',
      { csv: { header: true, format: 'attributes', backslashes: true } },
    ],
    ['a.csv', 'name,price\n', { header: true }],
    ['a.tsv', 'part\tsize\npipe\t5" wide\nnut\t2\n'],
    ['a.html', PAGE],
    ['a.html', '<title>T</title><p>One<br />two</p>\n'],
    ['a.txt', 'one\r\n\r\n<two>\r\n\r\n'],
    ['a.txt', 'one\ntwo'],
    ['a.txt', 'one\ntwo\n', { lines: false }],
    ['a.txt', ''],
  ])('comes back as it came: %s %j', async (path, content, options) => {
    const db = (await openStore()).db('db');
    await db.put(path, content, options);
    expect(await db.get(path)).toMatch(/^</);
    expect(await textOf(db.file(path))).toBe(content);
  });

  it.each([
    [
      'replace value of node //record[1]/Name with "x&#10;y"',
      'Unit price;Name\r\n2;"x\r\ny"\r\n3;"a;b"\r\n',
    ],
    ['insert node <record><Name>n</Name></record> into /csv', `${PRICES};n\r\n`],
    [
      'insert node <tax>7</tax> after //record[2]/*[1]',
      'Unit price;tax;Name\r\n2;;fig\r\n3;7;"a;b"\r\n',
    ],
    ['//Unit_price ! (rename node . as "cost")', 'cost;Name\r\n2;fig\r\n3;"a;b"\r\n'],
    ['delete node //Name', 'Unit price\r\n2\r\n3\r\n'],
    ['delete node //record', 'Unit price;Name\r\n'],
  ])('follows a table through %s', async (update, expected) => {
    expect(await edited(await openStore(), 'a.csv', PRICES, update)).toBe(expected);
  });

  it('spells out what HTML would misread in a page that was read as XHTML', async () => {
    const page = '<html>\n<head><script src="a.js"/></head>\n<body>x</body>\n</html>\n';
    expect(await edited(await openStore(), 'a.html', page, '()')).toBe(
      page.replace('/>', '></script>'),
    );
  });

  it('takes no line of spaces for indentation', async () => {
    expect(await edited(await openStore(), 'a.json', '{\n   \n  "a": 1\n}', '()')).toBe(
      '{\n  "a": 1\n}',
    );
  });

  it('leaves a comment with the record that it stood before', async () => {
    const table = '# top\nname,n\nfig,1\nkiwi,2\n# late\nlime,3\n';
    expect(await edited(await openStore(), 'a.csv', table, 'delete node //record[1]')).toBe(
      table.replace('fig,1\n', ''),
    );
  });

  it.each<[string, string, string, string, object?]>([
    ['a.json', '{"a":1}', 'replace value of node //a with "x"', "'x' is not a finite number"],
    ['a.json', '{"a":1}', 'insert node <!--c--> into /json', 'a comment in <json>'],
    ['a.json', '{"a":1}', 'insert node attribute id { 1 } into //a', 'the attribute id'],
    ['a.json', '{"a":1}', 'insert node <x:b xmlns:x="x"/> into /json', '<x:b>'],
    ['a.json', '{"a":1}', 'insert node <json/> after /json', '2 root elements'],
    ['a.csv', PRICES, 'insert node <b/> into (//Name)[1]', '<b> in <Name>'],
    ['a.csv', PRICES, 'insert node attribute id { 1 } into //record[1]', 'the attribute id'],
    ['a.csv', PRICES, 'insert node "x" into //record[1]', 'text in <record>'],
    ['a.csv', '1,2\n3,4', 'rename node (//entry)[1] as "id"', 'no header'],
    [
      'a.csv',
      '1,2\n3,4',
      'replace value of node (//entry)[1] with ","',
      'no quotes',
      { quotes: false },
    ],
    ['a.html', PAGE, 'insert node "x" into //br', 'text in <br>'],
    ['a.html', PAGE, 'insert node "</script>" into //script', 'its end tag'],
    ['a.html', PAGE, 'insert node <b/> into //script', '<b> in <script>'],
    ['a.txt', 'one', 'insert node <b/> into //line', '<b> in <line>'],
  ])(
    'is refused where it would lose something: %s %#',
    async (path, content, update, cause, options) => {
      await expect(edited(await openStore(), path, content, update, options)).rejects.toMatchObject(
        {
          code: 'xylite:file',
          message: expect.stringContaining(cause),
        },
      );
    },
  );

  it('keeps its encoding for as long as that has its characters', async () => {
    const db = (await openStore()).db('db');
    const table = rawBytes('name;price\nCafé;2\n');
    await db.put('a.csv', table);
    expect(await bytesOf(db.file('a.csv'))).toEqual(table);
    await db.query('replace value of node //price with "→"');
    expect(await textOf(db.file('a.csv'))).toBe('\ufeffname;price\nCafé;→\n');
  });

  it('keeps its format when an edited copy takes its place, but not for another document', async () => {
    const db = (await openStore()).db('db');
    await db.put('a.json', '{"a": 1}\n');
    await db.put('a.json', ((await db.get('a.json')) as string).replace('1', '2'));
    await db.query('db:replace("db", "a.json", . update replace value of node .//a with .//a + 1)');
    expect(await textOf(db.file('a.json'))).toBe('{"a": 3}\n');
    expect((await db.file('a.json'))?.type).toBe('application/json');
    await db.put('a.json', '<other/>', { format: 'xml' });
    expect(await textOf(db.file('a.json'))).toBe('<other/>');
  });

  it('outlasts a change by the core, which names the import that writes it', async () => {
    const [{ archives }, { csv }] = await Promise.all([
      import('../../../../src/extensions/archives.js'),
      import('../../../../src/extensions/csv.js'),
    ]);
    const full = await openStore();
    await full.db('db').put('a.csv', PRICES);
    const zip = await full.exportBackup((await full.createBackup('db')).name);
    const core = await openCore({ storage: 'memory', extensions: [archives] });
    await core.importBackup(zip);
    await core.db('db').query('replace value of node (//Name)[1] with "kiwi"');
    await expect(core.db('db').file('a.csv')).rejects.toThrow('xylite/extensions/csv');
    await core.use(csv);
    expect(await textOf(core.db('db').file('a.csv'))).toBe(PRICES.replace('fig', 'kiwi'));
    await core.close();
  });
});
