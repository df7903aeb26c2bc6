import { describe, expect, it } from 'vitest';
import { evaluate } from '../../../../src/engine.js';
import { checkQueries } from '../../../support/check-queries.js';

const holds = (query: string, result = true) => ({ query, result: String(result) });

describe('mixed content', () => {
  const xml = `<r>
    <p>red <b>fox</b></p>
    <p><b>W</b>ire<note>so called</note> frames</p>
    <p>😀 𝒜lpha 東京で寿司を食べた</p>
    <q xmlns="urn:x">a fox</q>
  </r>`;
  checkQueries(xml, [
    { query: '//p[. contains text "red fox"]', result: '<p>red <b>fox</b></p>' },
    {
      query: 'ft:mark(//p[. contains text "red fox"])',
      result: '<p><mark>red</mark> <b><mark>fox</mark></b></p>',
    },
    { query: 'count(//p[. contains text "wireso"])', result: '1' },
    {
      title: 'a search sees the changes made to a copy that it has searched before',
      query: `let $find := function($root) { $root//p[. contains text "fox" ftor "frames"] }
        return copy $copy := /r modify delete node $find($copy)[1] return $find($copy)/note`,
      result: '<note>so called</note>',
    },
    {
      query: 'ft:mark(//p[. contains text "wire frames" without content note], "m")',
      result: '<p><b><m>W</m></b><m>ire</m><note>so called</note> <m>frames</m></p>',
    },
    {
      query: 'ft:mark(//p[. contains text ".lpha" using wildcards ftand "寿司"])',
      result: '<p>😀 <mark>𝒜lpha</mark> 東京で<mark>寿司</mark>を食べた</p>',
    },
    {
      query: 'ft:mark(//*:q[. contains text "fox"])',
      result: '<q xmlns="urn:x">a <mark>fox</mark></q>',
    },
    { query: 'ft:count(/r[. contains text "fox" not in "red fox"])', result: '1' },
    { query: 'ft:mark(//p[1]/text()[. contains text "red"]) ! name()', result: 'mark\n' },
  ]);
});

describe('tokens and options', () => {
  checkQueries(undefined, [
    holds('"我们在北京大学学习" contains text "北京"'),
    holds('"ภาษาไทยง่าย" contains text "ไทย"'),
    holds('"がき" contains text "かき"', false),
    holds('"Straße" contains text "STRASSE"'),
    holds('"cafe&#x301;" contains text "café" using diacritics sensitive'),
    holds('"Häuser" contains text "haus" using stemming using language "German"'),
    holds('"mangée" contains text ("manger" ftand "mangee") using stemming using language "fr"'),
    holds('"connection" contains text "connected" using stemming'),
    holds('"𐐨𐐩𐐪𐐫" contains text "𐐨𐐩x𐐫" using fuzzy'),
    holds('"abdc" contains text "abcd" using fuzzy'),
    holds('"abc" contains text "abd" using fuzzy', false),
    holds('"axxdef" contains text "abcdef" using fuzzy 2 errors'),
    holds(`"${'a'.repeat(60)}" contains text "${'.*a'.repeat(30)}b.*" using wildcards`, false),
    { query: '"a" contains text "a\\" using wildcards', error: 'FTDY0020' },
    { query: '"a" contains text "a" using stemming using language "pl"', error: 'FTST0009' },
    { query: '"a" contains text "a" using thesaurus at "urn:none"', error: 'FTST0018' },
    { query: '"a" contains text "a" using stop words at "urn:none"', error: 'FTST0008' },
    {
      query: `ft:thesaurus(<thesaurus><entry><term>dog</term><synonym><term>pug</term>
        <relationship>NT</relationship></synonym></entry></thesaurus>, "pug", map { "relationship": "BT" })`,
      result: 'dog',
    },
    {
      query: `ft:extract(<a>one two three four five six seven eight nine ten</a>[. contains text "six"], "b", 16)`,
      result: '<a>... five <b>six</b> seven...</a>',
    },
  ]);
});

describe('scores', () => {
  checkQueries('<r><p>fox and other long words</p><p>fox fox</p><p>fox den</p><p>dog</p></r>', [
    {
      query:
        'for $p score $s in //p[. contains text "fox"] order by $s descending return string($p)',
      result: 'fox fox\nfox den\nfox and other long words',
    },
    {
      title: 'a rare word counts for more than a common one',
      query:
        '(for $p score $s in //p[. contains text "fox" ftor "dog"] order by $s return string($p))[last()]',
      result: 'dog',
    },
    {
      query: 'for $p in //p let score $s := $p contains text "dog" return ceiling($s)',
      result: '0\n0\n0\n1',
    },
    holds('ft:score("a" contains text "a" weight { 2 }) > ft:score("a" contains text "a")'),
    { query: 'for $p allowing empty score $s in () return $s', result: '0' },
  ]);
});

describe('many positional terms', () => {
  const words = Array.from({ length: 12 }, (_, index) => `w${index}`);
  // Each word occurs 40 times, so the matches have 40^12 combinations.
  const text = `${words.join(' x ')}. `.repeat(40);
  it.each([
    ['ordered', true],
    ['window 23 words', true],
    ['window 21 words', false],
    ['distance at most 0 words', false],
    ['ordered distance exactly 1 words at end', true],
    ['distance at least 100 words ordered', false],
    ['same sentence', true],
    ['different sentence', true],
    ['entire content', false],
  ])('%s', (filter, expected) => {
    const query = `ft:count(text { $text }[. contains text { $words } all ${filter}]) > 0`;
    expect(evaluate(query, { variables: { text, words }, timeout: 60_000 }).toJS()).toEqual([
      expected,
    ]);
  });
});
