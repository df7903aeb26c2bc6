import { expect, it } from 'vitest';
import { findProblems, setSchema } from '../../../../src/extensions/validate.js';
import { xslt } from '../../../../src/extensions/xslt.js';
import { schematron, storeWith } from './store.js';

const XSL = 'xmlns:xsl="http://www.w3.org/1999/XSL/Transform" xmlns:f="urn:f"';
const NAMESPACE = '<ns prefix="f" uri="urn:f"/>';

const FILES = {
  'rules/main.sch': schematron(
    `${NAMESPACE}<let name="step" value="2"/><let name="limit" value="$step * 5"/>
    <xsl:include href="lib/even.xsl"/>
    <xsl:key name="parts" match="part" use="@id"/>
    <xsl:function name="f:is-small"><xsl:param name="n"/><xsl:sequence select="$n le $limit"/></xsl:function>
    <pattern><rule context="use">
      <assert test="key('parts', @part)">No part <value-of select="@part"/>.</assert>
      <assert test="f:is-small(number(@count))">Too many.</assert>
      <assert test="exists(filter(xs:integer(@count), f:is-even#1))">Odd.</assert>
    </rule></pattern>`,
    `queryBinding="xslt3" ${XSL}`,
  ),
  'rules/lib/even.xsl': `<xsl:stylesheet ${XSL} version="2.0"><xsl:import href="rest.xsl"/>
    <xsl:function name="f:is-even"><xsl:param name="n"/><xsl:sequence select="f:rest($n) = 0"/></xsl:function></xsl:stylesheet>`,
  'rules/lib/rest.xsl': `<xsl:stylesheet ${XSL} version="2.0">
    <xsl:function name="f:rest"><xsl:param name="n"/><xsl:sequence select="$n mod 2"/></xsl:function></xsl:stylesheet>`,
};
const GOOD = '<list><part id="a"/><use part="a" count="2"/></list>';
const BAD = '<list><part id="a"/><use part="b" count="11"/></list>';

const messagesOf = (problems: { message: string }[]) => problems.map(({ message }) => message);

it('takes functions and keys from XSLT, and names the import without it', async () => {
  const store = await storeWith(FILES);
  const check = (text: string, options = {}) =>
    findProblems(store, text, 'db/rules/main.sch', options).then(messagesOf);
  await expect(check(GOOD)).rejects.toThrow('xylite/extensions/xslt');
  await store.use(xslt);
  expect(await check(GOOD)).toEqual([]);
  expect(await check(BAD)).toEqual(['No part b.', 'Too many.', 'Odd.']);
  expect(await check(BAD, { params: { step: 3 } })).toEqual(['No part b.', 'Odd.']);
});

it("has the keys of Schematron 1.5, with XPath 1.0's conversions", async () => {
  const store = await storeWith({}, { extensions: [xslt] });
  const schema = `<schema xmlns="http://www.ascc.net/xml/schematron"><pattern name="p">
    <rule context="part"><key name="parts" path="@no"/></rule>
    <rule context="use[not(key('parts', @no + 1))]"><report test="1"><value-of select="@no"/></report></rule>
  </pattern></schema>`;
  const problems = await findProblems(
    store,
    '<r><part no="2"/><use no="1"/><use no="2"/></r>',
    schema,
  );
  expect(messagesOf(problems)).toEqual(['2']);
});

it("keeps the stylesheets of a database's schema, and takes no broken one", async () => {
  const store = await storeWith(FILES, { extensions: [xslt] });
  const shop = store.db('shop');
  await setSchema(shop, '', 'db/rules/main.sch');
  await store.db('db').delete('rules/lib');
  await shop.put('a.xml', GOOD);
  await expect(shop.put('a.xml', BAD)).rejects.toMatchObject({ problems: { length: 3 } });
  await expect(setSchema(shop, 'other', 'db/rules/main.sch')).rejects.toThrow('even.xsl');
});
