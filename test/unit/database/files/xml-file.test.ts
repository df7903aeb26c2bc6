import { describe, expect, it } from 'vitest';
import { cutAt, loadPieces, rawBytes, utf16le, utf8 } from '../../formats/loading.js';
import { useStores } from '../stores.js';
import { bytesOf, edited } from './files.js';

const openStore = useStores();

const SPELLED = `<?xml version='1.0' encoding="UTF-8"  standalone="no" ?>

<!-- licence -->
<!DOCTYPE r [
  <!ENTITY firm "Fig Ltd.">
]>
<?style href="a.css"?>
<r id="r" xmlns:x="urn:x"
   x:at = 'it&apos;s "so"'
   where="one
          two">
  <a></a><b/><c /><d n="1"\t/>
  <e xmlns:x="urn:x">&firm; &#233;&#xA0;&quot; a > b &amp; c &lt; d</e>
  <f title="&firm;&#10;">&gt;</f>
  <code><![CDATA[if (a < b) 😀]]></code>
  <mixed>x <![CDATA[<y>]]> z<i/><![CDATA[]]]]><![CDATA[>]]></mixed>
  <none><![CDATA[]]></none>
</r>
<!-- end -->
`;

describe('An XML file', () => {
  it.each<[string, Uint8Array]>([
    ['nothing special', utf8('<a b="1"><c/>text</a>')],
    ['every spelling', utf8(SPELLED)],
    ['CRLF', utf8(SPELLED.replaceAll('\n', '\r\n'))],
    ['CR', utf8('<a>\r<b/>\r</a>\r')],
    ['a byte order mark', utf8(`\ufeff${SPELLED}`)],
    ['UTF-16', utf16le(`\ufeff${SPELLED.replace('UTF-8', 'UTF-16')}`)],
    ['Latin-1', rawBytes('<?xml version="1.0" encoding="iso-8859-1"?>\n<é>é&#8364;</é>')],
    ['Shift_JIS', rawBytes('<?xml version="1.0" encoding="Shift_JIS"?><a>\x82\xa0</a>')],
    ['single quotes', utf8(`<a b='1'><c d='"' /><c d="'"/></a>`)],
    [
      'many tags of a few shapes',
      utf8(
        `<r>${`${'<v a.b="1"\n c="2"/>'.repeat(70)}<v aXb="1"\n c="2"/><v a.b="1"\n c="2\n3"/>`.repeat(2)}</r>`,
      ),
    ],
    ['a leading line', utf8('\n<a/>\n\n')],
  ])('with %s comes back byte for byte', async (_, bytes) => {
    const db = (await openStore()).db('db');
    await db.put('a.xml', bytes);
    expect(await bytesOf(db.file('a.xml'))).toEqual(bytes);
  });

  it('has the same layout wherever its input is cut', () => {
    const text = SPELLED.replaceAll('\n', '\r\n');
    const { layout } = loadPieces([text]).resources[0];
    for (let cut = 1; cut < text.length; cut++) {
      expect(loadPieces(cutAt(text, [cut])).resources[0].layout, `at ${cut}`).toEqual(layout);
    }
  });

  it.each([
    ['replace value of node /r/@id with "s"', 'id="r"', 'id="s"'],
    ['insert node <new/> before //a', '<a></a>', '<new/><a></a>'],
    ['delete node //b', '<b/>', ''],
    ['rename node //a as "z"', '<a></a>', '<z></z>'],
    ['insert node "t" into //c', '<c />', '<c>t</c>'],
    ['insert node attribute m { "<" } into /r', 'two">', 'two"\n   m="&lt;">'],
    ['replace value of node //code with "a]]>b"', 'if (a < b) 😀', 'a]]]]><![CDATA[>b'],
    ['replace value of node //code with "&#13;"', '<![CDATA[if (a < b) 😀]]>', '&#xD;'],
    ['replace value of node //none with "&lt;"', '<![CDATA[]]></none>', '<![CDATA[<]]></none>'],
    [
      'replace value of node //mixed/text()[1] with " w "',
      'x <![CDATA[<y>]]> z',
      ' <![CDATA[w]]> ',
    ],
    ['replace value of node //f with "]]>"', '">&gt;</f>', '">]]&gt;</f>'],
    ['insert node "]]>" into //b', '<b/>', '<b>]]&gt;</b>'],
  ])('changes only in place after %s', async (update, before, after) => {
    expect(await edited(await openStore(), 'a.xml', SPELLED, update)).toBe(
      SPELLED.replace(before, after),
    );
  });

  it('gives new nodes the habits of the file', async () => {
    const update = `insert node <c d="it's"/> into /a, insert node <!--c--> before /a`;
    expect(await edited(await openStore(), 'a.xml', "<a><b n='1' /></a>\n", update)).toBe(
      "<!--c-->\n<a><b n='1' /><c d='it&apos;s' /></a>\n",
    );
  });

  it('keeps CDATA where whitespace is stripped', async () => {
    const db = (await openStore()).db('db');
    await db.put('a.xml', '<a>\n <b><![CDATA[<]]></b>\n</a>', { stripWhitespace: true });
    expect(await (await db.file('a.xml'))?.text()).toBe('<a><b><![CDATA[<]]></b></a>');
  });

  it('escapes what its encoding lacks, and turns to UTF-8 where it cannot', async () => {
    const file = '<?xml version="1.0" encoding="US-ASCII"?><a><![CDATA[x]]></a>';
    const store = await openStore();
    expect(await edited(store, 'a.xml', file, 'replace value of node /a with "é<"')).toBe(
      '<?xml version="1.0" encoding="US-ASCII"?><a>&#xE9;&lt;</a>',
    );
    expect(await edited(store, 'a.xml', file, 'rename node /a as "é"')).toBe(
      '<?xml version="1.0" encoding="UTF-8"?><é><![CDATA[x]]></é>',
    );
  });

  it('declares the encoding that it is in', async () => {
    const db = (await openStore()).db('db');
    await db.put('a.xml', utf8('<?xml version="1.0" encoding="UTF-16"?><a/>'));
    await db.put('b.xml', rawBytes('<a>é</a>'), { encoding: 'latin1' });
    await db.put('c.xml', '<?xml version="1.0" encoding="latin1"?><a>é</a>');
    expect(
      await Promise.all(['a', 'b', 'c'].map((name) => bytesOf(db.file(`${name}.xml`)))),
    ).toEqual([
      utf8('<?xml version="1.0" encoding="UTF-8"?><a/>'),
      rawBytes('<?xml version="1.0" encoding="ISO-8859-1"?><a>é</a>'),
      rawBytes('<?xml version="1.0" encoding="latin1"?><a>é</a>'),
    ]);
  });

  it('reads as the same nodes after any run of updates', async () => {
    const store = await openStore();
    const [db, copy] = [store.db('db'), store.db('copy')];
    const texts = [']]', '>', ']]>', '😀 😀 😀', ' ', 'Fig Ltd.', '\r\n\t', `"'&<`, 'é', 'x ]]> z'];
    const updates = [
      'replace value of node $node with $text',
      'insert node $text after ($node[not(self::attribute())], //e)[1]',
      'delete node $node[not(*)]',
    ];
    let seed = 17;
    const below = (limit: number) => (seed = (seed * 48271) % 0x7fffffff) % limit;
    for (let round = 0; round < 120; round++) {
      if (round % 6 === 0) await db.put('a.xml', SPELLED);
      const query = `declare variable $text external; declare variable $place external;
        let $all := /r//(node() | @*)[not(self::e)], $node := $all[$place mod count($all) + 1]
        return ${updates[below(updates.length)]}`;
      await db.query(query, {
        variables: { text: texts[below(texts.length)], place: below(1000) },
      });
      await copy.put('a.xml', (await db.file('a.xml')) as File, { strict: true });
      expect(await copy.get('a.xml')).toBe(await db.get('a.xml'));
    }
  });

  it('has a name, a type and a time, and is absent for a path without a resource', async () => {
    const db = (await openStore()).db('db');
    await db.put('art/logo.svg', '<svg/>');
    await db.put('art/logo.png', Uint8Array.of(1, 2));
    const { resources } = await db.resources();
    const files = await Promise.all(resources.map(({ path }) => db.file(path)));
    expect(files.map((file) => [file?.name, file?.type, file?.size, file?.lastModified])).toEqual([
      ['logo.svg', 'image/svg+xml', 6, resources[0].modified.getTime()],
      ['logo.png', 'image/png', 2, resources[1].modified.getTime()],
    ]);
    expect(await db.file('art')).toBeUndefined();
  });

  it('has a declaration if the document never was a file', async () => {
    const store = await openStore();
    await store.query('db:create("db", <a/>, "a.xml")');
    expect(await (await store.db('db').file('a.xml'))?.text()).toBe(
      '<?xml version="1.0" encoding="UTF-8"?><a/>',
    );
  });
});
