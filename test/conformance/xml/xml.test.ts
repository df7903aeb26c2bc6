import { readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { XyliteError } from '../../../src/errors/xylite-error.js';
import { parseXmlDocument } from '../../../src/formats/xml/parse.js';
import { XmlParser } from '../../../src/formats/xml/xml-parser.js';
import { hasShared, sharedPath } from '../../support/shared.js';
import { canonicalXml } from './canonical.js';

interface XmlCase {
  name: string;
  file: string;
  wellFormed: boolean;
  canonical: string | null;
}

const KNOWN_FAILURES = new Map([
  [
    'rmt-e3e-13',
    'It refers to an undeclared entity, which XML lets a parser skip after a parameter entity. ' +
      'Xylite reports it, as skipping would lose text silently.',
  ],
  [
    'ibm-valid-P29-ibm29v01.xml',
    'It expects a processing instruction of the DTD, which is no part of the data model.',
  ],
]);

const read = (file: string) => readFileSync(sharedPath('suites/xml', file));

function cases(): XmlCase[] {
  const lines = read('cases.jsonl').toString().trim().split('\n');
  return lines.map((line) => JSON.parse(line) as XmlCase);
}

function outcomeOf(parse: () => string): string | XyliteError {
  try {
    return parse();
  } catch (error) {
    if (error instanceof XyliteError) return error;
    throw error;
  }
}

/** What is wrong, or `undefined` if the case passes. */
function faultOf({ file, wellFormed, canonical }: XmlCase): string | undefined {
  const outcome = outcomeOf(() => canonicalXml(parseXmlDocument(read(file), { strict: true })));
  if (outcome instanceof XyliteError) return wellFormed ? outcome.message : undefined;
  if (!wellFormed) return 'It loads.';
  // Notations are in some canonical files, and are no part of the data model.
  const expected =
    canonical &&
    read(canonical)
      .toString()
      .replace(/<!DOCTYPE.*?\]>\n/s, '');
  return expected === null || outcome === expected ? undefined : `It gives ${outcome}`;
}

describe.skipIf(!hasShared)('The W3C XML conformance suite', () => {
  it('fails only where a failure is listed', () => {
    const all = cases();
    const failures = all.map((each) => [each.name, faultOf(each)]).filter(([, fault]) => fault);
    console.log(`XML: ${all.length - failures.length} of ${all.length} cases pass.`);
    expect(failures.filter(([name]) => !KNOWN_FAILURES.has(name!))).toEqual([]);
    expect(new Set(failures.map(([name]) => name))).toEqual(new Set(KNOWN_FAILURES.keys()));
  });

  it('gives the same document or error when each case comes a character at a time', () => {
    const parseInPieces = (pieces: string[]) => {
      const outcome = outcomeOf(() => {
        const { input } = new XmlParser({ strict: true });
        for (const piece of pieces) input.write(piece);
        return canonicalXml({ table: input.end(), pre: 0 });
      });
      return String(outcome);
    };
    for (const { file } of cases()) {
      const text = read(file).toString();
      expect(parseInPieces(text.split('')), file).toBe(parseInPieces([text]));
    }
  });
});
