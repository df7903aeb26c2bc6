import { expect, test } from 'vitest';
import { escapeAttribute, escapeText } from '../../../src/formats/common/escape.js';
import { findIllegalCharacter } from '../../../src/formats/common/xml-characters.js';
import { escapeJson } from '../../../src/formats/json/json-strings.js';
import { serialize } from '../../../src/formats/serialize/serialize.js';
import { parseXmlDocument } from '../../../src/formats/xml/parse.js';
import { randomDocument } from '../../support/random-xml.js';
import { Seeded, seeds } from '../../support/seeded.js';

test('indenting alone gives what the writer for all parameters gives', () => {
  const indent = new Map([['indent', 'yes']]);
  const general = new Map([...indent, ['suppress-indentation', 'Q{}absent']]);
  for (const seed of seeds(60)) {
    const random = new Seeded(seed);
    const xml = randomDocument(random, 4, 4, true)
      .replace(/>[xyX][^<]*</g, (text) => random.pick([text, '><', '><', '>\n <']))
      .replace(/<c\b/g, (tag) => random.pick([tag, tag, `${tag} xml:space="preserve"`]));
    const document = parseXmlDocument(xml);
    for (const node of [document, ...document.children()[0].children()]) {
      expect(serialize(node, indent), `seed ${seed}`).toBe(serialize(node, general));
    }
  }
});

test.each([
  ['text', (text: string) => escapeText(text) === text, /[\t\n -%'-;=?-~\xa0-\u2027\u2029-\uffff]/],
  [
    'attributes',
    (text: string) => escapeAttribute(text) === text,
    /[ !#-%'-;=?-~\xa0-\u2027\u2029-\uffff]/,
  ],
  ['JSON', (text: string) => escapeJson(text) === text, /[ !#-.0-[\]-~\xa0-\uffff]/],
  ['the parser', (text: string) => findIllegalCharacter(text) < 0, /[\t\n\r -\ud7ff\ue000-\ufffd]/],
])('exactly the allowed characters pass in %s', (_, passes, allowed) => {
  const units = Array.from({ length: 0x10000 }, (_, code) => String.fromCharCode(code));
  expect(units.filter((unit) => passes(unit) !== allowed.test(unit))).toEqual([]);
});
