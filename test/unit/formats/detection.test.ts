import { describe, expect, it } from 'vitest';
import {
  errorOf,
  loadPieces,
  rawBytes,
  utf16be,
  utf16le,
  utf8,
  warningsOf,
  xmlOf,
} from './loading.js';

const JSON_XML = '<json type="object"><a>é</a></json>';
const LINES_XML = '<json type="array"><_ type="array"/><_ type="object"/></json>';
const HTML_XML = '<html><head/><body><p>é<br/></p></body></html>';
const CSV_XML =
  '<csv><record><name>Zoë</name><price>1.5</price></record>' +
  '<record><name>Al</name><price>2</price></record></csv>';

describe('Working out the format', () => {
  it.each([
    ['a.json', '{"a":"é"}', JSON_XML],
    ['a', ' {"a":"é"}', JSON_XML],
    ['a.jsonl', '[]\n\n{}\n', LINES_XML],
    ['a.json', '[]\r\n{}', LINES_XML],
    ['a.HTM', '<p>é<br>', HTML_XML],
    ['a', '<!doctype html><p>é<br>', HTML_XML],
    ['a', '<html><p>é<br></html>', HTML_XML],
    ['a', '<html><p>é<br/></p></html>', '<html><p>é<br/></p></html>'],
    ['a.tsv', 'name\tprice\nZoë\t1.5\nAl\t2', CSV_XML],
    ['a.tsv', 'name,price\nZoë,1.5\nAl,2', CSV_XML],
    ['a.jsonl', '[{}]', '<json type="array"><_ type="object"/></json>'],
    ['a', 'name,price\nZoë,1.5\nAl,2', CSV_XML],
    ['a.txt', 'a<\r\n\r\nb', '<text><line>a&lt;</line><line/><line>b</line></text>'],
    [
      'a',
      'Well, well.\nYes, sir.\n',
      '<text><line>Well, well.</line><line>Yes, sir.</line></text>',
    ],
    ['a.unheard', '<a/>', '<a/>'],
    ['a.json', JSON_XML, JSON_XML],
    ['a.csv', CSV_XML, CSV_XML],
  ])('reads %s with %j', (path, text, xml) => {
    for (const input of [text, utf8(text), utf8(`\ufeff${text}`), utf16le(`\ufeff${text}`)]) {
      expect(xmlOf(input, { path })).toBe(xml);
    }
  });

  it('heeds the media type and the name of the source', () => {
    expect(xmlOf('<p>é<br>', { path: 'a', mediaType: 'text/html; charset=utf-8' })).toBe(HTML_XML);
    expect(xmlOf('{"a":"é"}', { path: 'a.xml', sourceName: 'a.json' })).toBe(JSON_XML);
  });

  it('warns of a format that the name does not give', () => {
    expect(warningsOf('{}', { path: 'a' })).toContain('format is json');
    expect(warningsOf('{}', { path: 'a.json' })).toBe('');
    expect(warningsOf('<a/>', { path: 'a' })).toBe('');
  });

  it.each([
    ['a.png', rawBytes('\x89PNG\r\n\x1a\n\0\0')],
    ['a', rawBytes('\x01\x02\x03\xff')],
    ['a', rawBytes('\0\x01\0\x02\xff')],
    ['README.md', utf8('<p>Not XML')],
    ['a.ini', utf8('[section]\na=1')],
    ['a.pdf', utf8('%PDF-1.7')],
  ])('keeps %s as it is', (path, bytes) => {
    const warnings = path === 'a.ini' ? [expect.stringContaining('option format')] : [];
    expect(loadPieces([bytes], { path }).resources).toEqual([
      { path, type: 'binary', bytes, warnings },
    ]);
  });

  it('follows the option format, and the options of that parser', () => {
    expect(xmlOf('a\nb', { format: 'text', lines: false })).toBe('<text>a\nb</text>');
    expect(xmlOf('["a",{"b":"1"}]', { format: 'jsonml' })).toBe('<a b="1"/>');
    expect(xmlOf('<p> é <br> </p>', { format: 'html', chop: true })).toBe(HTML_XML);
    expect(xmlOf('["a"]', { format: 'json', json: { format: 'jsonml' } })).toBe('<a/>');
    expect(xmlOf('1:2', { format: 'csv', csv: 'separator=colon' })).toContain('<entry>2</entry>');
    expect(errorOf('1', { format: 'csv', csv: { heder: true } }).message).toContain('mean header');
  });

  it('leaves out a corrupt document on request', () => {
    const { resources, warnings } = loadPieces(['<a>'], { skipCorrupt: true });
    expect(resources).toEqual([]);
    expect(warnings.join()).toContain('before <a> is closed');
  });
});

describe('CSV as people save it', () => {
  const path = 'a.csv';
  const clean = 'name,price\nZoë,1.5\nAl,2\n';

  it.each([
    ['CR LF', clean.replaceAll('\n', '\r\n'), ''],
    ['CR alone', clean.replaceAll('\n', '\r'), ''],
    ['semicolons', clean.replaceAll(',', ';'), ''],
    ['bars', clean.replaceAll(',', '|'), ''],
    ['UTF-16 and tabs', utf16be(`\ufeff${clean.replaceAll(',', '\t')}`), ''],
    ['windows-1252', rawBytes(clean), 'windows-1252'],
    ['a title', `Prices\n${clean}`, "title 'Prices'"],
    ['a padded title and empty rows', `Prices,\n,\n\n${clean}`, '3 rows above'],
    ['a title with a comma', `Prices, 2024\n\n${clean.replaceAll(',', ';')}`, '2 rows above'],
    ['empty rows', `\n\n${clean.replace('Al', ',\n\nAl')},\n\n`, 'empty rows'],
    ["Excel's sep line", `sep=;\n${clean.replaceAll(',', ';')}`, 'one row above'],
    ['spaces after commas', clean.replace(/,(.*)/g, ', "$1"'), 'the space after'],
    ['spaces except before quotes', 'name, price\nZoë,"1.5"\nAl, 2\n', 'the space after'],
    ['a comma after each row', clean.replaceAll('\n', ',\n'), 'empty last column'],
    ['quotes everywhere', clean.replace(/[^,\n]+/g, '"$&"'), ''],
  ])('reads it with %s', (_, input, warning) => {
    expect(xmlOf(input, { path })).toBe(CSV_XML);
    expect(warningsOf(input, { path })).toMatch(warning || /^$/);
  });

  it('tells decimal commas from separators, and data from a header', () => {
    expect(xmlOf('1,5;2,5\n3,5;4,5', { path })).toContain('<record><entry>1,5</entry>');
    expect(xmlOf('land,2019,2020\nUK,1,2', { path })).toContain('<_2019>1</_2019>');
    expect(xmlOf('Al,red\nBo,red', { path })).toContain('<entry>Al</entry>');
  });

  it('guesses nothing that an option settles', () => {
    const options = { path, separator: ';', header: false, skipRows: 0 };
    expect(xmlOf('a;b', options)).toBe(
      '<csv><record><entry>a</entry><entry>b</entry></record></csv>',
    );
    expect(warningsOf('a;b', options)).toBe('');
  });

  it.each([
    ['a,b;c\n1,x;y\n', 'option separator'],
    ['price\n1,5\n2,5\n', 'option separator'],
    [rawBytes('a,b\n\xe9,\xc3\xa9\n'), 'option encoding'],
    ['a,b\n"x,1\ny,2\n', 'option quotes'],
    [rawBytes('a,b\n\xcf\xf0\xe8\xe2\xe5\xf2,1\n'), 'option encoding'],
  ])('names the option that settles %j', (input, advice) => {
    expect(errorOf(input, { path }).message).toContain(advice);
  });
});

describe('JSON and HTML as people save them', () => {
  it('reads a legacy code page', () => {
    expect(xmlOf(rawBytes('{"a":"é"}'), { path: 'a.json' })).toBe(JSON_XML);
    expect(xmlOf(rawBytes('<p>é<br>'), { path: 'a.html' })).toBe(HTML_XML);
    const page = rawBytes('<meta charset="windows-1251"><p>\xc6');
    expect(xmlOf(page, { path: 'a.html' })).toContain('<p>Ж</p>');
  });

  it('warns of a character that XML cannot hold', () => {
    expect(warningsOf('["\\u0000"]', { path: 'a.json' })).toContain('option escape');
    expect(warningsOf('a\x00b', { path: 'a.txt' })).toContain('U+0000');
  });

  it('points at a fault in JSON, and at the option that allows it', () => {
    const error = errorOf('{\n  "a": 1,\n}', { path: 'a.json' });
    expect(error).toMatchObject({ code: 'FOJS0001', line: 3, column: 1 });
    expect(error.message).toContain('liberal');
    expect(xmlOf('/* 1 */{a:"é", // 2\n}// 3', { path: 'a.json', liberal: true })).toBe(JSON_XML);
  });

  it('mends what HTML allows and XML does not', () => {
    const page =
      '<p @click=a :click=b xml:lang=de><o:p></o:p><!--a--b---><template><i>x</i></template>';
    expect(xmlOf(page, { path: 'a.html' })).toContain(
      '<p _click="a" _click_="b" xml:lang="de"><o_p/><!--a- -b- --><template><i>x</i></template></p>',
    );
  });

  it('bounds the depth of each, and the elements of a page', () => {
    const crowded = errorOf('<br>'.repeat(9), { path: 'a.html', limits: { htmlElements: 9 } });
    expect(crowded.message).toContain('limits.htmlElements');
    const deep = '['.repeat(100_000) + ']'.repeat(100_000);
    expect(xmlOf(deep, { path: 'a.json' }).length).toBeGreaterThan(deep.length);
    expect(errorOf(deep, { path: 'a.json', limits: { depth: 9 } }).message).toContain(
      'limits.depth',
    );
    expect(errorOf('<b>'.repeat(100_000), { path: 'a.html' }).message).toContain(
      'limits.htmlDepth',
    );
  });
});
