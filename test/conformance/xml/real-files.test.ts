import { execFileSync, spawnSync } from 'node:child_process';
import { existsSync, lstatSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { testProgram } from '../../../scripts/lib/test-programs.js';
import { ATTRIBUTE, ELEMENT } from '../../../src/table/kinds.js';
import { serialize } from '../../../src/formats/serialize/serialize.js';
import { errorOf, loadDocument } from '../../unit/formats/loading.js';
import { engineExtensions } from '../../../src/engine-extensions.js';

const MIME_DATABASE = '/usr/share/mime/packages/freedesktop.org.xml';
const ISO_XML = '/usr/share/xml/iso-codes';
const ISO_JSON = '/usr/share/iso-codes/json';

function filesIn(folder: string): string[] {
  const files = existsSync(folder) ? readdirSync(folder).map((name) => join(folder, name)) : [];
  return files.filter((file) => lstatSync(file).isFile());
}

function xmllint(file: string, expression: string): string {
  const options = ['--nonet', '--noent', '--dtdattr', '--xpath', expression, file];
  return execFileSync('xmllint', options, { maxBuffer: 2 ** 28, encoding: 'utf8' }).slice(0, -1);
}

const xmlFiles = [MIME_DATABASE, ...filesIn(ISO_XML)].filter(existsSync);
const jsonFiles = filesIn(ISO_JSON);

describe.skipIf(!testProgram('xmllint') || xmlFiles.length === 0)("Debian's XML files", () => {
  it.each(xmlFiles)('agrees with xmllint on %s', (file) => {
    const bytes = readFileSync(file);
    const check = spawnSync('xmllint', ['--nonet', '--noout', file], { encoding: 'utf8' });
    if (check.status !== 0) {
      expect(check.stderr).toContain(`${file}:${errorOf(bytes).line}: parser error`);
      return;
    }
    const document = loadDocument(bytes);
    const kinds = document.table.kind.subarray(0, document.table.length);
    const count = (kind: number) => String(kinds.filter((each) => each === kind).length);
    expect(count(ELEMENT)).toBe(xmllint(file, 'count(//*)'));
    expect(count(ATTRIBUTE)).toBe(xmllint(file, 'count(//@*)'));
    expect(document.stringValue() === xmllint(file, 'string(/)')).toBe(true);
  });
});

describe.skipIf(jsonFiles.length === 0)("Debian's JSON files", () => {
  it.each(jsonFiles)('gives %s back as the same data', (file) => {
    const bytes = readFileSync(file);
    const document = loadDocument(bytes, { path: file });
    const json = engineExtensions.run(() => serialize(document, new Map([['method', 'json']])));
    expect(JSON.parse(json)).toEqual(JSON.parse(bytes.toString()));
  });
});
