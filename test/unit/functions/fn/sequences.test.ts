import { describe } from 'vitest';
import { checkQueries } from '../../../support/check-queries.js';

describe('length alone never overflows the stack', () => {
  checkQueries('<r/>', [
    {
      query: 'fold-left(1 to 1000000, 0, function($sum, $n) { $sum + $n })',
      result: '500000500000',
    },
    { query: 'count(array:flatten(array { 1 to 1000000 }))', result: '1000000' },
    { query: "string-length(string-join((1 to 1000000) ! 'a'))", result: '1000000' },
    { query: 'string-length(codepoints-to-string((1 to 1000000) ! 128512))', result: '1000000' },
  ]);
});

describe('depth alone never overflows the stack', () => {
  checkQueries('<r/>', [
    {
      query:
        "let $nest := function() { fold-left(1 to 50000, 1, function($inner, $n) { [map { 'k': $inner }] }) } return (deep-equal($nest(), $nest()), array:size(map:find($nest(), 'k')))",
      result: 'true\n50000',
    },
    {
      query: 'array:flatten(fold-left(1 to 100000, 1, function($inner, $n) { [$inner] }))',
      result: '1',
    },
    {
      query:
        "let $xml := string-join(((1 to 100000) ! '<a>', (1 to 100000) ! '</a>')) return deep-equal(parse-xml($xml), parse-xml($xml))",
      result: 'true',
    },
  ]);
});

describe('growing a value in a fold is not quadratic, so these end', () => {
  checkQueries('<r/>', [
    {
      query:
        'map:size(fold-left(1 to 200000, map {}, function($map, $n) { map:put($map, $n mod 150000, $n) }))',
      result: '150000',
    },
    {
      query:
        'map:size(fold-left(1 to 100000, map {}, function($map, $n) { map:merge((map { $n: 1 }, $map)) }))',
      result: '100000',
    },
    {
      query:
        'array:size(fold-left(1 to 200000, [], function($array, $n) { array:join(($array, [$n])) }))',
      result: '200000',
    },
    {
      query:
        'fold-left(1 to 200000, array { 1 to 200000 }, function($array, $n) { array:put($array, $n, -$n) })(7)',
      result: '-7',
    },
    { query: 'count(distinct-values((1 to 200000) ! string(. mod 150000)))', result: '150000' },
  ]);
});

describe('a range takes no memory', () => {
  checkQueries('<r/>', [
    {
      query: 'head(reverse(1 to 10000000000)), count(tail(subsequence(1 to 10000000000, 5)))',
      result: '10000000000\n9999999995',
    },
  ]);
});

describe('sorting', () => {
  checkQueries('<r/>', [
    { query: "sort((3, 1e0, 2.5, xs:double('NaN')))", result: 'NaN\n1\n2.5\n3' },
    { query: "sort(('bb', 'a', 'aa', 'c'), (), string-length#1)", result: 'a\nc\nbb\naa' },
    { query: 'array:sort([(1, 2), (), 1])?*', result: '1\n1\n2' },
    { query: "sort((1, 'a'))", error: 'XPTY0004' },
    {
      query:
        'let $numbers := (1 to 999) ! (. * 37 mod 101) return deep-equal(sort($numbers), for $n in $numbers order by $n return $n)',
      result: 'true',
    },
  ]);
});

describe('map keys', () => {
  checkQueries('<r/>', [
    {
      query:
        "map:size(map:merge((1, 1.0, 1e0, xs:byte(1), '1', xs:anyURI('1'), true()) ! map { .: 0 }))",
      result: '3',
    },
    {
      query: 'map:contains(map { 0.1: 0 }, 0.1e0), map:contains(map { 0.5: 0 }, 0.5e0)',
      result: 'false\ntrue',
    },
    { query: "map { xs:double('NaN'): 1 }(xs:float('NaN'))", result: '1' },
    {
      query:
        "map { xs:time('13:00:00+01:00'): 1 } ! (.(xs:time('12:00:00Z')), .(xs:time('12:00:00')))",
      result: '1',
    },
    {
      query:
        "map:merge((map { 1: 'a' }, map:merge((1 to 99) ! map { .: 'b' }), map { 1: 'c' }), map { 'duplicates': 'combine' })(1)",
      result: 'a\nb\nc',
    },
    { query: "map:new((map { 1: 'a' }, map { 1: 'b' }))(1)", result: 'b' },
  ]);
});

describe('nodes', () => {
  checkQueries('<r xml:lang="de-AT"><a id="x"/><a xml:id="y" idref="x y"><!--c-->t</a></r>', [
    { query: "id('y x nope') ! path()", result: '/Q{}r[1]/Q{}a[1]\n/Q{}r[1]/Q{}a[2]' },
    {
      query: "idref('y') ! name(), //a[1]/lang('DE'), //a[1]/lang('d')",
      result: 'idref\ntrue\nfalse',
    },
    { query: "copy $c := . modify delete node id('x', $c) return count(id('x', $c))", result: '0' },
    {
      title: 'id and idref answer alike from the index of a large document',
      query: `parse-xml('<r>' || string-join((1 to 3000) ! ('<a id="a' || . || '" idref="x a' || . + 1 || '"/>')) || '</r>')
        ! (id('a7 x')/@id, idref('a7')/../@id) ! string()`,
      result: 'a7\na6',
    },
    { query: 'innermost(//*) ! name(), outermost(//*) ! name()', result: 'a\na\nr' },
    { query: 'deep-equal(<a x="1" y="2">t<!--c--></a>, <a y="2" x="1">t</a>)', result: 'true' },
    { query: 'deep-equal(<a><b/><c/></a>, <a><b><c/></b></a>)', result: 'false' },
  ]);
});
