import { describe, expect, it } from 'vitest';
import { findProblems } from '../../../../src/extensions/validate.js';
import { SCH, schematron, storeWith } from './store.js';

const rule = (context: string, content: string) =>
  `<pattern><rule context="${context}">${content}</rule></pattern>`;
const say = (select: string) => `<report test="true()"><value-of select="${select}"/></report>`;

async function messages(document: string, schema: string, options = {}, files = {}) {
  const store = await storeWith(files);
  return (await findProblems(store, document, schema, options)).map(({ message }) => message);
}

describe('contexts', () => {
  const DOCUMENT = '<r><a n="1"><b>x</b><b>y</b></a><!--c--><a n="2" to="1"><c><b/></c></a></r>';

  it.each([
    ['/', ['/']],
    ['/r', ['/r[1]']],
    ['a/b[2]', ['/r[1]/a[1]/b[2]']],
    ['a[@n = 2]//b | @to', ['/r[1]/a[2]/@to', '/r[1]/a[2]/c[1]/b[1]']],
    ['(a | c)/b[last()]', ['/r[1]/a[1]/b[2]', '/r[1]/a[2]/c[1]/b[1]']],
    ['a[1]/b[1]/text() | comment()', ['/r[1]/a[1]/b[1]/text()[1]', '/r[1]/comment()[1]']],
    ['a[../a/@to = current()/@n]', ['/r[1]/a[1]']],
    ["a[@n = 1]/b[current() = 'y']", ['/r[1]/a[1]/b[2]']],
    ['document-node(element(r))', ['/']],
    ['.[self::attribute(to)]', ['/r[1]/a[2]/@to']],
    ['b except b[1]', ['/r[1]/a[1]/b[2]']],
    ['absent', []],
  ])('match as in XSLT: %s', async (context, paths) => {
    const store = await storeWith();
    const problems = await findProblems(store, DOCUMENT, schematron(rule(context, say('1'))));
    expect(problems.map(({ path }) => path)).toEqual(paths);
  });

  it('give a node to the first rule of a pattern, and to every rule of a group', async () => {
    const rules = `<rule context="a[@n = 2]">${say("'first'")}</rule><rule context="a">${say('@n')}</rule>`;
    expect(await messages(DOCUMENT, schematron(`<pattern>${rules}</pattern>`))).toEqual([
      '1',
      'first',
    ]);
    expect(await messages(DOCUMENT, schematron(`<group>${rules}</group>`))).toEqual([
      '1',
      'first',
      '2',
    ]);
  });
});

it.each([
  ['v', '9', '9 10 x'],
  ['@low &lt; @high', 'true', 'false'],
  ['count(v[. > 9])', '1', 'FORG0001'],
  ['v + 1', '10', 'XPTY0004'],
  ['absent + 1', 'NaN', ''],
  ['1 div 0', 'Infinity', 'FOAR0001'],
  ['1000 * 1000 * @high', '10000000', '1.0E7'],
  ["concat(v, name(*), 1 = '1.0')", '9vtrue', 'XPTY0004'],
  ['absent = false()', 'true', 'false'],
  ["substring(12345, '2', @low - 7)", '23', 'XPTY0004'],
  ['sum(v)', 'NaN', 'FORG0001'],
  ['$low &lt; $high', 'true', 'false'],
  ["count(namespace::*[. = 'urn:p']) + count(namespace::q)", '1', '1'],
  ["concat('&amp;', generate-id() = generate-id(current()))", '&true', '&true'],
])('evaluates %s by its query binding', async (select, inXPath1, inXPath2) => {
  const document = '<r xmlns:p="urn:p" low="9" high="10"><v>9</v><v>10</v><v>x</v></r>';
  const content = `<let name="low" value="/r/@low"/>${rule('r', `<let name="high" value="@high"/><report test="1">=<value-of select="${select}"/></report>`)}`;
  const outcome = (attributes: string) =>
    messages(document, schematron(content, attributes)).then(
      ([message]) => message.slice(1),
      (error) => /\((\w+)\)$/.exec(error.message)?.[1] ?? error.code,
    );
  expect([await outcome(''), await outcome('queryBinding="xslt3"')]).toEqual([inXPath1, inXPath2]);
});

it('has variables in the schema, phases, patterns and rules, and takes params', async () => {
  const schema = schematron(
    `<let name="limit" value="2"/><let name="codes"><code xmlns="">A</code></let>
    <phase id="draft"><let name="stage" value="'draft'"/><active pattern="one"/></phase>
    <phase id="final"><let name="stage" value="'final'"/><active pattern="one"/><active pattern="two"/></phase>
    <pattern id="one"><let name="x" value="count(//a)"/><rule context="r">
      <let name="y" value="$x * $limit" as="xs:double"/><let name="unused" value="xs:date(.)"/>
      ${say('$stage, $y instance of xs:double, $y, $codes/code, for $x in $x + 1 return $x')}
    </rule></pattern>
    <pattern id="two"><let name="x" value="'own'"/><rule context="r">${say('$x')}</rule></pattern>`,
    'queryBinding="xslt2" defaultPhase="draft"',
  );
  const document = '<r>no date<a/></r>';
  expect(await messages(document, schema)).toEqual(['draft true 2 A 2']);
  expect(await messages(document, schema, { phase: 'final', params: { limit: 5 } })).toEqual([
    'final true 5 A 2',
    'own',
  ]);
  await expect(messages(document, schema, { phase: 'other' })).rejects.toThrow(
    'draft, final, #ALL',
  );
  await expect(messages(document, schema, { params: { limits: 1 } })).rejects.toThrow('limit?');
});

it('resolves includes, abstract patterns and rules, and document() among stored resources', async () => {
  const files = {
    'rules/main.sch': schematron(`<ns prefix="p" uri="urn:p"/><include href="parts/abstract.sch"/>
      <pattern is-a="list"><param name="item " value="p:a"/><param name="item_code" value="@code"/></pattern>
      <pattern><rule context="p:b"><extends rule="named"/><extends href="parts/library.sch#more"/></rule>
        <rule abstract="true" id="named"><assert test="@name">A <name/> in <name path=".."/> needs a <emph>name</emph>.</assert></rule>
      </pattern>
      <pattern documents="//@href"><rule context="code">${say("'linked', .")}</rule></pattern>`),
    'rules/parts/abstract.sch': `<pattern ${SCH} abstract="true" id="list"><rule context="$item">
      <assert test="$item_code = document('codes.xml')//code"><value-of select="$item_code"/> is unknown.</assert></rule></pattern>`,
    'rules/parts/library.sch': `<rules ${SCH}><rule id="more">${say("count(document('')//*:ns), document(../@href)")}</rule></rules>`,
    'rules/codes.xml': '<codes><code>A</code></codes>',
    'docs/a.xml': '<r xmlns="urn:p" href="other.xml"><a code="A"/><a code="B"/><b/></r>',
    'docs/other.xml': '<code>Z</code>',
  };
  expect(await messages('db/docs/a.xml', 'db/rules/main.sch', {}, files)).toEqual([
    'B is unknown.',
    'A b in r needs a name.',
    '1 Z',
    'linked Z',
  ]);
});

describe('a report', () => {
  const SCHEMA = schematron(`<title>Orders</title><ns prefix="p" uri="urn:p"/>
    <pattern id="amounts"><title>Amounts</title><rule context="p:line" id="lines">
      <assert test="@qty > 0" id="R1" flag="fatal" subject="@qty" diagnostics="seen" properties="whole">Too few.</assert>
      <report test="@note" role="warning">Has a note.</report>
    </rule></pattern>
    <diagnostics><diagnostic id="seen">It is <value-of select="@qty"/>.</diagnostic></diagnostics>
    <properties><property id="whole" role="source"><xsl:copy-of xmlns:xsl="http://www.w3.org/1999/XSL/Transform" select="*"/></property></properties>`);
  const ORDER = '<order xmlns="urn:p">\n<line qty="1" note=""/>\n<line qty="0"><x/></line></order>';

  it('is SVRL', async () => {
    const store = await storeWith();
    const variables = { order: ORDER, schema: SCHEMA };
    const svrl = await store.serialize('validate:schematron-svrl($order, $schema)', { variables });
    expect(svrl.replaceAll('svrl:', '')).toBe(
      [
        '<schematron-output xmlns:svrl="http://purl.oclc.org/dsdl/svrl" title="Orders">',
        '<ns-prefix-in-attribute-values prefix="p" uri="urn:p"/>',
        '<active-pattern id="amounts" name="Amounts"/>',
        '<fired-rule context="p:line" id="lines"/>',
        '<successful-report test="@note" role="warning" location="/Q{urn:p}order[1]/Q{urn:p}line[1]">',
        '<text>Has a note.</text></successful-report>',
        '<fired-rule context="p:line" id="lines"/>',
        '<failed-assert test="@qty &gt; 0" id="R1" flag="fatal" location="/Q{urn:p}order[1]/Q{urn:p}line[2]/@qty">',
        '<diagnostic-reference diagnostic="seen"><text>It is 0.</text></diagnostic-reference>',
        '<property-reference property="whole" role="source"><text><x xmlns="urn:p"/></text></property-reference>',
        '<text>Too few.</text></failed-assert></schematron-output>',
      ].join(''),
    );
  });

  it('has problems with stored nodes, also for an element, and a warning leaves it valid', async () => {
    const store = await storeWith({ 'a.xml': `<all><first/>${ORDER}</all>` });
    const [order] = await store.db('db').query<any>('//*:order');
    const [warning, error] = await findProblems(store, order, SCHEMA);
    expect(warning).toMatchObject({ level: 'warning', line: 2, node: { name: 'line' } });
    expect(error).toMatchObject({
      level: 'error',
      line: 3,
      id: 'R1',
      diagnostics: ['It is 0.'],
      node: { db: 'db', xml: 'qty="0"' },
    });
    const variables = { schema: SCHEMA, line: '<line xmlns="urn:p" qty="1" note=""/>' };
    const query =
      'validate:schematron($line, $schema), string(validate:schematron-report($line, $schema)/status)';
    expect(await store.query(query, { variables })).toEqual(['valid']);
  });
});

it.each([
  [rule('a', '\n<assert test="1 +"/>'), /2:\d+: In '1 \+'.*XPST0003/],
  [rule('a', '<assert test="$gone"/>'), /\$gone is not declared/],
  [rule('p:a', '<assert test="1"/>'), /XPST0081/],
  [rule('a', '<assert test="file:delete(.)"/>'), /XPST0017/],
  [rule('a', `<assert test="db:drop('db')"/>`), /XUST0001/],
  [rule('a', '<assert/>'), /needs the attribute test/],
  [rule('a', '<assert test="1" diagnostics="gone"/>'), /No diagnostic has the id 'gone'/],
  [
    '<pattern><rule context="a"><extends rule="x"/></rule><rule abstract="true" id="x"><extends rule="x"/></rule></pattern>',
    /extends itself/,
  ],
  ['<pattern id="p"><include href="#p"/></pattern><include id="i" href="#i"/>', /includes itself/],
  ['<include href="gone.sch"/>', /gone\.sch/],
])('names the fault of a broken schema: %s', async (content, cause) => {
  await expect(messages('<a/>', schematron(content))).rejects.toMatchObject({
    code: 'validate:error',
    message: expect.stringMatching(cause),
  });
});

it('says which expression has failed, and keeps to the permission and the timeout', async () => {
  const failure = (test: string, options = {}) =>
    messages('<a>x</a>', schematron(rule('a', `\n<assert test="${test}"/>`)), options, {
      'b.xml': '<b/>',
    }).catch((error) => error);
  expect(await failure('xs:date(.)')).toMatchObject({
    code: 'FORG0001',
    message: expect.stringMatching(/^2:\d+: .*'xs:date\(\.\)'/),
  });
  expect(await failure("doc('db/b.xml')")).toEqual([]);
  expect((await failure("doc('db/b.xml')", { permission: 'none' })).code).toBe('basex:permission');
  const endless =
    'every $i in 1 to 1000000, $j in 1 to 1000000 satisfies $i + $j > string-length(.)';
  expect((await failure(endless, { timeout: 100 })).code).toBe('xylite:timeout');
});
