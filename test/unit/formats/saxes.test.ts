/** The tokenizer extends saxes's private state machine. These tests fail if that changes. */
import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { compileFunction } from 'node:vm';
import { SaxesParser } from 'saxes';
import { describe, expect, it, vi } from 'vitest';
import { withoutUnusedParts } from '../../../scripts/lib/saxes-plugin.js';
import { END_OF_CHUNK, State } from '../../../src/formats/xml/tokenizer.js';

const require = createRequire(import.meta.url);
const SOURCE = readFileSync(require.resolve('saxes'), 'utf8');
const TOKENIZER = new URL('../../../src/formats/xml/tokenizer.ts', import.meta.url);
const DECLARED = /declare class Machine \{[^]*?\n\}/.exec(readFileSync(TOKENIZER, 'utf8'))![0];

const newMachine = (): any => new SaxesParser({ forceXMLVersion: true, defaultXMLVersion: '1.0' });

describe("saxes's private state", () => {
  it('has every member that the tokenizer declares', () => {
    const machine = newMachine();
    for (const event of ['xmldecl', 'doctype', 'comment', 'cdata', 'processinginstruction']) {
      machine.on(event, () => {});
    }
    const members = [...DECLARED.matchAll(/protected (?:readonly )?(\w+)(?:\((.*)\):)?/g)];
    expect(members).toHaveLength(34);
    for (const [, name, parameters] of members) {
      if (parameters === undefined) expect(Object.keys(machine)).toContain(name);
      else expect(machine[name], name).toHaveLength(parameters === '' ? 0 : 1);
    }
  });

  it('numbers its states as the tokenizer does', () => {
    const { stateTable } = newMachine();
    const methods = Object.entries(State).map(([name, state]) => [name, stateTable[state].name]);
    expect(Object.fromEntries(methods)).toEqual({
      doctype: 'sDoctype',
      dtd: 'sDTD',
      dtdInstruction: 'sDTDPI',
      text: 'sText',
      reference: 'sEntity',
      markup: 'sOpenWaka',
      comment: 'sComment',
      commentEnding: 'sCommentEnding',
      cdata: 'sCData',
      cdataEnding: 'sCDataEnding',
      cdataEnding2: 'sCDataEnding2',
      instruction: 'sPIFirstChar',
      instructionBody: 'sPIBody',
      instructionEnding: 'sPIEnding',
      startTag: 'sOpenTag',
      startTagSlash: 'sOpenTagSlash',
      attributes: 'sAttrib',
      attributeValue: 'sAttribValueQuoted',
      afterAttributeValue: 'sAttribValueClosed',
      endTag: 'sCloseTag',
    });
    expect(stateTable).toHaveLength(45);
  });

  it('means by its fields what the tokenizer takes them to', () => {
    const machine = newMachine();
    expect(machine).toMatchObject({ sawRoot: false, closedRoot: false, xmlDeclPossible: true });
    machine.write('<a b="c');
    expect(machine).toMatchObject({
      state: State.attributeValue,
      name: 'b',
      text: 'c',
      q: 0x22,
      sawRoot: true,
      closedRoot: false,
      xmlDeclPossible: false,
    });
    expect(machine.write('"/>').closedRoot).toBe(true);
    Object.assign(machine, { chunk: ' ab=', i: 0 });
    expect([machine.skipSpaces(), machine.prevI, machine.i]).toEqual([0x61, 1, 2]);
    expect([machine.captureNameChars(), machine.name]).toEqual([0x3d, 'b']);
    expect(machine.getCode()).toBe(END_OF_CHUNK);
    expect(machine.getCode).toBe(machine.getCode10);
  });
});

const EVERY_CONSTRUCT =
  `<?xml version="1.1" encoding='UTF-8' standalone="no" ?> <!DOCTYPE a PUBLIC "p" 's' [<!--c-->` +
  `<?p q?><!ENTITY e "<i/>">]><a xmlns:n="u" n:b = 'c&amp;' é="">t&e;&#65;<![CDATA[]x]]>` +
  `<!--c-c--><?p q?r?><b/></a > `;

/** The document with each character in turn left out or replaced, and cut off there. */
const DAMAGED = [...EVERY_CONSTRUCT].flatMap((_, index) => {
  const [before, after] = [EVERY_CONSTRUCT.slice(0, index), EVERY_CONSTRUCT.slice(index + 1)];
  return [before, ...['', ...` <>&"=/?x`].map((character) => before + character + after)];
});

async function outcomes(): Promise<string[]> {
  vi.resetModules();
  const { parseXmlDocument } = await import('../../../src/formats/xml/parse.js');
  const { serializeNode } = await import('../../../src/formats/serialize/serialize.js');
  return [EVERY_CONSTRUCT, ...DAMAGED].map((text) => {
    try {
      return serializeNode(parseXmlDocument(text));
    } catch (error: any) {
      return `${error.code} ${error.line}:${error.column} ${error.message}`;
    }
  });
}

it("answers alike with the worker's slimmed saxes", async () => {
  const expected = await outcomes();
  expect(expected[0]).toContain('t<i/>A]x');
  const slimmed: any = {};
  compileFunction(withoutUnusedParts(SOURCE), ['exports', 'require'])(slimmed, require);
  expect(slimmed.SaxesParser.prototype.write).toBeUndefined();
  vi.doMock('saxes', () => slimmed);
  expect(await outcomes()).toEqual(expected);
});
