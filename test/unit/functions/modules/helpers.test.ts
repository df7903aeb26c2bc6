import { describe } from 'vitest';
import { checkQueries } from '../../../support/check-queries.js';

describe('hof', () => {
  checkQueries('<r/>', [
    { query: 'hof:scan-left(1 to 3, 0, function($a, $b) { $a + $b })', result: '0\n1\n3\n6' },
    { query: 'hof:sort-with((3, 1, 2), function($a, $b) { $a > $b })', result: '3\n2\n1' },
    { query: 'hof:fold-left1((), function($a, $b) { 1 })', error: 'XPTY0004' },
    {
      query:
        "hof:top-k-by(('a', 'bb', 'cc', 'd'), string-length#1, 3), hof:top-k-by(1, hof:id#1, 0)",
      result: 'cc\nbb\nd',
    },
    {
      query: 'hof:top-k-with(-5 to 5, function($a, $b) { abs($a) gt abs($b) }, 5)',
      result: '0\n1\n-1\n2\n-2',
    },
  ]);
});

describe('util', () => {
  checkQueries('<r/>', [
    { query: 'util:if(1, 2, error()), util:if((), error()), util:or(1, error())', result: '2\n1' },
    {
      query: 'count(util:replicate(<a/>, 2)/.), count(util:replicate(<a/>, 2, true())/.)',
      result: '1\n2',
    },
    { query: 'count(util:replicate(error(), 0)), count(util:replicate(1, -1))', result: '0\n0' },
    { query: 'util:item(1 to 3, 1.5), util:range(1 to 5, 1.2, 3.5)', result: '2\n3' },
    {
      query: 'util:count-within(1 to 3, 2), util:count-within(1 to 3, 1, 2)',
      result: 'true\nfalse',
    },
    { query: "util:duplicates((1, 2, 1, 1, 2.0, 'a', 'a'))", result: '1\n2\na' },
    { query: 'util:map-entries(map { 1: (2, 3) }) ! (?key, ?value)', result: '1\n2\n3' },
    { query: 'util:root(<a/>)', error: 'XPDY0050' },
    {
      query:
        "util:deep-equal(<a><!--x--></a>, <a/>, 'ALLNODES'), util:deep-equal(<a><!--x--></a>, <a/>)",
      result: 'false\ntrue',
    },
    {
      query: 'util:deep-equal(<p:a xmlns:p="u"/>, <a xmlns="u"/>, \'namespaces\')',
      result: 'false',
    },
    {
      query:
        'util:strip-namespaces(<a xmlns="d" xmlns:p="u" xml:lang="en"><p:b><c/></p:b></a>, \'p\')',
      result: '<a xmlns="d" xml:lang="en"><b xmlns=""><c xmlns="d"/></b></a>',
    },
    { query: 'util:strip-namespaces(<a xmlns:p="u" p:k="1" k="2"/>)', error: 'basex:strip' },
  ]);
});

describe('prof and lazy', () => {
  checkQueries('<r/>', [
    {
      query: '(9999, 10000, 5000000, 123456789012) ! prof:human(.)',
      result: '9999 b\n10 kB\n4883 kB\n115 GB',
    },
    {
      query: "prof:time(1 to 2, 'label'), prof:memory(3), prof:type(4), prof:dump(5)",
      result: '1\n2\n3\n4',
    },
    { query: "map:keys(prof:track(1, map { 'value': false() }))", result: 'time' },
    {
      query: 'let $start := prof:current-ms() return (prof:sleep(5), prof:current-ms() > $start)',
      result: 'true',
    },
    { query: "prof:runtime('x')", error: 'prof:option' },
    { query: 'stream:materialize(1), lazy:is-lazy(1)', result: '1\nfalse' },
  ]);
});

describe('inspect', () => {
  checkQueries('<r/>', [
    {
      query: 'inspect:type((1, 2.0)), inspect:type((1, 1e0)), inspect:type(<a/>), inspect:type(())',
      result: 'xs:decimal+\nxs:numeric+\nelement(a)\nempty-sequence()',
    },
    {
      query: "inspect:type(map { 1: [1, ()] }), inspect:type((1, 2), map { 'item': true() })",
      result: 'map(xs:integer, array(xs:integer?))\nxs:integer',
    },
    {
      query:
        '(:~ Doubles. :) declare function local:f($n as xs:int?) { 2 * $n }; inspect:function(local:f#1)/argument',
      result: '<argument name="n" type="xs:int" occurrence="?"/>',
    },
    {
      query:
        "declare %local:a(1, 'x') function local:f() { 1 }; inspect:function-annotations(local:f#0)(xs:QName('local:a'))",
      result: '1\nx',
    },
    {
      query:
        "declare boundary-space preserve; ('boundary-space', 'ordering') ! inspect:static-context((), .)",
      result: 'preserve\nordered',
    },
    { query: "inspect:static-context((), 'decimal-formats')('')?NaN", result: 'NaN' },
    { query: "inspect:static-context((), 'x')", error: 'inspect:unknown' },
    { query: "inspect:module('nowhere.xqm')", error: 'FODC0002' },
  ]);
});

describe('xquery', () => {
  checkQueries('<r><a/></r>', [
    { query: "xquery:eval('$n + count(//a)', map { '$n': 1, '': . })", result: '2' },
    {
      query:
        "xquery:eval('declare namespace p = \"u\"; declare variable $p:a external; $p:a', map { '{u}a': 1 })",
      result: '1',
    },
    {
      query: "xquery:eval('declare variable $a as xs:integer external; $a + 1', map { 'a': '1' })",
      result: '2',
    },
    { query: "xquery:eval('.')", error: 'XPDY0002' },
    { query: 'xquery:eval(1)', error: 'XPTY0004' },
    { query: 'xquery:eval(\'module namespace a = "a";\')', error: 'XPST0003' },
    {
      query: "xquery:eval('static-base-uri()', (), map { 'base-uri': 'http://a/b' })",
      result: 'http://a/b',
    },
    {
      query: "xquery:eval('try { prof:sleep(60000) } catch * { 1 }', (), map { 'timeout': 0.05 })",
      error: 'xquery:timeout',
    },
    { query: "try { xquery:eval('&#10;error()') } catch * { $err:line-number }", result: '1' },
    {
      query:
        "try { xquery:eval('&#10;error()', (), map { 'pass': true() }) } catch * { $err:line-number }",
      result: '2',
    },
    { query: 'xquery:fork-join((function() { 1 }, function() { 2 }))', result: '1\n2' },
    { query: 'xquery:fork-join(abs#1)', error: 'XPTY0004' },
    {
      query: "xquery:parse('1', map { 'plan': false() })",
      result: '<MainModule updating="false"/>',
    },
    {
      query:
        "copy $c := <a><b/></a> modify xquery:eval-update('delete node b', map { '': $c }) return $c",
      result: '<a/>',
    },
  ]);
});

describe('xquery:eval cannot gain permissions', () => {
  checkQueries('<r/>', [
    {
      query: "xquery:eval('doc-available(\"a\")', (), map { 'permission': 'none' })",
      error: 'xquery:permission',
    },
    {
      query:
        'xquery:eval(\'xquery:eval("doc-available(""a"")", (), map { "permission": "admin" })\', (), map { \'permission\': \'none\' })',
      error: 'xquery:permission',
    },
    {
      query:
        'xquery:eval(\'[function() { xquery:eval("doc-available(""a"")") }]\', (), map { \'permission\': \'none\' })(1)()',
      error: 'xquery:permission',
    },
    {
      query: "xquery:eval('1', (), map { 'permission': 'none' }), doc-available('a')",
      result: '1\nfalse',
    },
  ]);
});
