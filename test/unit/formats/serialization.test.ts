import { describe, expect, it } from 'vitest';
import { evaluate } from '../../../src/engine.js';
import { checkQueries } from '../../support/check-queries.js';

/** The W3C's rules are tested by QT3. These are BaseX's additions, and choices left to us. */
const written = (value: string, parameters: string) => `serialize(${value}, map { ${parameters} })`;

describe('The basex method', () => {
  checkQueries(undefined, [
    {
      query: `'a<', text { 'a<' }, attribute a { '"' }, namespace p { 'u' }`,
      result: 'a<\na&lt;\na="&quot;"\nxmlns:p="u"',
    },
    {
      query: `map { 1: ('a"&amp;', 1e0, true(), xs:date('2020-01-01')) }, [()], true#0`,
      result: 'map{1:("a""&amp;",1.0e0,true(),xs:date("2020-01-01"))}\n[()]\nfn:true#0',
    },
    { query: `xs:hexBinary('C3A9'), xs:hexBinary('FF')`, result: 'é\nFF' },
    { query: written(`xs:hexBinary('41')`, `'method': 'basex', 'binary': false()`), result: '41' },
    {
      query: written(`[map { 1: [2, 3] }]`, `'method': 'basex', 'indent': true()`),
      result: '[map {\n  1: [2, 3]\n}]',
    },
  ]);
});

describe('Parameters', () => {
  checkQueries(undefined, [
    {
      query: written(
        '<a><b/></a>',
        `'indent': 'yes', 'indents': 1, 'tabulator': true(), 'newline': '\\r\\n'`,
      ),
      result: '<a>\r\n\t<b/>\r\n</a>',
    },
    { query: written('<a>😀</a>', `'limit': 4`), result: '<a>' },
    {
      query: written('<a/>', `'standalone': true()`),
      result: '<?xml version="1.0" encoding="UTF-8" standalone="yes"?><a/>',
    },
    {
      query: written('<a>]]&gt;é</a>', `'cdata-section-elements': 'a', 'encoding': 'ASCII'`),
      result: '<a><![CDATA[]]]]><![CDATA[>]]>&#xE9;</a>',
    },
    {
      query: written('<a>,=</a>', `'use-character-maps': map { ',': '=', '=': ',,' }`),
      result: '<a>=,,</a>',
    },
    { query: written('<é/>', `'encoding': 'ASCII'`), error: 'SERE0008' },
    { query: written('1', `'encoding': 'Klingon'`), error: 'SESU0007' },
    { query: written('1', `'indnet': true()`), error: 'SEPM0017', message: 'Did you mean indent?' },
    { query: written('1', `'method': 'yaml'`), error: 'SEPM0016' },
  ]);

  it('reads a parameter document, over which declarations win', () => {
    const content = `<serialization-parameters xmlns="http://www.w3.org/2010/xslt-xquery-serialization">
      <method value="text"/><item-separator value="-"/></serialization-parameters>`;
    const query = `declare option output:parameter-document "p.xml";
      declare option output:item-separator "+"; <a>1</a>, 2`;
    expect(evaluate(query, { resolver: { resource: () => ({ content }) } }).serialize()).toBe(
      '1+2',
    );
  });
});

describe('HTML', () => {
  checkQueries(undefined, [
    {
      title: 'is indented only where whitespace does not show',
      query: written(
        '<div><p><b>a</b><i>b</i></p><pre><p/></pre></div>',
        `'method': 'html', 'indent': true()`,
      ),
      result: '<div>\n  <p><b>a</b><i>b</i></p>\n  <pre><p></p></pre>\n</div>',
    },
    {
      query: `html:parse('<svg><a xlink:href="x">', map { 'nons': false() })//*:svg`,
      result:
        '<svg xmlns="http://www.w3.org/2000/svg"><a xmlns:xlink="http://www.w3.org/1999/xlink" xlink:href="x"/></svg>',
    },
    {
      query: `html:parse(xs:hexBinary('C6'), map { 'encoding': 'CP1251' })//body`,
      result: '<body>Ж</body>',
    },
  ]);
});

describe('JSON', () => {
  checkQueries(undefined, [
    {
      query: `json:parse('{"a b":[1],"c":"s"}', map { 'format': 'attributes', 'merge': true(), 'strings': true() })`,
      result:
        '<json type="object" strings="c"><pair name="a b" type="array"><item type="number">1</item></pair><pair name="c">s</pair></json>',
    },
    {
      query: `json:parse('{"a":{"b":1},"a":[{"c":2}],"d":3}', map { 'duplicates': 'use-first' })/*/*/name()`,
      result: 'a\nd',
    },
    { query: `json:parse('{"a":1,"a":2}', map { 'duplicates': 'reject' })`, error: 'json:parse' },
    {
      query: `json:parse('"\\u0000\\/"', map { 'escape': true() })`,
      result: '<json>\\u0000/</json>',
    },
    { query: `json:parse('"\\b"', map { 'fallback': upper-case#1 })`, result: '<json>\\B</json>' },
    { query: `json:parse('1 2', map { 'lines': true(), 'format': 'xquery' })?2`, result: '2' },
    { query: `json:serialize((1, [2]), map { 'lines': true() })`, result: '1\n[2]\n' },
    {
      query: `json:serialize(json:parse('{"a":[1.50]}'), map { 'indent': true() })`,
      result: '{\n  "a":[\n    1.50\n  ]\n}',
    },
    {
      query: `json:parse-ml(json:serialize-ml(<p:a xmlns:p="u" b="1">x<c/></p:a>))`,
      result: '<p:a xmlns:p="u" b="1">x<c/></p:a>',
    },
    { query: `json:serialize(<json type="array"><a/></json>)`, error: 'json:serialize' },
    {
      query: `json:parse('1', map { 'fromat': 'basic' })`,
      error: 'XPTY0004',
      message: 'Did you mean format?',
    },
    {
      title: 'points at the call, and names the place in the text',
      query: `1,\n  parse-json('[1,&#10;x]')`,
      error: 'FOJS0001',
      at: { line: 2, column: 3 },
      message: 'line 2, column 1',
    },
  ]);
});

describe('CSV', () => {
  const rows = '<csv><r><a>=1+1</a><a>-2</a></r><r><b>x</b></r></csv>';
  checkQueries(undefined, [
    {
      title: 'gives every field a column',
      query: `csv:serialize(${rows}, map { 'header': true() })`,
      result: 'a,a,b\n=1+1,-2,\n,,x\n',
    },
    {
      title: 'keeps a formula from running in a spreadsheet',
      query: `csv:serialize(${rows}, map { 'spreadsheet': true() })`,
      result: "'=1+1,-2\nx\n",
    },
    {
      title: 'guesses nothing in the module',
      query: `csv:parse('a;b&#10;1;2')//entry/string()`,
      result: 'a;b\n1;2',
    },
    {
      query: `csv:parse('a b&#10;1', map { 'header': true(), 'lax': false() })//record/*`,
      result: '<a_0020b>1</a_0020b>',
    },
    {
      query: `csv:parse('a&#10;1', map { 'header': true(), 'format': 'xquery' })`,
      result: 'map{"records":["1"],"names":["a"]}',
    },
    {
      query: `csv:serialize(<c><r><e>,</e></r></c>, map { 'quotes': false() })`,
      error: 'csv:serialize',
    },
  ]);

  it('reads documents through the resolver', () => {
    const files: Record<string, string> = { c: 'a,b', j: '[1]', h: '<p>x' };
    const resolver = { resource: (uri: string) => ({ content: Buffer.from(files[uri]) }) };
    const query = `(csv:doc('c'), json:doc('j'), html:doc('h')) ! string()`;
    expect(evaluate(query, { resolver }).toJS()).toEqual(['ab', '1', 'x']);
  });
});
