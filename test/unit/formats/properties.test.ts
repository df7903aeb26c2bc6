import fc from 'fast-check';
import { gzipSync, zipSync } from 'fflate';
import { describe, expect, it } from 'vitest';
import { XyliteError } from '../../../src/errors/xylite-error.js';
import { type DocumentFormat } from '../../../src/formats/detect.js';
import { documentInput } from '../../../src/formats/document-input.js';
import { serializeDocument } from '../../../src/formats/export.js';
import { serialize, serializeNode } from '../../../src/formats/serialize/serialize.js';
import { parseXmlFragment } from '../../../src/formats/xml/parse.js';
import { XNode } from '../../../src/xdm/node.js';
import { cutAt, documentOf, loadPieces, type Options, utf16le, utf8 } from './loading.js';
import { engineExtensions } from '../../../src/engine-extensions.js';

const RUNS = { seed: 7, numRuns: 300 };

const textOf = (characters: string, minLength = 0) =>
  fc.string({ unit: fc.constantFrom(...characters), minLength, maxLength: 8 });
const AWKWARD = 'ab1 _-<>&"\',;\\/]\t\né€😀\u2028';
const cuts = fc.array(fc.nat(), { maxLength: 8 });

/** Parses the text as UTF-8, as UTF-16 and as a string, each cut at the given places. */
function parseCut(
  format: Exclude<DocumentFormat, 'binary'>,
  text: string,
  places: number[],
  options: Options = {},
): XNode {
  const [first, ...others] = [utf8(text), utf16le(`\ufeff${text}`), text].map((whole) => {
    return engineExtensions.run(() => {
      const input = documentInput(format, {
        path: 'a',
        guess: false,
        warn: () => undefined,
        ...options,
      });
      const fromEnd = places.map(
        (place) => whole.length - (place % Math.min(whole.length + 1, 300)),
      );
      for (const piece of cutAt(whole, fromEnd)) input.write(piece);
      return new XNode(input.end(), 0);
    });
  });
  for (const other of others) expect(serializeNode(other)).toBe(serializeNode(first));
  return first;
}

/** The decoder holds back the first bytes, so cuts only count after this much. */
const PADDING = '\n'.repeat(1100);

const written = (node: XNode, parameters: Record<string, string>) =>
  engineExtensions.run(() => serialize(node, new Map(Object.entries(parameters))));

describe('Parsing and serializing round-trip, wherever the input is cut', () => {
  it('in XML', () => {
    const named: Record<string, string> = { '&': '&amp;', '<': '&lt;', '>': '&gt;', '"': '&quot;' };
    const escaped = (specials: RegExp) =>
      textOf(`${AWKWARD}\r`, 1).map((text) =>
        text.replace(
          specials,
          (each) => named[each] ?? `&#x${each.charCodeAt(0).toString(16).toUpperCase()};`,
        ),
      );
    const name = fc.constantFrom('a', 'größe', 'p:b', '_.-', '𐐀');
    const attributes = fc.dictionary(name, escaped(/[&<>"\t\n\r\u2028]/g), { maxKeys: 3 });
    const { element } = fc.letrec<{ element: string }>((tie) => ({
      element: fc
        .tuple(
          name,
          attributes,
          fc.array(
            fc.oneof(
              { maxDepth: 3 },
              escaped(/[&<>\r\u2028]/g),
              textOf('a<&]é').map((text) => `<!--${text}-->`),
              textOf('a<&?é', 1).map((text) => `<?p ${text}?>`),
              tie('element'),
            ),
            { maxLength: 4 },
          ),
        )
        .map(([tag, pairs, content]) => {
          const start =
            tag +
            Object.entries(pairs)
              .map(([key, value]) => ` ${key}="${value}"`)
              .join('');
          return content.length === 0 ? `<${start}/>` : `<${start}>${content.join('')}</${tag}>`;
        }),
    }));
    fc.assert(
      fc.property(element, cuts, (content, places) => {
        const xml = `<r xmlns:p="u">${content}</r>`;
        const document = parseCut('xml', PADDING + xml, places);
        expect(serializeNode(document)).toBe(xml);
        expect(written(document, { 'cdata-section-elements': 'none' })).toBe(xml);
        const parameters = { 'cdata-section-elements': 'a r', 'normalization-form': 'NFC' };
        expect(serializeNode(parseCut('xml', written(document, parameters), []))).toBe(xml);
      }),
      RUNS,
    );
  });

  const { json } = fc.letrec<{ json: unknown }>((tie) => ({
    json: fc.oneof(
      { maxDepth: 3 },
      fc.constantFrom(null, true, false),
      fc.double({ noNaN: true, noDefaultInfinity: true }).map((number) => number + 0),
      textOf(`${AWKWARD}\r`),
      fc.array(tie('json'), { maxLength: 4 }),
      fc.dictionary(textOf(AWKWARD), tie('json'), { maxKeys: 4, noNullPrototype: true }),
    ),
  }));

  it.each([
    'format=direct',
    'format=attributes',
    'format=basic',
    'merge=yes',
    'format=attributes,merge=yes,strings=yes',
  ])('in JSON with %s', (options) => {
    fc.assert(
      fc.property(json, cuts, (value, places) => {
        const document = parseCut('json', PADDING + JSON.stringify(value, null, 1), places, {
          json: options,
        });
        expect(JSON.parse(written(document, { method: 'json', json: options }))).toEqual(value);
      }),
      RUNS,
    );
  });

  it('in JSON Lines', () => {
    fc.assert(
      fc.property(fc.array(json, { maxLength: 4 }), cuts, (values, places) => {
        const text = values.map((value) => `${JSON.stringify(value)}\r\n`).join('');
        const lines = written(parseCut('jsonl', PADDING + text, places), {
          method: 'json',
          json: 'lines=yes',
        });
        expect(
          lines
            .split('\n')
            .slice(0, -1)
            .map((line): unknown => JSON.parse(line)),
        ).toEqual(values);
      }),
      RUNS,
    );
  });

  it.each(['', 'separator=tab', 'separator=😀', 'backslashes=yes'])('in CSV with "%s"', (csv) => {
    const rows = fc.array(fc.array(textOf(AWKWARD), { minLength: 1, maxLength: 4 }), {
      maxLength: 4,
    });
    const escape = (text: string) =>
      text.replaceAll('&', '&amp;').replace(/[<>]/g, (each) => `&#${each.charCodeAt(0)};`);
    fc.assert(
      fc.property(rows, cuts, (table, places) => {
        const records = table.map(
          (row) =>
            `<record>${row.map((cell) => `<entry>${escape(cell)}</entry>`).join('')}</record>`,
        );
        const document = parseXmlFragment(`<csv>${records.join('')}</csv>`);
        const text = written(document, { method: 'csv', csv, newline: '\r\n' });
        expect(serializeNode(parseCut('csv', PADDING + text, places, { csv }))).toBe(
          serializeNode(document),
        );
      }),
      RUNS,
    );
  });

  it('in HTML', () => {
    fc.assert(
      fc.property(textOf('ab <>&"é😀\xa0', 1), cuts, (text, places) => {
        const safe = text.replace(/[&<"]/g, (each) => `&#${each.charCodeAt(0)};`);
        const page = `<html><head/><body><p title="${safe}">${safe}<br/></p></body></html>`;
        const document = parseXmlFragment(page);
        const html = written(document, { method: 'html', 'include-content-type': 'no' });
        expect(serializeNode(parseCut('html', PADDING + html, places))).toBe(
          serializeNode(document),
        );
      }),
      RUNS,
    );
  });

  it('in text', () => {
    fc.assert(
      fc.property(textOf(AWKWARD), cuts, (text, places) => {
        const saved = `${PADDING}${text}\n`.replaceAll('\n', '\r\n');
        const lines = parseCut('text', saved, places).children()[0].children();
        expect(lines.map((line) => line.stringValue()).join('\n')).toBe(PADDING + text);
      }),
      RUNS,
    );
  });
});

describe('Mutated input', () => {
  const xml =
    '<?xml version="1.0" encoding="UTF-8"?><!DOCTYPE a [<!ELEMENT a (#PCDATA|b)*><!ENTITY % p "">%p;' +
    '<!ENTITY e "<b>&#38;amp;</b>"><!ATTLIST a c (x|y) "x">]><a xmlns:p="u" p:d="&lt;">&e;é' +
    '<![CDATA[x]]><!--c--><?p d?></a>';
  const samples = {
    'a.xml': utf8(xml),
    'wide.xml': utf16le(`\ufeff${xml}`),
    'a.json': utf8('{"a":[1.5e3,true,null,"\\u00e9\\n"],"b c":{}}'),
    'a.jsonml': utf8('["a",{"b":"1"},"text",["c"]]'),
    'a.csv': utf8('Title\n\nname;price\n"Zoë ""Z""";1,5\nAl;2\n'),
    'a.html': utf8(
      '<!doctype html><meta charset=utf-8><table>x<tr><td><b>é<p></b><svg xlink:href=a>',
    ),
    'a.zip': zipSync({ 'a.xml': utf8(xml), 'b.txt': utf8('b') }, { mtime: '2020-01-01' }),
    'a.gz': gzipSync(utf8(xml), { mtime: 0 }),
    unnamed: utf8('[{"a":1},\n{"a":2}]'),
  };
  const edit = fc.record({
    at: fc.nat(),
    removed: fc.nat(3),
    added: fc.array(fc.oneof(fc.nat(255), fc.constantFrom(...utf8('<>&;%"\'[]{}\\,:\n'))), {
      maxLength: 3,
    }),
  });

  it.each(Object.entries(samples))(
    'gives a sound document or an XyliteError for %s',
    (path, sample) => {
      fc.assert(
        fc.property(fc.array(edit, { minLength: 1, maxLength: 3 }), (edits) => {
          const bytes = [...sample];
          for (const { at, removed, added } of edits)
            bytes.splice(at % bytes.length, removed, ...added);
          let documents: string[] = [];
          try {
            const { resources } = loadPieces([Uint8Array.from(bytes)], { path });
            documents = resources
              .filter(({ type }) => type === 'xml')
              .map((each) => serializeDocument(documentOf(each)));
          } catch (error) {
            if (!(error instanceof XyliteError)) throw error;
          }
          for (const text of documents) {
            expect(serializeDocument(documentOf(loadPieces([text]).resources[0]))).toBe(text);
          }
        }),
        { ...RUNS, numRuns: 1000 },
      );
    },
  );
});
