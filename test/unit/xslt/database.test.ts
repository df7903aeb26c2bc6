import { expect, onTestFinished, test } from 'vitest';
import { open } from '../../../src/core.js';
import { xslt } from '../../../src/extensions/xslt.js';
import { root, sheet, TEXT } from './sheets.js';

async function openSite(extensions = [xslt]) {
  const store = await open({ storage: 'memory', extensions });
  onTestFinished(() => store.close());
  const db = store.db('site');
  await db.put('pages/a.xml', '<page>Figs</page>');
  await db.put(
    'xsl/lib/title.xsl',
    sheet('<xsl:template match="page">[<xsl:value-of select="."/>]</xsl:template>'),
  );
  await db.put(
    'xsl/main.xsl',
    sheet(`<xsl:import href="lib/title.xsl"/>${TEXT}<xsl:param name="n" as="xs:integer" select="0"/>
      ${root(`<xsl:apply-templates/><xsl:value-of select="$n, count(document('../pages/a.xml') | .)"/>
        <xsl:message>done</xsl:message><xsl:result-document href="more.txt">more</xsl:result-document>`)}`),
  );
  return { store, db };
}

test('transforms a stored document with a stored stylesheet, and stores nothing', async () => {
  const { db } = await openSite();
  expect(
    await db.transform('pages/a.xml', 'xsl/main.xsl', { params: { n: 5 }, baseOutputUri: 'out:/' }),
  ).toEqual({
    output: '[Figs]5 1',
    documents: { 'out:/more.txt': 'more' },
    messages: ['done'],
  });
  expect(await db.list()).toHaveLength(3);
});

test('compiles a stylesheet again when one of its modules changes, and only then', async () => {
  const { db, store } = await openSite();
  await db.put(
    'stamp.xsl',
    sheet(
      `<xsl:include href="xsl/lib/title.xsl"/>${TEXT}<xsl:variable name="id" static="yes" select="generate-id(parse-xml('&lt;a/>'))"/>${root('<xsl:apply-templates/><xsl:value-of select="$id"/>')}`,
    ),
  );
  const output = async () => (await db.transform('pages/a.xml', 'stamp.xsl')).output;
  const first = await output();
  expect(await output()).toBe(first);
  await store.query(
    `replace value of node doc('site/xsl/lib/title.xsl')//*:template/text()[1] with '('`,
  );
  expect(await output()).toMatch(/^\(Figs\]/);
  await db.put('xsl/lib/title.xsl', sheet('<xsl:template match="page">new</xsl:template>'));
  expect(await output()).toMatch(/^new/);
});

test('an error has its code, and the path and line of the stored module', async () => {
  const { db } = await openSite();
  await db.put('xsl/lib/title.xsl', sheet('\n<xsl:template match="page["/>'));
  await expect(db.transform('pages/a.xml', 'xsl/main.xsl')).rejects.toMatchObject({
    code: 'XTSE0340',
    uri: '/site/xsl/lib/title.xsl',
    line: 3,
  });
  await expect(db.transform('pages/none.xml', 'xsl/main.xsl')).rejects.toThrow(/none\.xml/);
});

test('fn:transform works on the stored nodes themselves', async () => {
  const { db } = await openSite();
  const query = `transform(map { 'stylesheet-text': $text, 'source-node': doc('site/pages/a.xml'), 'delivery-format': 'raw' })?output is doc('site/pages/a.xml')/page`;
  expect(
    await db.query(query, { variables: { text: sheet(root('<xsl:sequence select="page"/>')) } }),
  ).toEqual([true]);
});

test.each([
  `<xsl:import href="/site/xsl/lib/title.xsl"/>`,
  root(`<xsl:copy-of select="document('/site/pages/a.xml')"/>`),
  root(
    `<xsl:source-document href="/site/pages/a.xml"><xsl:copy-of select="."/></xsl:source-document>`,
  ),
  root(`<xsl:evaluate xpath="'doc(&quot;/site/pages/a.xml&quot;)'"/>`),
  `<xsl:variable name="v" static="yes" select="string(doc('/site/pages/a.xml'))"/>`,
])('reads no more than its query may: %s', async (body) => {
  const { store } = await openSite();
  const ask = (permission: 'read' | 'none') =>
    store.query('xslt:transform-text(<page>Figs</page>, $text)', {
      variables: { text: sheet(body) },
      permission,
    });
  expect((await ask('read'))[0]).toContain('Figs');
  await expect(ask('none')).rejects.toMatchObject({ code: 'basex:permission' });
});

test('cannot update, and obeys the timeout', async () => {
  const { db } = await openSite();
  await db.put(
    'drop.xsl',
    sheet(root(`<xsl:sequence select="Q{http://basex.org/modules/db}drop('site')"/>`)),
  );
  await expect(db.transform('pages/a.xml', 'drop.xsl')).rejects.toMatchObject({ code: 'XPST0017' });
  await db.put(
    'busy.xsl',
    sheet(root('<xsl:value-of select="count((1 to 100000) ! (1 to 100000 + .)[. = 0])"/>')),
  );
  await expect(db.transform('pages/a.xml', 'busy.xsl', { timeout: 30 })).rejects.toMatchObject({
    code: 'xylite:timeout',
  });
});

test('without the extension, the error names it', async () => {
  const { db } = await openSite([]);
  await expect(db.transform('pages/a.xml', 'xsl/main.xsl')).rejects.toThrow(
    'xylite/extensions/xslt',
  );
  await expect(db.query('transform(map {})')).rejects.toThrow('xylite/extensions/xslt');
});
