import { describe, expect, test } from 'vitest';
import { evaluate, parseXml } from '../../../src/engine.js';
import { compileStylesheet } from '../../../src/xslt.js';
import { root, sheet, TEXT } from './sheets.js';

const run = (body: string, source = '<a/>', version?: string) =>
  compileStylesheet(sheet(TEXT + body, version))
    .transform(source)
    .serialize();
const failure = (fields: object) => expect.objectContaining(fields);

test('gives a result, documents and messages', () => {
  const compiled = compileStylesheet(
    sheet(`<xsl:param name="f:n"/><xsl:template name="xsl:initial-template">
      <xsl:message>a &lt; b</xsl:message><xsl:message><m/></xsl:message>
      <xsl:result-document href="x/y.json" method="json"><xsl:sequence select="[$f:n]"/></xsl:result-document>
      <html><br/></html></xsl:template>`),
  );
  const result = compiled.transform(undefined, {
    params: { 'Q{urn:f}n': 2 },
    baseOutputUri: 'https://example.org/out/',
  });
  expect(result.serialize({ indent: 'no' })).toBe('<!DOCTYPE html><html><br></html>');
  expect(evaluate('name(/*)', { context: result }).toJS()).toEqual(['html']);
  expect([...result.documents].map(([uri, each]) => [uri, each.serialize()])).toEqual([
    ['https://example.org/out/x/y.json', '[2]'],
  ]);
  expect(result.messages).toEqual(['a < b', '<m/>']);
});

test('leaves the source as it is when it strips whitespace', () => {
  const source = parseXml('<a> <b/> </a>');
  const compiled = compileStylesheet(
    sheet(
      `${TEXT}<xsl:strip-space elements="*"/>${root('<xsl:value-of select="count(a/node())"/>')}`,
    ),
  );
  expect([compiled.transform(source).serialize(), source.xml]).toEqual(['1', '<a> <b/> </a>']);
});

describe('errors', () => {
  const modules: Record<string, string> = {
    'app:/lib.xsl': sheet(
      '\n<xsl:template name="t">\n<xsl:value-of select="1 +"/></xsl:template>',
      '1.0',
    ),
  };
  const options = {
    baseUri: 'app:/main.xsl',
    resolver: { resource: (uri: string) => (modules[uri] ? { content: modules[uri] } : undefined) },
  };
  const inLibrary = failure({ code: 'XPST0003', uri: 'app:/lib.xsl', line: 4 });

  test('have a code, an address and a line', () => {
    expect(() => compileStylesheet(sheet('<xsl:import href="lib.xsl"/>'), options)).toThrow(
      inLibrary,
    );
    const dividing = compileStylesheet(sheet(root('\n\n<a b="{1 idiv count(x)}"/>')), options);
    expect(() => dividing.transform('<a/>')).toThrow(
      failure({ code: 'FOAR0001', uri: 'app:/main.xsl', line: 4 }),
    );
  });

  test('in a library of XSLT 1.0 come when the template is needed, or with checkAll', () => {
    const main = sheet(
      `<xsl:import href="lib.xsl"/><xsl:template match="b"><xsl:call-template name="t"/></xsl:template>`,
      '1.0',
    );
    const compiled = compileStylesheet(main, options);
    expect(compiled.transform('<a>fine</a>').serialize({ method: 'text' })).toBe('fine');
    expect(() => compiled.transform('<b/>')).toThrow(inLibrary);
    expect(() => compiled.transform('<b/>')).toThrow(inLibrary);
    expect(() => compileStylesheet(main, { ...options, checkAll: true })).toThrow(inLibrary);
  });

  test('name a misspelt option', () => {
    expect(() => compileStylesheet(sheet('')).transform('<a/>', { parms: {} } as object)).toThrow(
      /params/,
    );
  });
});

describe('recursion', () => {
  const DEPTH = 10_000;
  const deep = `${'<a>'.repeat(DEPTH)}x${'</a>'.repeat(DEPTH)}`;
  const countDown = (around: (call: string) => string) =>
    `${root(`<xsl:call-template name="t"><xsl:with-param name="n" select="${DEPTH}"/></xsl:call-template>`)}
    <xsl:template name="t"><xsl:param name="n"/><xsl:if test="$n > 0">${around(
      '<xsl:call-template name="t"><xsl:with-param name="n" select="$n - 1"/></xsl:call-template>',
    )}</xsl:if></xsl:template>`;

  test.each<[string, (call: string) => string]>([
    ['in tail position', (call) => `.${call}`],
    ['before text', (call) => `${call}.`],
    ['in an element', (call) => `<e n="{$n}">.${call}</e>`],
    [
      'in a variable',
      (call) => `<xsl:variable name="v">${call}</xsl:variable><xsl:value-of select="$v"/>.`,
    ],
    ['in xsl:try', (call) => `<xsl:try>.${call}<xsl:catch/></xsl:try>`],
    [
      'in a group',
      (call) =>
        `<xsl:for-each-group select="1, 2" group-by=".">${`<xsl:if test=". = 2">${call}</xsl:if><xsl:if test=". = 1">.</xsl:if>`}</xsl:for-each-group>`,
    ],
    [
      'in xsl:iterate',
      (call) =>
        `<xsl:iterate select="1 to 3"><xsl:choose><xsl:when test=". = 1">.</xsl:when><xsl:otherwise><xsl:break>${call}</xsl:break></xsl:otherwise></xsl:choose></xsl:iterate>`,
    ],
  ])('goes 10,000 deep %s', (_name, around) => {
    expect(run(countDown(around))).toBe('.'.repeat(DEPTH));
  });

  test.each([
    '<xsl:mode on-no-match="shallow-copy"/>',
    '<xsl:template match="node()"><xsl:copy><xsl:apply-templates/></xsl:copy></xsl:template>',
  ])('copies 10,000 levels by %s', (rule) => {
    expect(
      compileStylesheet(sheet(rule)).transform(deep).serialize({ 'omit-xml-declaration': 'yes' }),
    ).toBe(deep);
  });

  test.each(['', '.'])(
    'ends if it is endless',
    (after) => {
      expect(() => run(root(`<xsl:apply-templates select="."/>${after}`))).toThrow(
        failure({ code: 'XPDY0130' }),
      );
    },
    60_000,
  );
});

test('a timeout and a signal stop it, whatever it catches', () => {
  const busy = compileStylesheet(
    sheet(
      root(
        '<xsl:message/><xsl:try><xsl:for-each select="1 to 100000"><xsl:for-each select="1 to 100000 + .">!</xsl:for-each></xsl:for-each><xsl:catch/></xsl:try>',
      ),
    ),
  );
  expect(() => busy.transform('<a/>', { timeout: 20 })).toThrow(
    failure({ code: 'xylite:timeout' }),
  );
  const controller = new AbortController();
  const options = { signal: controller.signal, onMessage: () => controller.abort() };
  expect(() => busy.transform('<a/>', options)).toThrow(failure({ code: 'xylite:cancelled' }));
});

test('XSLT 1.0 reads itself, and the entities of its DTD', () => {
  const text = `<!DOCTYPE x [<!ENTITY rows "document('')/*/f:row">]>${sheet(`${TEXT}<f:row>own</f:row>${root('<xsl:value-of select="&rows;"/>')}`, '1.0')}`;
  expect(compileStylesheet(text).transform('<a/>').serialize()).toBe('own');
});

test.each([
  ['count(exsl:node-set($tree)/n)', '2'],
  [
    'concat(exsl:object-type($tree), exsl:object-type(/), exsl:object-type(1))',
    'RTFnode-setnumber',
  ],
  ["str:concat(str:tokenize('a,b;;c', ',;'))", 'abc'],
  ["str:split('a--b', '--')[2]", 'b'],
  ["str:align('ab', str:padding(6, '.-'), 'center')", '.-ab.-'],
  ["str:replace('1 32', //n, $tree/n)", 'y x'],
  ["str:decode-uri(str:encode-uri('é /', true()))", 'é /'],
  ["str:encode-uri('é /', false())", '%C3%A9%20/'],
  ['concat(math:max(//n), math:lowest(//n), math:power(2, 3), math:abs(-1))', '32181'],
  ["math:constant('PI', 4)", '3.14'],
  ['count(set:distinct(//n))', '3'],
  [
    'concat(count(set:leading(//n, //n[3])), count(set:trailing(//n, //n[3])), count(set:difference(//n, //n[1])))',
    '213',
  ],
  ["date:add('2020-01-31', 'P1M1D')", '2020-03-01'],
  ["date:add('2020', 'P1M')", '2020-02'],
  ["date:difference('2020-01-01', '2020-03-01T12:00:00')", 'P60D'],
  ["date:difference('2019', '2021-05')", 'P2Y'],
  [
    "concat(date:day-name('2024-02-29'), date:week-in-year('2021-01-03'), date:leap-year('1900'))",
    'Thursday53false',
  ],
  ["concat(date:seconds('1970-01-02'), date:duration(3661), date:year('no'))", '86400PT1H1M1SNaN'],
  ["date:add-duration('PT30H', 'P1Y')", 'P1Y1DT6H'],
  ["dyn:evaluate('count($tree/n) + count(//n)')", '6'],
  ["sum(dyn:map(//n, '. * 2'))", '74'],
  ['f:factorial(5) + f:factorial()', '126'],
])('EXSLT: %s', (expression, expected) => {
  const factorial = `<func:function name="f:factorial"><xsl:param name="n" select="3"/><xsl:choose>
    <xsl:when test="$n = 0"><func:result select="1"/></xsl:when>
    <xsl:otherwise><func:result select="$n * f:factorial($n - 1)"/></xsl:otherwise></xsl:choose></func:function>`;
  const body = root(
    `<xsl:variable name="tree"><n>x</n><n>y</n></xsl:variable><xsl:value-of select="${expression}"/>`,
  );
  expect(run(factorial + body, '<a><n>32</n><n>1</n><n>3</n><n>1</n></a>', '1.0')).toBe(expected);
});
