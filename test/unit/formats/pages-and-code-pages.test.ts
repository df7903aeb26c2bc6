import { describe, expect, it } from 'vitest';
import { encodeText } from '../../../src/formats/common/encode.js';
import { serializeDocument } from '../../../src/formats/export.js';
import {
  cutAt,
  documentOf,
  errorOf,
  loadPieces,
  rawBytes,
  utf8,
  warningsOf,
  xmlOf,
} from './loading.js';

const path = 'a.html';
const LONG = '<p>some words</p>'.repeat(5000);

describe('A page that was got and is put back', () => {
  it.each([
    '<!DOCTYPE html><script src=a.js></script><p>one',
    '<title>t</title><script>if (a < b && c) go("</p>")</script><p>one',
    '<title>t</title><style>p > b {}</style><p>one',
    '<title>t</title><div></div><a id=x></a><p>one<textarea></textarea><iframe></iframe>two',
    '<title>t</title><pre>\n\none</pre>',
    '<!-- c --><html lang=en><title>t</title><svg viewBox="0 0 1 1"><path d=M0 /></svg>',
    `<title>t</title>${LONG}<script src=a.js></script><p>last`,
  ])('stays as it was: %#', (page) => {
    const stored = xmlOf(page, { path });
    expect(xmlOf(stored, { path })).toBe(stored);
    expect(warningsOf(stored, { path })).toBe('');
  });
});

describe('XHTML named .html', () => {
  const xhtml = (body: string) =>
    `<html xmlns="http://www.w3.org/1999/xhtml">\n<head><title/></head><body>${body}</body></html>`;
  const declaration = '<?xml version="1.0"?>\n';

  it('is read as XML, without namespaces', () => {
    const page = xhtml('<a id="x"/><p>a<![CDATA[<b>]]></p>');
    expect(xmlOf(page, { path })).toContain('<body><a id="x"/><p>a&lt;b&gt;</p></body>');
    expect(xmlOf(page, { path })).toMatch(/^<html>/);
    expect(warningsOf(page, { path })).toContain('option format');
    expect(xmlOf(page, { path, format: 'html' })).toContain('<body/>');
  });

  it('can be got and put back', () => {
    const page = `<!DOCTYPE html>${xhtml('<script>a &lt; b</script>').replace('<title/>', '<title>t</title>')}`;
    const got = serializeDocument(documentOf(loadPieces([page], { path }).resources[0]));
    expect(got).toContain('<script>a &lt; b</script>');
    expect(xmlOf(got, { path })).toBe(got);
  });

  it('keeps its body if it is not well-formed', () => {
    const page = xhtml('<script src="a"/><p>a<br>b & c</p>');
    expect(xmlOf(page, { path })).toContain('<script src="a"/><p>a<br/>b &amp; c</p>');
    expect(warningsOf(page, { path })).toContain('<title/>');
  });

  it('is HTML if nothing speaks against it', () => {
    const page =
      '<!DOCTYPE html><html><body><table><tr><td><br/></td></tr></table><svg><g/></svg>' +
      '<script>a("&amp;")</script></body></html>';
    expect(xmlOf(page, { path })).toMatch(/<tbody>.*&amp;amp;/);
    expect(warningsOf(page, { path })).toBe('');
  });

  it.each(['', LONG])('is HTML in spite of an XML declaration, if it has a fault: %#', (start) => {
    const page = utf8(declaration + xhtml(`${start}<p>a<br>b</p>`));
    const { resources, warnings } = loadPieces(cutAt(page, [50, 70_000]), { path });
    expect(serializeDocument(documentOf(resources[0]))).toContain(`<body>${start}<p>a<br/>b</p>`);
    expect(warnings.join()).toContain('Read as HTML, as line 3');
    expect(warnings.join()).not.toContain('format is xml');
    expect(errorOf(page, { path, strict: true }).code).toBe('FODC0006');
  });

  it('keeps its namespace after an XML declaration', () => {
    expect(xmlOf(declaration + xhtml('a'), { path })).toBe(xhtml('a'));
  });
});

describe('A late meta element', () => {
  const page = (before: string, charset: string, text: string) =>
    rawBytes(`<title>${text}</title>${before}<meta charset=${charset}><p>${text}`);
  const style = `<style>${'p{x:y}'.repeat(20_000)}</style>`;

  it.each([
    [page(style, 'koi8-r', '\xf6'), 'Ж'],
    [page(`<script>'<meta charset=gbk>'</script>${style}`, 'koi8-r', '\xf6'), 'Ж'],
    [page(style, 'latin1', '\xc3\xa9'), 'é'],
    [page(style, 'unheard', 'a'), 'a'],
  ])('names the encoding, if the bytes allow: %#', (bytes, text) => {
    const { resources } = loadPieces(cutAt(bytes, [10, 70_000]), { path });
    expect(serializeDocument(documentOf(resources[0]))).toContain(`<p>${text}</p>`);
  });
});

describe('Code pages', () => {
  const text = { path: 'a.txt', lines: false };

  it.each([
    ['cp437', 'M\x81ller \x9b', 'Müller ¢'],
    ['IBM850', 'M\x81ller \x9b', 'Müller ø'],
    ['852', '\x9d\xa2d\xab', 'Łódź'],
    ['IBM00858', '\xd5', '€'],
  ])('include %s', (encoding, bytes, expected) => {
    expect(xmlOf(rawBytes(bytes), { ...text, encoding })).toBe(`<text>${expected}</text>`);
    const xml = `<?xml version="1.0" encoding="${encoding.replace(/^\d/, 'cp$&')}"?><a>${bytes}</a>`;
    expect(xmlOf(rawBytes(xml))).toBe(`<a>${expected}</a>`);
    expect(encodeText(expected, encoding)).toEqual(rawBytes(bytes));
  });

  it.each([
    ['M\x81ller, K\x94ln, Stra\xe1e', 'Müller, Köln, Straße', 'ibm850'],
    ['caf\x82', 'café', 'ibm850'],
    ['\x84Gut\x93, it\x92s \x93so\x94', '„Gut“, it’s “so”', 'windows-1252'],
    ['CAF\xc9\x92S, M\xfcller', 'CAFÉ’S, Müller', 'windows-1252'],
    ['Gru\xdf\x93 f\xfcr', 'Gruß“ für', 'windows-1252'],
  ])('are guessed, with a warning: %j', (bytes, expected, encoding) => {
    for (const start of ['', 'x'.repeat(65_530)]) {
      expect(xmlOf(rawBytes(start + bytes), text)).toBe(`<text>${start}${expected}</text>`);
    }
    expect(warningsOf(rawBytes(bytes), text)).toContain(encoding);
    expect(errorOf(rawBytes(bytes), { ...text, strict: true }).code).toBe('xylite:encoding');
  });

  it('are not guessed for UTF-8, cut anywhere or with a stray byte', () => {
    for (const start of ['', 'a', 'ab']) {
      expect(warningsOf(utf8(start + '語'.repeat(30_000)), text)).toBe('');
    }
    expect(errorOf(rawBytes('\xc5\x82 \xe9 '), text).code).toBe('xylite:encoding');
  });
});

it('reads .jsonc with its comments and trailing commas', () => {
  const jsonc = '// settings\n{ /* a */ "a": "//b", }';
  expect(xmlOf(jsonc, { path: 'a.JSONC' })).toBe('<json type="object"><a>//b</a></json>');
  expect(warningsOf(jsonc, { path: 'a.jsonc' })).toContain('comments');
});
