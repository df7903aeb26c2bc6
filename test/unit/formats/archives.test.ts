import { gzipSync, unzipSync, zipSync } from 'fflate';
import { describe, expect, it } from 'vitest';
import { basexLoadOptions } from '../../../src/formats/options/basex-options.js';
import { joinBytes } from '../../../src/formats/common/bytes.js';
import { serializeDocument } from '../../../src/formats/export.js';
import { parseXmlFragment } from '../../../src/formats/xml/parse.js';
import {
  cutAt,
  documentOf,
  errorOf,
  loadDocument,
  loadPieces,
  type Options,
  utf8,
  warningsOf,
} from './loading.js';
import { ZipExporter } from '../../../src/extensions/archives/containers/zip-exporter.js';

function zipOf(files: Record<string, string>): Uint8Array {
  return zipSync(
    Object.fromEntries(Object.entries(files).map(([name, text]) => [name, utf8(text)])),
  );
}

/** Each resource by its path: XML as a string, and anything else as bytes. */
function contentsOf(archive: Uint8Array, options: Options = {}) {
  const pieces = cutAt(archive, [1, archive.length - 3]);
  const { resources } = loadPieces(pieces, { path: 'in', ...options });
  return Object.fromEntries(
    resources.map((each) => [
      each.path,
      each.type === 'xml' ? serializeDocument(documentOf(each)) : each.bytes,
    ]),
  );
}

function tarOf(name: string, text: string): Uint8Array {
  const tar = Buffer.alloc(2048);
  tar.write(name);
  tar.write(text.length.toString(8), 124);
  tar.write('0', 156);
  tar.write('ustar', 257);
  tar.write(text, 512);
  return tar;
}

describe('Archives', () => {
  const office = zipOf({
    '_rels/.rels': '<r/>',
    'word/': '',
    'word/größe.xml': '<d/>',
    'word/empty.xml': '',
    'word/drawing.vml': '<v><br></v>',
    '__MACOSX/._a.xml': 'Mac',
    mimetype: 'application/epub+zip',
  });

  it('parses the XML in a zip file, and keeps the other files', () => {
    expect(contentsOf(office, { path: 'a.docx' })).toEqual({
      'a.docx/_rels/.rels': '<r/>',
      'a.docx/word/größe.xml': '<d/>',
      'a.docx/word/empty.xml': utf8(''),
      'a.docx/word/drawing.vml': utf8('<v><br></v>'),
      'a.docx/__MACOSX/._a.xml': utf8('Mac'),
      'a.docx/mimetype': utf8('application/epub+zip'),
    });
  });

  it("follows BaseX's options", () => {
    const under = (set: Record<string, string | boolean>) =>
      contentsOf(office, { ...basexLoadOptions((name) => set[name]), archivePrefix: '' });
    expect(under({})).toEqual({ 'word/größe.xml': '<d/>' });
    expect(under({ CREATEFILTER: '*.REL?, *.vml', SKIPCORRUPT: true })).toEqual({
      '_rels/.rels': '<r/>',
    });
    expect(Object.keys(under({ ADDRAW: true }))).toHaveLength(6);
    expect(under({ ADDARCHIVES: false })).toEqual({ in: office });
  });

  it('unpacks gzip and tar', () => {
    expect(contentsOf(gzipSync(utf8('<a/>')), { path: 'a.xml.gz' })).toEqual({ 'a.xml': '<a/>' });
    const members = joinBytes([gzipSync(utf8('[')), gzipSync(utf8(']'))]);
    expect(contentsOf(members, { path: 'a.json' })).toEqual({ 'a.json': '<json type="array"/>' });
    const tar = gzipSync(tarOf('./b/c.xml', '<c/>'));
    expect(contentsOf(tar, { path: 'a.tgz' })).toEqual({ 'a.tgz/b/c.xml': '<c/>' });
  });

  it('keeps every path under the prefix', () => {
    const archive = zipOf({
      '../../a.xml': '<a/>',
      '/etc/b.xml': '<b/>',
      'C:\\x\\..\\c.xml': '<c/>',
    });
    expect(Object.keys(contentsOf(archive))).toEqual(['in/a.xml', 'in/etc/b.xml', 'in/x/c.xml']);
    expect(warningsOf(archive)).toContain('../../a.xml points outside');
  });

  it('names the file with a fault', () => {
    const archive = zipOf({ 'a.xml': '<a/>', 'b.xml': '<b>' });
    expect(errorOf(archive, { path: 'in' })).toMatchObject({ code: 'FODC0006', uri: 'in/b.xml' });
    expect(contentsOf(archive, { skipCorrupt: true })).toEqual({ 'in/a.xml': '<a/>' });
  });

  it('refuses an archive that is cut off or damaged', () => {
    const stored = Buffer.from(zipSync({ 'a.xml': utf8('<a>good</a>') }, { level: 0 }));
    const packed = Buffer.from(gzipSync(utf8('<a>good</a>'), { level: 0 }));
    for (const archive of [stored, packed]) {
      expect(errorOf(archive.subarray(0, -5)).code).toBe('xylite:archive');
      archive.write('evil', archive.indexOf('good'));
      expect(errorOf(archive).code).toBe('xylite:archive');
    }
  });

  it('stops at the limit on unpacked size, even if the archive understates it', () => {
    const zeros = new Uint8Array(5_000_000);
    const limits = { unpackedSize: 1_000_000 };
    const zip = Buffer.from(zipSync({ 'a.bin': zeros }));
    for (const archive of [zip, gzipSync(zeros)]) {
      expect(errorOf(archive, { path: 'a.bin', limits }).message).toContain('limits.unpackedSize');
    }
    zip.writeUInt32LE(10, zip.lastIndexOf('PK\x01\x02') + 24);
    expect(errorOf(zip, { limits }).message).toContain('larger than its directory says');
  });
});

describe('Export', () => {
  function exported(add: (exporter: ZipExporter) => void): Uint8Array[] {
    const chunks: Uint8Array[] = [];
    const exporter = new ZipExporter((chunk) => chunks.push(chunk));
    add(exporter);
    exporter.end();
    return chunks;
  }

  it('loads again as the same resources, whatever their names suggest', () => {
    const resources = {
      'a.html': '<!DOCTYPE html><html><title/></html>',
      'é/b.png': '<b/>',
      'two.xml': '<a/>text<b/>',
      'raw.xml': utf8('<a/>'),
      'inner.zip': zipOf({ 'a.xml': '<a/>' }),
      'empty.bin': utf8(''),
    };
    const chunks = exported((exporter) => {
      for (const [path, content] of Object.entries(resources)) {
        if (typeof content !== 'string') exporter.addBinary(path, content);
        else if (path === 'two.xml') exporter.addDocument(path, parseXmlFragment(content));
        else exporter.addDocument(path, loadDocument(content));
      }
    });
    expect(contentsOf(joinBytes(chunks), { archivePrefix: '' })).toEqual(resources);
    expect(Object.keys(unzipSync(joinBytes(chunks)))).toEqual(Object.keys(resources));
  });

  it('writes a large document in chunks', () => {
    const items = Array.from({ length: 100_000 }, (_, index) => `<b>${Math.sin(index)}😀</b>`);
    const xml = `<a>${items.join('')}</a>`;
    const chunks = exported((exporter) => exporter.addDocument('a.xml', loadDocument(xml)));
    expect(Math.max(...chunks.map(({ length }) => length))).toBeLessThan(200_000);
    expect(contentsOf(joinBytes(chunks))['in/a.xml'] === xml).toBe(true);
  });

  it('counts past 65,535 files', () => {
    const chunks = exported((exporter) => {
      for (let index = 0; index < 66_000; index++) exporter.addBinary(`${index}`, utf8(''));
    });
    expect(Object.keys(unzipSync(joinBytes(chunks)))).toHaveLength(66_000);
    expect(loadPieces([joinBytes(chunks)]).resources).toHaveLength(66_000);
  });
});
