import { describe, expect, it, vi } from 'vitest';
import { evaluate, parseXml } from '../../../src/engine.js';
import { serializeDocument } from '../../../src/formats/export.js';
import { errorOf, loadDocument, utf16le, warningsOf, xmlOf } from './loading.js';

const withDtd = (subset: string, xml: string) => `<!DOCTYPE a [${subset}]>${xml}`;

describe('The internal subset', () => {
  it.each([
    [
      'an entity in a namespace declaration',
      '<!ENTITY n "urn:x">',
      '<a xmlns="&n;"/>',
      '<a xmlns="urn:x"/>',
    ],
    ['quotes and ]> in a comment or an instruction', `<!-- " ]> ' --><?p ? > " ?>`, '<a/>', '<a/>'],
    [
      'entities with markup and other entities',
      '<!ENTITY x "<b>&y;</b>"><!ENTITY y "z">',
      '<a>&x;&x;</a>',
      '<a><b>z</b><b>z</b></a>',
    ],
    ['parameter entities', `<!ENTITY % p "<!ENTITY x 'y'>">%p;`, '<a>&x;</a>', '<a>y</a>'],
    [
      'defaults and normalized values',
      '<!ATTLIST a b CDATA " 1 " c NMTOKENS #IMPLIED>',
      '<a c=" x  y "/>',
      '<a c="x y" b=" 1 "/>',
    ],
    [
      'default namespace declarations',
      '<!ATTLIST a xmlns CDATA #FIXED "u" xmlns:p CDATA "v">',
      '<a p:b="1"/>',
      '<a xmlns="u" xmlns:p="v" p:b="1"/>',
    ],
  ])('reads %s', (_, subset, xml, expected) => {
    expect(xmlOf(withDtd(subset, xml), { strict: true })).toBe(expected);
  });

  it('is not exported if it would bring stripped namespaces back', () => {
    const xml = withDtd('<!ATTLIST a xmlns CDATA "u">', '<a/>');
    expect(serializeDocument(loadDocument(xml, { stripNamespaces: true }))).toBe('<a/>');
  });

  it('lets id() find the attributes that it declares as ID', () => {
    const context = parseXml(withDtd('<!ATTLIST b key ID #REQUIRED>', '<a><b key=" k "/></a>'));
    expect(evaluate('id("k")', { context }).serialize()).toBe('<b key="k"/>');
  });

  it('points at a fault in a declaration, and at the reference to a faulty entity', () => {
    expect(errorOf('<!DOCTYPE a [\n<!ELEMENT a (b,c|d)>]><a/>').line).toBe(2);
    const error = errorOf(withDtd('<!ENTITY x "<b>">', '\n<a>&x;</b></a>'));
    expect(error).toMatchObject({ line: 2, column: 4 });
    expect(error.message).toContain('&x;');
  });
});

describe('External entities', () => {
  const external = (xml: string) => `<!DOCTYPE a SYSTEM "http://example.com/dtd/a.dtd">${xml}`;

  it('loads a document without the DTD that it names', () => {
    expect(xmlOf(external('<a/>'), { strict: true })).toBe('<a/>');
  });

  it('reports an entity that was not read by name', () => {
    expect(errorOf(external('<a>&firm;</a>')).message).toMatch(/&firm;.*a\.dtd.*catalog/);
    const secret = withDtd('<!ENTITY x SYSTEM "secret.txt">', '<a>&x;</a>');
    expect(errorOf(secret).message).toMatch(/&x;.*secret\.txt.*catalog/);
  });

  it('reads DTDs and entities from the catalog', () => {
    const catalog = {
      'a.dtd': `<?xml encoding="UTF-8"?><!ENTITY % on "INCLUDE"><!ENTITY % type "CDATA">
        <![%on;[<!ATTLIST a b %type; "1">]]><![IGNORE[<![INCLUDE[ junk ]]>]]>
        <!ENTITY firm "%type; Ltd"><!ENTITY part PUBLIC "-//X//Part" "elsewhere.xml">`,
      '-//X//Part': utf16le('\ufeff<c>é</c>'),
    };
    expect(xmlOf(external('<a>&firm;&part;</a>'), { catalog, strict: true })).toBe(
      '<a b="1">CDATA Ltd<c>é</c></a>',
    );
  });

  it('reads only what a catalog file names, whatever a document asks for', () => {
    const files: Record<string, string> = {
      'db/catalog.xml': `<catalog xmlns="urn:oasis:names:tc:entity:xmlns:xml:catalog">
        <public publicId="-//X//Part" uri="part.txt"/>
        <rewriteSystem systemIdStartString="http://example.com/dtd/" rewritePrefix="dtds/"/></catalog>`,
      'db/dtds/a.dtd': '<!ENTITY part PUBLIC "-//X//Part" "x"><!ENTITY secret SYSTEM "db/secret">',
      'db/part.txt': 'part',
      'db/secret': 'secret',
    };
    const readExternal = vi.fn((address: string) => files[address]);
    expect(xmlOf(external('<a/>'), { readExternal })).toBe('<a/>');
    expect(readExternal).not.toHaveBeenCalled();
    const options = { readExternal, catalogFile: 'db/catalog.xml' };
    expect(xmlOf(external('<a>&part;</a>'), options)).toBe('<a>part</a>');
    expect(errorOf(external('<a>&secret;</a>'), options).message).toContain('not read');
  });

  it("knows HTML's entities under an XHTML DOCTYPE, and with a warning elsewhere", () => {
    const xhtml = '<!DOCTYPE html PUBLIC "-//W3C//DTD XHTML 1.0 Strict//EN" "x.dtd">';
    const xml = '<p title="&eacute;">&nbsp;&eacute;</p>';
    expect(xmlOf(xhtml + xml, { strict: true })).toBe('<p title="é">\xa0é</p>');
    expect(warningsOf(xhtml + xml)).toBe('');
    expect(warningsOf(xml)).toContain('&nbsp;');
    expect(errorOf(xml, { strict: true }).message).toContain('&eacute;');
  });
});

describe('The entity limit', () => {
  function tower(levels: number, base: string): string {
    const level = (index: number) => `<!ENTITY e${index + 1} "${`&e${index};`.repeat(10)}">`;
    return `<!ENTITY e0 "${base}">${Array.from({ length: levels }, (_, index) => level(index)).join('')}`;
  }

  it.each([
    ['runaway expansion in text', withDtd(tower(12, 'lol'), '<a>&e12;</a>')],
    ['runaway expansion in an attribute', withDtd(tower(12, 'lol'), '<a b="&e12;"/>')],
    ['runaway expansion to nothing', withDtd(tower(12, ''), '<a>&e12;</a>')],
    [
      'a long entity used often',
      withDtd(`<!ENTITY x "${'x'.repeat(50_000)}">`, `<a>${'&x;'.repeat(50_000)}</a>`),
    ],
    [
      'a long default used often',
      withDtd(`<!ATTLIST b c CDATA "${'x'.repeat(50_000)}">`, `<a>${'<b/>'.repeat(50_000)}</a>`),
    ],
    ['a circle', withDtd('<!ENTITY x "&y;"><!ENTITY y "<b>&x;</b>">', '<a>&x;</a>')],
  ])('stops %s', (_, xml) => {
    expect(errorOf(xml).code).toBe('xylite:entity-limit');
  });

  it('can be raised', () => {
    const xml = withDtd(tower(4, 'x'.repeat(2000)), '<a>&e4;</a>');
    expect(errorOf(xml).message).toContain('limits.entityExpansion');
    expect(loadDocument(xml, { limits: { entityExpansion: 1000 } }).stringValue()).toHaveLength(
      2e7,
    );
  });

  it('is not tripped by a million character references, or an entity in every record', () => {
    expect(loadDocument(`<a>${'&quot;&#233;'.repeat(500_000)}</a>`).stringValue()).toHaveLength(
      1e6,
    );
    const records = withDtd(
      '<!ENTITY n "a <i>noun</i>">',
      `<a>${'<b>&n;</b>'.repeat(200_000)}</a>`,
    );
    expect(loadDocument(records).table.length).toBe(800_002);
  });
});

describe('XInclude', () => {
  const XI = 'xmlns:xi="http://www.w3.org/2001/XInclude"';
  const catalog = {
    'parts/b.xml': `<b ${XI}><xi:include href="c.txt" parse="text"/><d xml:id="x"/></b>`,
    'parts/c.txt': '1 < 2',
    'loop.xml': `<l ${XI}><xi:include href="loop.xml"/></l>`,
  };
  const including = (content: string) => `<a xmlns="u" ${XI}>${content}</a>`;
  const options = { xinclude: true, catalog };

  it.each([
    ['<xi:include href="parts/b.xml"/>', '<b xmlns="">1 &lt; 2<d xml:id="x"/></b>'],
    ['<xi:include href="parts/b.xml" xpointer="x"/>', '<d xmlns="" xml:id="x"/>'],
    ['<xi:include href="parts/b.xml" xpointer="element(/1/2)"/>', '<d xmlns="" xml:id="x"/>'],
    ['<xi:include href="gone.xml"><xi:fallback>no <e/></xi:fallback></xi:include>', 'no <e/>'],
  ])('replaces %s', (content, expected) => {
    expect(xmlOf(including(content), options)).toBe(including(expected));
  });

  it('is off by default, and reports a missing file and a circle', () => {
    const missing = including('<xi:include href="gone.xml"/>');
    expect(xmlOf(missing)).toBe(missing);
    expect(errorOf(missing, options).message).toContain("'gone.xml' was not read");
    expect(errorOf(including('<xi:include href="loop.xml"/>'), options).message).toContain(
      'itself',
    );
  });
});
