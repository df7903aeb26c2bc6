import { describe, expect, it } from 'vitest';
import { serializeDocument } from '../../../src/formats/export.js';
import { basexLoadOptions } from '../../../src/formats/options/basex-options.js';
import { parseXmlDocument } from '../../../src/formats/xml/parse.js';
import { XmlParser } from '../../../src/formats/xml/xml-parser.js';
import { XNode } from '../../../src/xdm/node.js';
import { openShop } from '../client/open-shop.js';
import { errorOf, loadDocument, utf16le, utf8, warningsOf, xmlOf } from './loading.js';

const JATS = '<!DOCTYPE a SYSTEM "jats.dtd">';
const XLINK = 'xmlns:xlink="http://www.w3.org/1999/xlink"';

/** The input, what is stored, and a part of the warning. */
const MENDED = [
  ['<a b="&#55357;&#56832;">&#xD83D;&#xde00;!</a>', '<a b="😀">😀!</a>', 'two surrogates'],
  ['<a b="&#55357;">&#55357;x&#56832;</a>', '<a b="�">�x�</a>', 'U+D83D'],
  ['<a>&#55357;&#55357;&#56832;&#55357;&lt;&#55357;\x01</a>', '<a>�😀�&lt;��</a>', 'U+D83D'],
  ['<!DOCTYPE a [<!ENTITY e "<b/>">]><a>&#55357;&e;</a>', '<a>�<b/></a>', 'U+D83D'],
  ['<?xml version="1.1"?><a b="&#1;">&#x1b;[0m&#0;</a>', '<a b="�">�[0m�</a>', 'U+001B'],
  ['<a b="\x02">]]\x1b><![CDATA[]\0]]\x08]]></a>', '<a b="�">]]�&gt;]�]]�</a>', 'U+0000'],
  ['<a><!--\x07-\x07--><?p \x07?\uffff?></a>', '<a><!--�-�--><?p �?�?></a>', 'U+FFFF'],
  ['<a/>\0', '<a/>', 'after the root'],
  ['<a/>\r\n\0\0\0\n\x1a', '<a/>', 'after the root'],
  [
    '<?xml version="1.1"?><a xmlns:p="u"><b xmlns:p=""/></a>',
    '<a xmlns:p="u"><b/></a>',
    'undeclare',
  ],
  [
    `${JATS}<a><b xlink:href="1" xlink:type="s"><c xlink:href="2"/></b></a>`,
    `<a><b ${XLINK} xlink:href="1" xlink:type="s"><c xlink:href="2"/></b></a>`,
    'jats.dtd was not read',
  ],
  [
    `${JATS}<a><mml:math xlink:href="1" xmlns:xlink="own"/></a>`,
    '<a><mml:math xmlns:xlink="own" xmlns:mml="http://www.w3.org/1998/Math/MathML" xlink:href="1"/></a>',
    'prefix mml',
  ],
];

function outcomeOf(pieces: readonly string[], options = {}): string {
  const warnings = new Set<string>();
  try {
    const { input } = new XmlParser({ ...options, warn: (message) => warnings.add(message) });
    for (const piece of pieces) input.write(piece);
    return [serializeDocument(new XNode(input.end(), 0)), ...warnings].join('\n');
  } catch (error) {
    return String(error);
  }
}

describe('XML that is not quite well-formed', () => {
  it.each(MENDED)('loads %j with a warning, and never under strict', (xml, stored, warning) => {
    expect(xmlOf(xml)).toBe(stored);
    expect(warningsOf(xml)).toContain(warning);
    expect(errorOf(xml, { strict: true }).code).toBe('FODC0006');
    expect(xmlOf(serializeDocument(loadDocument(xml)), { strict: true })).toBe(stored);
  });

  it.each(MENDED)('reads %j the same wherever it is cut', (xml) => {
    const whole = outcomeOf([xml]);
    expect(outcomeOf(xml.split(''))).toBe(whole);
    for (let cut = 1; cut < xml.length; cut++) {
      expect(outcomeOf([xml.slice(0, cut), xml.slice(cut)])).toBe(whole);
    }
  });

  it.each(MENDED)('gives %j back as a file with the same nodes', async (xml) => {
    const { shop } = await openShop();
    await shop.put('a.xml', xml);
    await shop.put('b.xml', await shop.file('a.xml'));
    expect(await shop.query('deep-equal(doc("shop/a.xml"), doc("shop/b.xml"))')).toEqual([true]);
  });

  it('leaves what only looks like references alone', () => {
    expect(xmlOf('<a><![CDATA[&#55357;&#56832;]]></a>')).toBe('<a>&amp;#55357;&amp;#56832;</a>');
  });

  it.each(['<a\x01/>', '<a b\x01="1"/>', '\0<a/>', '<a/>\x01', '<a>cut off\0\0', '<a>&\x01;</a>'])(
    'still refuses %j',
    (xml) => expect(errorOf(xml).code).toBe('FODC0006'),
  );

  it('replaces no character where no warning would be seen', () => {
    expect(() => parseXmlDocument('<a>&#27;</a>')).toThrow('U+001B');
    const ofCommands = basexLoadOptions(() => undefined);
    expect(errorOf('<a>\x1b</a>', ofCommands).message).toContain('U+001B');
  });

  it('knows padded XML without a telling name', () => {
    for (const padding of ['\0', '\n\0\0', '\0'.repeat(100_000)]) {
      expect(xmlOf(utf8(`<a/>${padding}`), { path: 'dump' })).toBe('<a/>');
    }
    expect(xmlOf(utf16le('\ufeff<?xml version="1.0"?><a/>\0'), { path: 'dump' })).toBe('<a/>');
  });

  it('assumes only well-known prefixes, and only for a DTD that was not read', () => {
    expect(errorOf('<a xlink:href="1"/>').message).toContain('stripNamespaces');
    expect(errorOf(`${JATS}<a own:b="1"/>`).message).toContain('jats.dtd in the option catalog');
    const catalog = { 'jats.dtd': '<!ATTLIST a xmlns:xlink CDATA #FIXED "other">' };
    expect(xmlOf(`${JATS}<a xlink:b="1"/>`, { catalog })).toContain('xmlns:xlink="other"');
  });
});

describe('XML that needs an option', () => {
  const declaration = '<?xml version="1.0"?>';

  it.each([
    ['<a/>\n<b/>', '<a/>\n<b/>'],
    [`${declaration}<a/>${declaration}<b/>`, '<a/><b/>'],
    [`${declaration}<!DOCTYPE a [<!ENTITY e "1">]><a>&e;</a><a/>`, '<a>1</a><a/>'],
    ['<a/>done', '<a/>done'],
  ])('names fragment for %j', (xml, stored) => {
    expect(errorOf(xml).message).toContain('option fragment');
    expect(xmlOf(xml, { fragment: true })).toBe(stored);
    expect(outcomeOf(xml.split(''), { fragment: true })).toBe(outcomeOf([xml], { fragment: true }));
  });

  it.each([
    ['<!DOCTYPE a [<!ATTLIST v t CDATA #REQUIRED\n<!ENTITY e "1">]><a>&e;</a>', '<a>1</a>'],
    ['<!DOCTYPE a [<!ENTITY e "1"> > <!ELEMENT a (b,c|d)>]><a>&e;</a>', '<a>1</a>'],
    ['<!DOCTYPE a [<!ENTITY % p "<!BAD>"> %p; <!ENTITY e "1">]><a>&e;</a>', '<a>1</a>'],
    ['<!DOCTYPE a PUBLIC "-//A//B"><a/>', '<a/>'],
  ])('names skipBrokenDtd for %j, and keeps no DOCTYPE that would fail again', (xml, stored) => {
    expect(errorOf(xml).message).toContain('option skipBrokenDtd');
    expect(serializeDocument(loadDocument(xml, { skipBrokenDtd: true }))).toBe(stored);
    expect(warningsOf(xml, { skipBrokenDtd: true })).toContain('not kept');
  });
});
