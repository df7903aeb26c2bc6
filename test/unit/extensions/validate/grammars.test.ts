import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { describe, expect, it, onTestFinished } from 'vitest';
import { findProblems } from '../../../../src/extensions/validate.js';
import { ORDER_XSD, storeWith, xsd } from './store.js';

const RNG = 'xmlns="http://relaxng.org/ns/structure/1.0"';
const messagesOf = (problems: { message: string }[]) =>
  problems.map((each) => each.message).join('\n');

describe('a problem', () => {
  const BAD_ORDER = '<order>\n  <qty>1</qty><!-- <qty> -->\n  <qty>none</qty>\n</order>';
  const PLACE = { level: 'error', line: 3, column: 8, path: '/order[1]/qty[2]' };

  it('has its message, line, path and stored node, which can be mended', async () => {
    const store = await storeWith({
      'orders/a.xml': '<order><qty>1</qty></order>',
      'orders/b.xml': BAD_ORDER,
    });
    const [problem, ...others] = await findProblems(store, 'db/orders', ORDER_XSD);
    expect(others).toEqual([]);
    expect(problem).toMatchObject({
      ...PLACE,
      uri: '/db/orders/b.xml',
      message: expect.stringMatching(/'none'/),
    });
    expect(problem.node).toMatchObject({ db: 'db', path: 'orders/b.xml', xml: '<qty>none</qty>' });
    await store.query('replace value of node $node with 2', { variables: { node: problem.node } });
    expect(await findProblems(store, 'db', ORDER_XSD)).toEqual([]);
  });

  it('has its place in a text, also beyond line 65,535', async () => {
    const store = await storeWith();
    expect(await findProblems(store, BAD_ORDER, ORDER_XSD)).toEqual([
      { ...PLACE, message: expect.any(String) },
    ]);
    const long = `<order>${'\n'.repeat(70_000)}<qty>\n\n0</qty></order>`;
    expect(await findProblems(store, long, ORDER_XSD)).toMatchObject([{ line: 70_001 }]);
  });

  it('is fatal for what is not well-formed, and for an entity that explodes or is outside', async () => {
    const store = await storeWith();
    const levels = Array.from(
      { length: 12 },
      (_, at) => `<!ENTITY e${at + 1} "${`&e${at};`.repeat(10)}">`,
    );
    const bomb = `<!DOCTYPE order [<!ENTITY e0 "1">${levels.join('')}]><order><qty>&e12;</qty></order>`;
    const outside = '<!DOCTYPE order [<!ENTITY e SYSTEM "db/a">]><order><qty>1&e;</qty></order>';
    for (const text of ['<order>\n<qty></order>', bomb, outside]) {
      expect((await findProblems(store, text, ORDER_XSD))[0].level).toBe('fatal');
    }
  });

  it("is reported in BaseX's three forms", async () => {
    const store = await storeWith();
    const options = { variables: { doc: '<order>\n<qty>0</qty></order>', schema: ORDER_XSD } };
    const [info, report] = await store.query(
      'validate:xsd-info($doc, $schema), validate:xsd-report($doc, $schema)',
      options,
    );
    expect(info).toMatch(/^2:6: Element 'qty'/);
    expect(String(report)).toMatch(
      /^<report><status>invalid<\/status><message level="Error" line="2" column="6">/,
    );
    await expect(
      store.query('let $unused := validate:xsd($doc, $schema) return 1', options),
    ).rejects.toMatchObject({ code: 'validate:error' });
  });
});

describe('stored schemas', () => {
  const XSD_FILES = {
    'my schemas/main.xsd': xsd(`<xs:include schemaLocation="parts/größe.xsd"/>
      <xs:import namespace="http://www.w3.org/XML/1998/namespace" schemaLocation="http://www.w3.org/2001/xml.xsd"/>
      <xs:element name="a"><xs:complexType><xs:attribute name="size" type="size"/><xs:attribute ref="xml:lang"/></xs:complexType></xs:element>`),
    'my schemas/parts/größe.xsd': xsd(
      `<xs:import namespace="urn:t" schemaLocation="../../types.xsd"/>
      <xs:simpleType name="size"><xs:restriction base="t:number"/></xs:simpleType>`,
      'xmlns:t="urn:t"',
    ),
    'types.xsd': xsd(
      '<xs:simpleType name="number"><xs:restriction base="xs:int"/></xs:simpleType>',
      'targetNamespace="urn:t"',
    ),
  };

  it('include and import each other, and a change to a part shows at once', async () => {
    const store = await storeWith(XSD_FILES);
    const check = (text: string) => findProblems(store, text, 'db/my schemas/main.xsd');
    expect(await check('<a size="3" xml:lang="de"/>')).toEqual([]);
    expect(await check('<a size="3.5" xml:lang="?"/>')).toHaveLength(2);
    await store.query(`replace value of node doc('db/types.xsd')//@base with 'xs:decimal'`);
    expect(await check('<a size="3.5"/>')).toEqual([]);
    await store.db('db').delete('types.xsd');
    await expect(check('<a/>')).rejects.toMatchObject({
      code: 'validate:error',
      message: expect.stringMatching(/types\.xsd/),
    });
  });

  it('are found by the hints and the DOCTYPE of a document', async () => {
    const hint =
      'xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance" xsi:noNamespaceSchemaLocation="../örder.xsd"';
    const store = await storeWith({
      'örder.xsd': ORDER_XSD,
      'ä b.dtd': '<!ENTITY % part SYSTEM "parts/b.ent">%part;<!ELEMENT a (b)>',
      'parts/b.ent': '<?xml version="1.0" encoding="UTF-8"?><!ELEMENT b EMPTY>',
      'docs/good.xml': `<order ${hint}><qty>1</qty></order>`,
      'docs/bad.xml': `<order ${hint}><qty>0</qty></order>`,
      'docs/typed.xml': '<!DOCTYPE a SYSTEM "../ä b.dtd"><a><b/></a>',
      'docs/mistyped.xml': '<!DOCTYPE a SYSTEM "../ä b.dtd"><a><b/><b/></a>',
    });
    const problems = await findProblems(store, 'db/docs/');
    expect(problems.map(({ node }) => `${node?.path} ${node?.name}`)).toEqual([
      'docs/bad.xml qty',
      'docs/mistyped.xml a',
    ]);
    expect(await findProblems(store, '<a><b/></a>', 'db/ä b.dtd')).toEqual([]);
  });

  it('include each other in both syntaxes of RELAX NG', async () => {
    const store = await storeWith({
      'x/main.rng': `<grammar ${RNG}><include href="base.rng"/><start><ref name="a"/></start></grammar>`,
      'x/base.rng': `<grammar ${RNG}><define name="a"><element name="a"><empty/></element></define></grammar>`,
      'c/main.rnc':
        'default namespace = "urn:c"\ninclude "base.rnc" { inner = external "../leaf.rnc" }',
      'c/base.rnc': 'start = element a { inner }\ninner = notAllowed',
      'leaf.rnc': 'element b { empty }',
    });
    const count = async (text: string, schema: string) =>
      (await findProblems(store, text, schema)).length;
    expect(await count('<a/>', 'db/x/main.rng')).toBe(0);
    expect(await count('<b/>', 'db/x/main.rng')).toBeGreaterThan(0);
    expect(await count('<a xmlns="urn:c"><b/></a>', 'db/c/main.rnc')).toBe(0);
    expect(await count('<a xmlns="urn:c"><b xmlns=""/></a>', 'db/c/main.rnc')).toBeGreaterThan(0);
  });

  it('need the permission to read, also when the schema is cached', async () => {
    const store = await storeWith({ 'my order.xsd': ORDER_XSD });
    const schema = xsd('<xs:include schemaLocation="db/my order.xsd"/>');
    const order = '<order><qty>1</qty></order>';
    expect(await findProblems(store, order, schema)).toEqual([]);
    expect(await findProblems(store, order, ORDER_XSD, { permission: 'none' })).toEqual([]);
    for (const [text, given] of [
      [order, schema],
      ['<!DOCTYPE a SYSTEM "db/my order.xsd"><a/>', undefined],
    ]) {
      await expect(findProblems(store, text!, given, { permission: 'none' })).rejects.toMatchObject(
        { code: 'basex:permission' },
      );
    }
  });
});

it('fetches nothing that the option network does not allow', async () => {
  const requests: unknown[] = [];
  const server = createServer((request, response) =>
    response.end(String(requests.push(request.url))),
  );
  await new Promise<void>((listening) => server.listen(0, '127.0.0.1', listening));
  onTestFinished(() => void server.close());
  const url = `http://127.0.0.1:${(server.address() as AddressInfo).port}/part`;
  const store = await storeWith();
  const entity = `<!DOCTYPE a [<!ELEMENT a ANY><!ENTITY e SYSTEM "${url}">]><a>&e;</a>`;
  const attempts = [
    ['<a/>', xsd(`<xs:include schemaLocation="${url}"/>`)],
    ['<a/>', `include "${url}"`],
    [entity, undefined],
  ];
  for (const [text, schema] of attempts) {
    await expect(findProblems(store, text!, schema)).rejects.toThrow('option network');
  }
  expect(requests).toEqual([]);
});

it.each([
  [
    'element a { attribute n { xsd:int - ("3" | "4") }, mixed { element \\element { list { token+ } }* } }',
    '<a n="1">x<element>a b</element></a>',
    '<a n="3"/>',
  ],
  [
    "namespace p = \"urn:p\"\nelement * - (p:* | b) { attribute p:x { \"a\" ~ '''\"''' }? }",
    '<a xmlns:q="urn:p" q:x="a&quot;"/>',
    '<b/>',
  ],
  [
    '## Doc\nnamespace n = "urn:n"\nn:about [ by = "me" n:x [ ] ]\n[ n:k = "]" ] start = a >> n:y [ ] div { a |= element a { b & c } a |= element z { empty } }\nb = element b { empty } c = element c { text } # end',
    '<a><c/><b/></a>',
    '<a><c/></a>',
  ],
  [
    'start = element a { grammar { start = element b { parent x } } } x = string "\\x{41}\\x{a}"',
    '<a><b>A\n</b></a>',
    '<a><b>A</b></a>',
  ],
  [
    'datatypes d = "http://www.w3.org/2001/XMLSchema-datatypes" namespace p = "urn:p" element my-name.x { d:QName "p:v" }',
    '<my-name.x xmlns:q="urn:p">q:v</my-name.x>',
    '<my-name.x>v</my-name.x>',
  ],
])('reads the compact syntax: %s', async (schema, valid, invalid) => {
  const store = await storeWith();
  expect(await findProblems(store, valid, schema)).toEqual([]);
  expect(await findProblems(store, invalid, schema)).not.toEqual([]);
});

it.each([
  [xsd('\n<xs:element name="a" type="xs:nothing"/>'), /2: .*nothing/],
  ['<xs:schema', /broken/],
  ['\n', /is empty/],
  ['<schema/>', /no XSD, DTD/],
  ['<!ELEMENT a EMPTY>\n<!ELEMENT b (', /2:\d+: /],
  [`<element ${RNG} name="a"><ref name="gone"/></element>`, /gone/],
  ['element a {\n text, empty | text }', /2: .*parentheses/],
  ['start = element a {\n\n gone }', /3: .*gone/],
  ['element p:a { empty }', /prefix p/],
])('names the fault of the broken schema %s', async (schema, cause) => {
  const store = await storeWith();
  await expect(findProblems(store, '<a/>', schema)).rejects.toMatchObject({
    code: 'validate:error',
    message: expect.stringMatching(cause),
  });
});

it('gives no line where libxml2 has none', async () => {
  const store = await storeWith();
  const [info] = await store.query('validate:rng-info(<a/>, <no-schema/>)');
  expect(info).toMatch(/^\D+$/);
});

it("gives a DTD the place of a text's own, and keeps its lines and entities", async () => {
  const store = await storeWith();
  const text =
    '<?xml version="1.0" encoding="UTF-16" standalone="yes"?>\n<!DOCTYPE x [\n<!ENTITY e "é]>">\n<!ELEMENT b ANY>\n]>\n<a t=" x ">&e;\n<b/></a>';
  const problems = await findProblems(
    store,
    text,
    '<!ELEMENT a (#PCDATA|b)*><!ATTLIST a t (x|y) #IMPLIED>',
  );
  expect(problems).toMatchObject([{ line: 7, path: '/a[1]/b[1]' }]);
  expect(messagesOf(problems)).toMatch(/No declaration for element b/);
});

it('validates 2,000 levels, and says so of more', async () => {
  const store = await storeWith();
  const nested = (depth: number) => '<a>'.repeat(depth) + '</a>'.repeat(depth);
  const schema = xsd('<xs:element name="a"/>');
  expect(await findProblems(store, nested(200), 'start = a a = element a { a? }')).toEqual([]);
  expect(await findProblems(store, nested(2000), schema)).toEqual([]);
  expect(messagesOf(await findProblems(store, nested(100_000), schema))).toMatch(/depth/);
});

it('is stopped by a timeout in the middle of libxml2, and works afterwards', async () => {
  const store = await storeWith();
  // The time that this takes doubles with each level.
  const endless = `start = e e = element a { (e, element x { empty }) | (e, element y { empty }) | empty }`;
  const text = `${'<a>'.repeat(60)}<z/>${'</a>'.repeat(60)}`;
  await expect(findProblems(store, text, endless, { timeout: 200 })).rejects.toMatchObject({
    code: 'xylite:timeout',
  });
  expect(await findProblems(store, '<a/>', endless)).toEqual([]);
});
