import { describe, expect, it } from 'vitest';
import { evaluate, parseXml } from '../../../src/engine.js';
import { documentBytes, serializeDocument } from '../../../src/formats/export.js';
import { serialize, serializeNode } from '../../../src/formats/serialize/serialize.js';
import { XmlParser } from '../../../src/formats/xml/xml-parser.js';
import { XNode } from '../../../src/xdm/node.js';
import {
  cutAt,
  errorOf,
  loadDocument,
  rawBytes,
  utf16be,
  utf16le,
  utf8,
  warningsOf,
  xmlOf,
} from './loading.js';

const declaring = (encoding: string, xml: string) =>
  `<?xml version="1.0" encoding="${encoding}"?>${xml}`;

describe('Encodings', () => {
  it('loads a string or a file that starts with a byte order mark', () => {
    for (const encode of [String, utf8, utf16le, utf16be]) {
      expect(xmlOf(encode('\ufeff<a>é😀</a>'))).toBe('<a>é😀</a>');
    }
  });

  it('keeps a U+FEFF at the start of a text node', () => {
    expect(loadDocument(utf8('\ufeff<a>\ufeffx</a>')).stringValue()).toBe('\ufeffx');
  });

  it.each([
    ['ISO-8859-1', '\xe9', 'é'],
    ['windows-1252', '\x80\x93', '€“'],
    ['Cp1251', '\xc6', 'Ж'],
    ['Shift_JIS', '\x93\xfa\x96\x7b', '日本'],
  ])('decodes and exports %s', (encoding, bytes, text) => {
    const file = rawBytes(declaring(encoding, `<a>${bytes}</a>`));
    const document = loadDocument(file);
    expect(document.stringValue()).toBe(text);
    expect(documentBytes(document, new Map([['encoding', encoding]]))).toEqual(file);
  });

  it('recognises UTF-16 without a byte order mark', () => {
    expect(xmlOf(utf16be(declaring('UTF-16', '<a>é</a>')))).toBe('<a>é</a>');
  });

  it('takes the encoding from an option, or else from the media type', () => {
    const file = rawBytes(declaring('UTF-8', '<a>\xe9</a>'));
    expect(xmlOf(file, { encoding: 'latin1' })).toBe('<a>é</a>');
    expect(xmlOf(rawBytes('<a>\xe9</a>'), { mediaType: 'text/xml; charset=latin1' })).toBe(
      '<a>é</a>',
    );
  });

  it('reports an invalid byte with its place, and an unknown encoding by name', () => {
    const invalid = errorOf(rawBytes('<a>\n caf\xe9</a>'));
    expect(invalid).toMatchObject({ code: 'xylite:encoding', line: 2, column: 5 });
    expect(invalid.message).toContain('option encoding');
    expect(errorOf(utf8(declaring('Klingon', '<a/>'))).message).toContain("'Klingon' is unknown");
    expect(errorOf(utf8('<a/>€').slice(0, -1)).code).toBe('xylite:encoding');
  });

  it('warns when the bytes contradict the declaration, unless strict rejects them', () => {
    const file = utf8(declaring('UTF-16', '<a>é</a>'));
    expect(xmlOf(file)).toBe('<a>é</a>');
    expect(warningsOf(file)).toContain('declares UTF-16');
    expect(errorOf(file, { strict: true }).code).toBe('FODC0006');
  });

  it('ignores the encoding that a string declares, and declares the one that it exports', () => {
    const document = loadDocument(declaring('UTF-16', '<a>é€</a>'), { strict: true });
    const exported = (encoding: string) =>
      documentBytes(document, new Map([['encoding', encoding]]));
    expect(documentBytes(document)).toEqual(utf8(declaring('UTF-8', '<a>é€</a>')));
    expect(exported('UTF-16')).toEqual(utf16be(`\ufeff${declaring('UTF-16', '<a>é€</a>')}`));
    expect(exported('US-ASCII')).toEqual(utf8(declaring('US-ASCII', '<a>&#xE9;&#x20AC;</a>')));
  });
});

describe('Streaming', () => {
  it('gives the same document wherever the input is cut', () => {
    const content = '<a b="€&amp;\r\n">😀\r\n&amp;]]<![CDATA[]]]]><?p x?></a>';
    // The padding takes the content past the bytes that are held back to find the encoding.
    const xml = declaring('UTF-8', ' '.repeat(1000) + content);
    for (const whole of [xml, utf8(xml), utf16le(`\ufeff${xml}`)]) {
      for (let cut = 0; cut <= whole.length; cut++) {
        const { input } = new XmlParser({});
        for (const piece of cutAt(whole, [cut])) input.write(piece);
        expect(serializeNode(new XNode(input.end(), 0))).toBe(
          '<a b="€&amp; ">😀\n&amp;]]]]<?p x?></a>',
        );
      }
    }
  });

  it.each([
    ['text node', '<a>', '</a>'],
    ['CDATA section', '<a><![CDATA[', ']]></a>'],
    ['attribute', '<a b="', '"/>'],
  ])('loads and serializes a 50 MB %s', (_, before, after) => {
    const value = 'QUJD'.repeat(12_500_000);
    const document = loadDocument(utf8(before + value + after));
    expect(document.table.value(2) === value).toBe(true);
    expect(serializeNode(document).length).toBeGreaterThan(value.length);
  });
});

describe('Whitespace', () => {
  const mixed = '<p><i>a</i> <i>b</i></p>';

  it('keeps whitespace by default', () => {
    expect(loadDocument(mixed).stringValue()).toBe('a b');
  });

  it('strips it on request, except under xml:space="preserve"', () => {
    const xml = '<a> <b> x </b> <c xml:space="preserve"> <d xml:space="default"> </d></c></a>';
    const kept = '<c xml:space="preserve"> <d xml:space="default"/></c></a>';
    expect(xmlOf(xml, { stripWhitespace: true })).toBe(`<a><b> x </b>${kept}`);
    expect(xmlOf(xml, { chop: true })).toBe(`<a><b>x</b>${kept}`);
  });

  it('leaves mixed content unchanged when it indents', () => {
    const document = loadDocument(`<a>${mixed}<q>x<b><c/></b></q><r>\n<s/>\n</r></a>`);
    expect(serialize(document, new Map([['indent', 'yes']]))).toBe(
      `<a>\n  ${mixed}\n  <q>x<b><c/></b></q>\n  <r>\n    <s/>\n  </r>\n</a>`,
    );
  });

  it('makes one text node of text and CDATA, and none of nothing', () => {
    expect(loadDocument('<a>x<![CDATA[y]]>z</a>').table.length).toBe(3);
    expect(loadDocument(' <a><![CDATA[]]></a>\n').table.length).toBe(2);
  });

  it('loads a blank line before the declaration, and counts it', () => {
    const blank = '\n<?xml version="1.0"?>';
    expect(warningsOf(`${blank}<a/>`)).toContain('before the XML declaration');
    expect(errorOf(`${blank}\n<a></b>`)).toMatchObject({ line: 3, column: 4 });
    expect(errorOf(`${blank}<a/>`, { strict: true }).code).toBe('FODC0006');
    const variables = { xml: `${blank}<a/>` };
    expect(() => evaluate('parse-xml($xml)', { variables })).toThrow('must be at the start');
  });
});

describe('Round trips', () => {
  it.each([
    '<!--a--><?p x?><a b="&#x9;&#xA;&#xD;&quot;">&#xD;]]&gt;&#x85;</a><!--z--><?q?>',
    '<p:a xmlns:p="u" xmlns:unused="v" xmlns="w"><b xmlns=""><p:c xmlns:p="x" p:d="1"/></b></p:a>',
    '<!DOCTYPE a PUBLIC "-//X//EN" "a.dtd" [<!ENTITY n "x">]><a/>',
    '<__proto__ constructor="1" __proto__="2"><größe toString=""/></__proto__>',
  ])('exports %s as it was', (xml) => {
    expect(serializeDocument(loadDocument(xml))).toBe(xml);
  });

  it('gives an inner element the namespaces that it inherits, each once', () => {
    const context = parseXml('<a xmlns="u" xmlns:p="v"><b xmlns:p="w"><p:c xmlns:p="w"/></b></a>');
    expect(evaluate('/*/*', { context }).serialize()).toBe('<b xmlns="u" xmlns:p="w"><p:c/></b>');
  });

  it('strips namespaces on request, but never merges two attributes', () => {
    const options = { stripNamespaces: true };
    expect(xmlOf('<p:a xmlns:p="u" p:b="1" xml:lang="de"/>', options)).toBe(
      '<a b="1" xml:lang="de"/>',
    );
    expect(errorOf('<a xmlns:p="u" p:b="1" b="2"/>', options).message).toContain('same name');
  });

  it('loads, copies, compares and serializes 100,000 nested elements', () => {
    const xml = `<a xmlns="u">${'<a>'.repeat(99_999)}x${'</a>'.repeat(100_000)}`;
    const context = parseXml(xml);
    expect(evaluate('deep-equal(., document { * })', { context }).toJS()).toEqual([true]);
    for (const method of ['basex', 'xml', 'html']) {
      expect(evaluate('.', { context }).serialize({ method }) === xml).toBe(true);
    }
    expect(evaluate('.', { context }).serialize({ indent: 'yes' }).length).toBeLessThan(5e7);
  });

  it('has room for 300 attributes, 1,000 namespaces and 70,000 names', () => {
    const many = (count: number, each: (index: number) => string) =>
      Array.from({ length: count }, (_, index) => each(index)).join('');
    const declarations = many(1000, (index) => ` xmlns:p${index}="u${index}"`);
    const attributes = many(300, (index) => ` p${index}:a="${index}"`);
    const xml = `<a${declarations}${attributes}>${many(70_000, (index) => `<n${index}/>`)}</a>`;
    expect(xmlOf(xml) === xml).toBe(true);
  });
});

describe('Errors', () => {
  it.each([
    ['<a>\n  AT&T and more;</a>', 2, 5, 'Write &amp;'],
    ['<a>😀&T', 1, 5, 'Write &amp;'],
    ['<a href="?x=1&y=2"/>', 1, 14, 'Write &amp;'],
    ['<a>\ud800<b/></a>', 1, 4, 'lone surrogate U+D800'],
    ['<a\r\n\r\x0b/>', 3, 1, 'character U+000B'],
    ['<a>1 < 2</a>', 1, 6, 'Write &lt;'],
    ['<a><b></a>', 1, 7, 'does not match the start tag <b>'],
    ['<a><b>', 1, 7, 'before <b> is closed'],
    ['<a/><b/>', 1, 5, 'one root element'],
    ['<a><!-- x </a>', 1, 4, 'inside a comment'],
    ['<a><p:b/></a>', 1, 4, 'Add xmlns:p'],
    ['<a b="1" b="2"/>', 1, 1, 'b is repeated'],
    ['<a b=1/>', 1, 6, 'in quotes'],
    ['', 1, 1, 'no root element'],
  ])('points at the fault in %j', (xml, line, column, cause) => {
    const error = errorOf(xml, { path: 'in/a.xml' });
    expect(error).toMatchObject({ code: 'FODC0006', uri: 'in/a.xml', line, column });
    expect(error.message).toContain(cause);
    expect(error.message).toContain(`in/a.xml, line ${line}, column ${column}`);
  });

  it('names the limit that a document is past', () => {
    expect(errorOf('<a><a><a/></a></a>', { limits: { depth: 2 } }).message).toContain(
      'limits.depth',
    );
    expect(errorOf('<a><b/></a>', { limits: { names: 1 } }).message).toContain('limits.names');
    const keys = errorOf('{"a":1,"b":2}', { format: 'json', limits: { names: 1 } });
    expect(keys.message).toContain('limits.names');
    const tooLarge = errorOf('<a>text</a>', { limits: { documentSize: 10 } });
    expect(tooLarge.message).toContain('limits.documentSize');
  });

  it.each([{ format: 'yaml' }, { chop: 'no' }, { limits: { deep: 1 } }, { limits: { depth: 0 } }])(
    'refuses the options %j',
    (options) => expect(errorOf('<a/>', options as object).code).toBe('xylite:option'),
  );
});
