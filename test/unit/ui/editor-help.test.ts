import { CompletionContext } from '@codemirror/autocomplete';
import { EditorState } from '@codemirror/state';
import { describe, expect, it } from 'vitest';
import { completeXQuery } from '../../../src/ui/editor/completion.js';
import { selectionAsQuery } from '../../../src/ui/editor/syntax/prolog.js';
import { callAt } from '../../../src/ui/editor/syntax/surroundings.js';
import { startTagAt } from '../../../src/ui/editor/syntax/xml-tree.js';
import { runOf } from '../../../src/ui/state/project.js';
import { closeStoresAfterEach, explore } from '../database/views/fixture.js';

closeStoresAfterEach();

const WORLD = `<world><country code="a"><name/><city size="1"><name/><river/></city></country>
  <sea depth="2"><island/></sea></world>`;
const TEI = `<TEI xmlns="http://www.tei-c.org/ns/1.0" xmlns:dc="urn:dc">
  <text xml:lang="en"><div/></text><dc:date/></TEI>`;

/** The cursor is at `|`, or at the end. */
async function optionsAt(query: string, document: string) {
  const { ask } = await explore(document);
  const doc = query.replace('|', '');
  const position = query.includes('|') ? query.indexOf('|') : doc.length;
  const context = new CompletionContext(EditorState.create({ doc }), position, true);
  const around = { known: () => ask('completions', {}), variables: [], files: [] };
  return (await completeXQuery(context, around))?.options ?? [];
}

describe('completion', () => {
  it.each([
    ['/', 'world', WORLD],
    ['//country/', 'name city', WORLD],
    ['//country[@code = "a/"]//', 'name city river', WORLD],
    ['//country/@', '@code', WORLD],
    ['//country/city/attribute::', 'size', WORLD],
    ['//city[|]', 'name river', WORLD],
    ['//country[not(city/|)]', 'name river', WORLD],
    ['//river/../../', 'name city', WORLD],
    ['//river/ancestor::', 'city country world', WORLD],
    ['//country/following-sibling::', 'country sea', WORLD],
    ['/*/*/', 'name city island', WORLD],
    ['(//city union //sea)[1]/', 'name river island', WORLD],
    [
      'for $c in //country let $t := $c/city[1] where $t/name return <a b="{ $t/',
      'name river',
      WORLD,
    ],
    ['doc("data/0.xml")/world/sea ! ', 'island', WORLD],
    ['local:anything()/sea/', 'island', WORLD],
    ['<a>//country/', '', WORLD],
    ['//tei:', 'tei:TEI tei:text tei:div', TEI],
    ['//dc:', 'dc:date', TEI],
    ['/*/', '*:text dc:date', TEI],
    ['declare namespace t = "http://www.tei-c.org/ns/1.0"; //t:text/', 't:div', TEI],
    ['declare default element namespace "http://www.tei-c.org/ns/1.0"; /TEI/', 'text dc:date', TEI],
    ['//*:text/@', '@xml:lang', TEI],
  ])('after %s offers the names %s', async (query, names, document) => {
    const options = await optionsAt(query, document);
    const labels = options.flatMap(({ label, type }) => (type ? [] : label));
    expect(labels.join(' ')).toBe(names);
  });

  it('describes built-ins under each of their names, and functions by their comments', async () => {
    const options = await optionsAt(
      '(:~ Doubles.\n : @param $a it :) declare function local:f($a) { 2 * $a }; x',
      WORLD,
    );
    const infoOf = (name: string) => options.find(({ label }) => label === name)?.info;
    expect(infoOf('local:f')).toBe('Doubles.');
    expect(infoOf('head')).toBe('Gives the first item.');
    expect(infoOf('db:get')).toMatch(/^Gives a database's documents/);
  });
});

it.each([
  ['substring("a,b", (1, 2), ', 'substring', 2],
  ['concat(upper-case(', 'upper-case', 0],
  ['"a" => replace(', 'replace', 1],
  ['<a>{ sum(//b[', 'sum', 0],
  ['for-each(1, function($a) { ', undefined, undefined],
])('finds the call at the end of %s', (text, name, argument) => {
  const call = callAt(text, text.length);
  expect([call?.name, call?.argument]).toEqual([name, argument]);
});

it('runs a selection under the prolog, at its own line and column', () => {
  const query = 'declare variable $a := ";";\n1,\n "😀", $a, 3';
  const from = query.lastIndexOf('$a');
  const selected = selectionAsQuery(query, { from, to: from + 2 });
  expect(selected).toBe('declare variable $a := ";";\n  \n      $a');
});

it("counts a selection's offsets as the editor does in a file from Windows", () => {
  const tab = { id: '', opened: 0, name: 'a.sql', text: 'a;\r\nb;\r\nc;' };
  const run = runOf({ ...tab, language: 'sql' }, { from: 6, to: 8 });
  expect(run?.variables?.statements).toBe('c;');
});

it("finds the start tag that a problem's path leads to", () => {
  const text = '<r xmlns:x="urn:a/b"><!-- <x:i/> --><x:i/><j/><x:i id="2">a</x:i></r>';
  const { from, to } = startTagAt(text, '/r[1]/Q{urn:a/b}i[2]/@id')!;
  expect(text.slice(from, to)).toBe('<x:i id="2">');
});
