import { describe } from 'vitest';
import { checkQueries } from '../../../support/check-queries.js';

describe("regular expressions are XPath's, not JavaScript's", () => {
  checkQueries('<r/>', [
    { query: "replace('banana', '[a-z-[aeiou]]', '_')", result: '_a_a_a' },
    { query: String.raw`tokenize('a1b-c', '[^a-z-[\d]]')`, result: 'a1b\nc' },
    {
      query: String.raw`matches('x-1', '^\i\c*$'), matches('1x', '^\i'), matches('1', '[\I]')`,
      result: 'true\nfalse\ntrue',
    },
    {
      query: String.raw`replace('aβc', '\p{IsGreek}', '_'), replace('aβc', '[\P{IsGreek}]', '_')`,
      result: 'a_c\n_β_',
    },
    {
      query: String.raw`matches('größe', '^\w+$'), matches('_', '\w'), matches('٣', '\d')`,
      result: 'true\nfalse\ntrue',
    },
    {
      query: String.raw`matches('&#xA0;', '\s'), matches('&#x2028;', '.'), matches('&#13;', '.')`,
      result: 'false\ntrue\nfalse',
    },
    {
      query:
        "matches('a&#10;b', 'a.b', 's'), matches('a&#10;b', '^b$', 'm'), matches('a&#10;', 'a$')",
      result: 'true\ntrue\nfalse',
    },
    {
      query: "matches('a&#13;b', '^b', 'm'), matches('a&#10;', '^$', 'm')",
      result: 'false\nfalse',
    },
    { query: "matches('ab', 'a b', 'x'), matches('a b', 'a[ ]b', 'x')", result: 'true\ntrue' },
    {
      query: String.raw`matches('A', 'a', 'i'), matches('a', '\p{Lu}', 'i'), matches('aB', 'A\p{Lu}', 'i')`,
      result: 'true\nfalse\ntrue',
    },
    {
      query: String.raw`replace('a.b', '.', '$1\', 'q'), tokenize('aXb', 'x', 'iq')`,
      result: 'a$1\\b\na\nb',
    },
    {
      query: String.raw`matches('abab0', '(ab)\10'), tokenize('a,b;c', '(,)|(;)')`,
      result: 'true\na\nb\nc',
    },
    { query: String.raw`matches('a b', '\bb', 'j')`, result: 'true' },
    { query: String.raw`matches('a', '\ba')`, error: 'FORX0002' },
    { query: "matches('a', 'a(?=b)')", error: 'FORX0002' },
    { query: String.raw`matches('a', '(a\1)')`, error: 'FORX0002' },
    { query: "matches('a', 'a{2,1}')", error: 'FORX0002' },
    { query: String.raw`matches('a', '\p{IsElvish}')`, error: 'FORX0002' },
    { query: "matches('a', 'a', 'g')", error: 'FORX0001' },
    { query: "tokenize('a', 'b*')", error: 'FORX0003' },
  ]);
});

describe("a replacement follows XQuery's rules", () => {
  checkQueries('<r/>', [
    { query: "replace('ab', '(a)', '[$0|$1|$2|$10]')", result: '[a|a||a0]b' },
    { query: String.raw`replace('a', 'a', '\$1\\')`, result: '$1\\' },
    { query: "replace('a', 'a', '$&amp;')", error: 'FORX0004' },
    { query: String.raw`replace('a', 'b', '\n')`, error: 'FORX0004' },
    { query: "replace('ab', string-join((1 to 100) ! '()') || '(a)', '$101$101')", result: 'aab' },
  ]);
});

describe('analyze-string', () => {
  checkQueries('<r/>', [
    {
      query: "analyze-string('xaby', '(a(b)(c)?)')//* ! (local-name() || @nr || '=' || .)",
      result: 'non-match=x\nmatch=ab\ngroup1=ab\ngroup2=b\nnon-match=y',
    },
    { query: "analyze-string('ba', '(?:(a)|(b))+') ! string()", result: 'ba' },
  ]);
});
