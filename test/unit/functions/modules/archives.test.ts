import { gunzipSync } from 'node:zlib';
import { strToU8, unzipSync, zipSync } from 'fflate';
import { describe, expect, test } from 'vitest';
import { evaluate } from '../../../../src/engine.js';
import { checkQueries } from '../../../support/check-queries.js';

const ABC = `archive:create(('a', '2', '__proto__'), ('x', 'y', 'z'))`;
const bytesOf = (query: string) => Buffer.from(evaluate(`string(${query})`).serialize(), 'base64');

describe('archive', () => {
  checkQueries(undefined, [
    {
      title: 'entries keep their order, whatever their names',
      query: `archive:entries(${ABC}) ! string()`,
      result: 'a\n2\n__proto__',
    },
    {
      query: `archive:extract-text(archive:update(${ABC}, ('new', 'a'), ('n', 'A')))`,
      result: 'A\ny\nz\nn',
    },
    { query: `archive:extract-text(archive:delete(${ABC}, ('2', 'absent')))`, result: 'x\nz' },
    { query: `count(archive:extract-binary(${ABC}, ()))`, result: '0' },
    {
      title: 'a change keeps the time and the method of other entries',
      query: `let $old := archive:create(<archive:entry last-modified="2011-11-11T11:11:12+02:00"
          compression-level="0">a</archive:entry>, 'aaaaaaaaaa')
        let $entry := archive:entries(archive:update($old, 'b', ''))[1]
        return ($entry/@last-modified, $entry/@compressed-size) ! string()`,
      result: '2011-11-11T09:11:12Z\n10',
    },
    {
      title: 'text is encoded once in the encoding of its entry',
      query: `bin:to-octets(archive:extract-binary(
        archive:create(<archive:entry encoding="ISO-8859-1">a</archive:entry>, 'é')))`,
      result: '233',
    },
    { query: `archive:create('', 'x')`, error: 'archive:descriptor' },
    {
      query: `archive:create('a', 'x', map { 'format': 'gzip', 'algorithm': 'stored' })`,
      error: 'archive:format',
    },
    {
      query: `archive:delete(archive:create('a', 'x', map { 'format': 'gzip' }), 'a')`,
      error: 'archive:modify',
    },
    { query: `archive:entries(bin:part(${ABC}, 0, 60))`, error: 'archive:error' },
    { query: `archive:entries(xs:base64Binary(''))`, error: 'archive:format' },
    { query: `archive:extract-text(archive:create('a', bin:hex('ff')))`, error: 'archive:encode' },
    {
      query: `declare option db:checkstrings 'false'; archive:extract-text(archive:create('a', bin:hex('41ff')))`,
      result: 'A\uFFFD',
    },
  ]);

  test('other programs read what it writes', () => {
    const zip = bytesOf(
      `archive:create(('größe/a.txt', <archive:entry compression-level="0">b</archive:entry>), ('é', 'b'))`,
    );
    expect(unzipSync(new Uint8Array(zip))).toEqual({
      'größe/a.txt': strToU8('é'),
      b: strToU8('b'),
    });
    expect(String(gunzipSync(bytesOf(`archive:create('a', 'é', map { 'format': 'gzip' })`)))).toBe(
      'é',
    );
  });
});

describe('zip', () => {
  const content = zipSync({
    'z.txt': strToU8('one\r\ntwo'),
    'd/e/a.xml': strToU8('<a>x</a>'),
    'd/b.html': strToU8('<p>y'),
  });
  const resolver = {
    resource: (uri: string) =>
      ({ 'a.zip': { content }, 'cut.zip': { content: content.slice(0, 50) } })[uri],
  };
  const run = (query: string) => evaluate(query, { resolver }).serialize();

  test.each([
    [`zip:text-entry('a.zip', 'z.txt')`, 'one\ntwo'],
    [`bin:length(zip:binary-entry('a.zip', 'z.txt'))`, '8'],
    [`zip:xml-entry('a.zip', 'd/e/a.xml')/a`, '<a>x</a>'],
    [`string(zip:html-entry('a.zip', 'd/b.html')//*:p)`, 'y'],
    [
      `zip:entries('a.zip')//zip:entry ! string-join(ancestor-or-self::*/@name, ' ')`,
      'd b.html\nd d/e a.xml\nz.txt',
    ],
  ])('%s', (query, result) => {
    expect(run(query)).toBe(result);
  });

  test.each([
    [`zip:entries('absent.zip')`, 'experr:ZIP0001'],
    [`zip:text-entry('a.zip', 'absent')`, 'experr:ZIP0001'],
    [`zip:entries('cut.zip')`, 'experr:ZIP0003'],
    [`zip:xml-entry('a.zip', 'z.txt')`, 'FODC0006'],
  ])('%s raises %s', (query, code) => {
    expect(() => run(query)).toThrow(expect.objectContaining({ code }));
  });
});
