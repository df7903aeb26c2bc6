import { describe } from 'vitest';
import { checkQueries } from '../../../support/check-queries.js';

describe('no function splits a character', () => {
  checkQueries('<r/>', [
    { query: "string-length('😀'), string-length('a😀b😀')", result: '1\n4' },
    { query: "substring('a😀b😀c', 2, 3), substring('😀😀', 2)", result: '😀b😀\n😀' },
    {
      query:
        "let $text := string-join((1 to 300) ! 'a😀') return (substring($text, 600), substring($text, 599, 1))",
      result: '😀\na',
    },
    { query: "translate('a😀b😁', '😀b', '🐝'), translate('aa', 'aa', 'xy')", result: 'a🐝😁\nxx' },
    {
      query: "replace('😀', '.', 'x'), matches('😀', '^[^a]$'), string-to-codepoints('😀')",
      result: 'x\ntrue\n128512',
    },
    { query: "sort(('&#x10000;', '&#xFFFD;')) ! string-to-codepoints(.)", result: '65533\n65536' },
  ]);
});

describe('strings', () => {
  checkQueries('<r/>', [
    {
      query:
        "substring('12345', 1.5, 2.6), substring('12345', 0, 3), substring('12345', -1e0 div 0, 1e0 div 0)",
      result: '234\n12\n',
    },
    { query: "normalize-space(' a &#xA0;&#9;b ') eq 'a &#xA0; b'", result: 'true' },
    { query: 'codepoints-to-string(0)', error: 'FOCH0001' },
    {
      query: "encode-for-uri('a b/ü!'), iri-to-uri('a b/ü!%'), escape-html-uri('a b/ü')",
      result: 'a%20b%2F%C3%BC%21\na%20b/%C3%BC!%\na b/%C3%BC',
    },
    { query: "resolve-uri('b.xml', '/shop/a.xml')", result: '/shop/b.xml' },
  ]);
});
