import { gzipSync as nodeGzip } from 'node:zlib';
import { gzipSync, zipSync } from 'fflate';
import { describe, expect, it } from 'vitest';
import { GzipReader } from '../../../src/extensions/archives/containers/gzip-reader.js';
import { joinBytes } from '../../../src/formats/common/bytes.js';
import { crc32 } from '../../../src/formats/common/crc32.js';
import { DEFAULT_LIMITS } from '../../../src/formats/common/limits.js';
import { errorOf, loadPieces, rawBytes, utf8, warningsOf, xmlOf } from './loading.js';

const fromBase64 = (text: string) => new Uint8Array(Buffer.from(text, 'base64'));

// Written by Python's bz2, zipfile and tarfile.
const BZIP2 = {
  /** `<a>` and `</a>`, as two streams. */
  streams: fromBase64(
    'QlpoOTFBWSZTWTzjWmcAAAAJAAAFIAAgACGYGYFhdyRThQkDzjWmcEJaaDkxQVkmU1nLgni4AAAAmQAAAIAFIAAg' +
      'ACGaaDNNDLxdyRThQkMuCeLg',
  ),
  /** `<a>`, 50,000 times `<b/>` and `</a>`, in three blocks. */
  blocks: fromBase64(
    'QlpoMTFBWSZTWfill+sAMNEZAAAAgAUwACAAUGaAKVGNoSgsoSgtxCUFpEoLjFBWSZTWWI2piEAMNGZAAAAgAUQA' +
      'CAASClJ6gUoNQlBdqEoLqEoLUJQXmKCskyms+IflFAAACAyAAABAApgAEAAYZoBFMTCSqUTtKJ4u5IpwoSGv6bOK',
  ),
  zip: fromBase64(
    'UEsDBC4AAAAMAIVdmF3UHNEBLAAAAAQAAAAFAAAAYS54bWxCWmg5MUFZJlNZmWdG6gAAAJkAAACABSAAIAAhmmgz' +
      'TRc8XckU4UJCZZ0bqFBLAQIuAy4AAAAMAIVdmF3UHNEBLAAAAAQAAAAFAAAAAAAAAAAAAACAAQAAAABhLnhtbFBL' +
      'BQYAAAAAAQABADMAAABPAAAAAAA=',
  ),
  // Two files, one with a long name; a hard link to each; and a symbolic link.
  gnuTar: fromBase64(
    'QlpoOTFBWSZTWZh5yWYAAJXfwM2AQAH/hUAMCAl4v55AACgEKDAA1rMJIgoxABoNA0MgAbUSmgDJkekBoZPSAaBV' +
      'JTIGQAAA0AGTDsWir3ak0xoBiYrTiIZRALbTGp4QjOREyRLM0zppoMcKIRCUQSkFI8CYfbKNkQowVt3t14LCUHCd' +
      'UJIC7uylIqSSXBsbCdk4GC1Nssnvi85I6kBWMcDCzwnArjUhyUhpJ0Vm1FSuVyoAtPDov9gUY8senpXqkpgmAcFk' +
      'FpWJFlNcVxfioT2DuOZVKp1GoH8XckU4UJCYeclm',
  ),
  posixTar: fromBase64(
    'QlpoOTFBWSZTWSmfcs0AAIrfgM2QQAH9h0BAUAl+f15AiCgwAPjQYGQZAAYjQZDIDBqaBGjQEZDAAmJiYJIkU8p6' +
      'n6FPT1NQNNB6ZJ6mJ+lNtTRHYtKGEys8h0BCFQKDCSCWG/c8nilab0MJNgVjuBFFgJDCBmBXp0PTTAw2xJx9D7y7' +
      'OargZwcXueIhGN6TiQGXJjPMpBLEjCmQHdIjT0tQOhZelLyzgmIKJSUKWwwoCnQZR2gng8IoajuprsoImq9gyMzw' +
      'S+Dq4afpNKa6Eb5VZ/J0OpYrldNgHODCJBAkAwbuf9VNsS5KWyWqUFyDTQrKDmBaAH+LuSKcKEgUz7lmgA==',
  ),
};

const zipOf = (files: Record<string, string>) =>
  zipSync(Object.fromEntries(Object.entries(files).map(([name, text]) => [name, utf8(text)])));

function typesOf(input: Uint8Array, options = {}) {
  const { resources } = loadPieces([input], { path: '', ...options });
  return Object.fromEntries(resources.map(({ path, type }) => [path, type]));
}

describe('gzip', () => {
  const text = Array.from({ length: 300 }, (_, index) => Math.sin(index)).join();
  const members = [
    gzipSync(utf8('<a>'), { filename: 'a.xml', level: 0 }),
    nodeGzip(''),
    nodeGzip(text),
    gzipSync(utf8('</a>')),
  ];

  it('reads members and padding in pieces of any length', () => {
    const packed = joinBytes([...members, new Uint8Array(600)]);
    for (const length of [1, 2, 3, 7, 64, 1e6]) {
      const parts: Uint8Array[] = [];
      const reader = new GzipReader(DEFAULT_LIMITS, (part) => parts.push(part));
      for (let at = 0; at < packed.length; at += length)
        reader.write(packed.slice(at, at + length));
      reader.end();
      expect(Buffer.concat(parts).toString()).toBe(`<a>${text}</a>`);
    }
  });

  it('checks the checksum and the size of every member', () => {
    let end = 0;
    for (const member of members) {
      end += member.length;
      for (const field of [8, 4]) {
        const packed = joinBytes(members);
        packed[end - field] ^= 1;
        expect(errorOf(packed).message).toContain('checksum');
      }
    }
  });

  it('refuses a file that is cut off, or has other data after it', () => {
    const packed = gzipSync(utf8('<a/>'), { filename: 'a.xml' });
    for (let end = 3; end < packed.length; end++) {
      expect(errorOf(packed.subarray(0, end)).code).toBe('xylite:archive');
    }
    expect(errorOf(joinBytes([packed, utf8('\0more')])).message).toContain('not gzip');
  });
});

describe('bzip2', () => {
  it('is unpacked, by itself and in a zip file', () => {
    expect(typesOf(BZIP2.streams, { path: 'a.xml.bz2' })).toEqual({ 'a.xml': 'xml' });
    expect(xmlOf(joinBytes([BZIP2.streams, new Uint8Array(9)]))).toBe('<a/>');
    expect(xmlOf(BZIP2.blocks) === `<a>${'<b/>'.repeat(50_000)}</a>`).toBe(true);
    expect(xmlOf(BZIP2.zip)).toBe('<a/>');
    expect(typesOf(BZIP2.streams, { path: 'a.bz2', addArchives: false })).toEqual({
      'a.bz2': 'binary',
    });
  });

  it('is refused if it is damaged, cut off or too large', () => {
    const damaged = BZIP2.streams.slice();
    damaged[11] ^= 1;
    expect(errorOf(damaged).code).toBe('xylite:archive');
    for (let end = 10; end < BZIP2.blocks.length; end += 9) {
      expect(errorOf(BZIP2.blocks.subarray(0, end)).code).toBe('xylite:archive');
    }
    expect(errorOf(BZIP2.blocks, { limits: { unpackedSize: 1e5 } }).code).toBe('xylite:limit');
  });
});

it.each(['gnuTar', 'posixTar'])('keeps the hard links of a %s', (kind) => {
  const names = ['l'.repeat(110), 'm'.repeat(110), 'b', 'c'];
  expect(typesOf(BZIP2[kind], { path: 'a.tar.bz2' })).toEqual(
    Object.fromEntries(names.map((name) => [`a.tar.bz2/${name}.xml`, 'xml'])),
  );
  expect(warningsOf(BZIP2[kind])).toBe('s.xml was left out, as it is a symbolic link.');
});

describe('Names in a zip file', () => {
  /** With a character for each byte of the name. */
  function zipNamed(name: string, extra = {}): Uint8Array {
    const standIn = '@'.repeat(name.length);
    const zip = Buffer.from(zipSync({ [standIn]: [utf8('<a/>'), { extra }] }));
    for (const at of [zip.indexOf(standIn), zip.lastIndexOf(standIn)])
      zip.write(name, at, 'latin1');
    return zip;
  }
  const nameIn = (zip: Uint8Array, options = {}) => Object.keys(typesOf(zip, options))[0];

  it('are in code page 437 by default', () => {
    const zip = zipNamed('\x81\xa6\xa8\xab\xe1\xe6\xf8\xfd.xml');
    expect(nameIn(zip)).toBe('üª¿½ßµ°².xml');
    expect(warningsOf(zip)).toContain('nameEncoding');
  });

  it('follow the options, unless they are in UTF-8', () => {
    const japanese = zipNamed('\x83\x5c\x95\x5c.xml');
    expect(nameIn(japanese, { encoding: 'Shift_JIS' })).toBe('ソ表.xml');
    expect(nameIn(japanese, { encoding: 'utf-8', nameEncoding: 'Shift_JIS' })).toBe('ソ表.xml');
    expect(nameIn(zipNamed('\xc3\xa9.xml'), { encoding: 'windows-1252' })).toBe('é.xml');
  });

  it('come from the Unicode Path field, unless that is stale', () => {
    const field = Buffer.from('\x01crc.Łódź.xml');
    field.writeUInt32LE(crc32(rawBytes('L\xa2dz.xml')), 1);
    expect(nameIn(zipNamed('L\xa2dz.xml', { 0x7075: field }))).toBe('Łódź.xml');
    expect(nameIn(zipNamed('other.xml', { 0x7075: field }))).toBe('other.xml');
  });
});

describe('What is not parsed', () => {
  it('is named with a filter that parses it and all the rest', () => {
    const zip = zipOf({ '.rels': '<r/>', 'a.csv': 'a,b\n1,2', 'd/b.JSON': '{}', 'c.png': '\0' });
    const warning = warningsOf(zip, { path: '' });
    expect(warning).toContain('a.csv, d/b.JSON.');
    const [, createFilter] = /createFilter: '(.*)'/.exec(warning)!;
    expect(Object.values(typesOf(zip, { createFilter }))).toEqual(['xml', 'xml', 'xml', 'binary']);
    expect(warningsOf(zip, { createFilter: '*.rels' })).toBe('');
    expect(warningsOf(zipOf({ 'a.xml.gz': 'x' }))).toContain('Not unpacked');
  });

  it("does not include an EPUB's chapters", () => {
    const epub = zipOf({ mimetype: 'application/epub+zip', 'a.htm': '<html><title/></html>' });
    expect(typesOf(epub)).toEqual({ mimetype: 'binary', 'a.htm': 'xml' });
    expect(warningsOf(epub)).toBe('');
  });

  it('is explained for other packers and unknown text', () => {
    const xz = rawBytes('\xfd7zXZ\0\0\x04');
    expect(warningsOf(xz, { path: 'a.xml.xz' })).toContain('packed with xz');
    expect(errorOf(xz, { path: 'a.xml' }).message).toContain('packed with xz');
    expect(warningsOf(gzipSync(gzipSync(utf8('<a/>'))))).toContain('packed twice');
    expect(warningsOf('a: 1', { path: 'a.yaml' })).toContain('option format');
    expect(warningsOf(xz, { path: 'a.xz', format: 'binary' })).toBe('');
    expect(warningsOf(rawBytes('\x89PNG\r\n\x1a\n\0'), { path: 'a.png' })).toBe('');
  });
});
