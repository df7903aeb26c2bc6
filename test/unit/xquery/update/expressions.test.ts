import { describe, expect, test } from 'vitest';
import { evaluate, parseXml } from '../../../../src/engine.js';
import { checkQueries } from '../../../support/check-queries.js';

describe('text', () => {
  checkQueries('<p>one <b>two</b> three <i>four</i> five</p>', [
    {
      title: 'nodes that become neighbours are merged',
      query: '(p update delete nodes *)/text()',
      result: 'one  three  five',
    },
    {
      title: 'inserted text joins the text around it',
      query: '(p update (for $e in * return replace node $e with $e/text()))/text()',
      result: 'one two three four five',
    },
    {
      title: 'a text node that becomes empty is gone',
      query: 'count((p update replace value of node text()[2] with "")/node())',
      result: '4',
    },
    { query: 'p/b update replace value of node . with ()', result: '<b/>' },
    { query: 'p/b update replace value of node . with (1, 2, <x>y</x>)', result: '<b>1 2 y</b>' },
    { query: 'text { "a" } update replace value of node . with "b"', result: 'b' },
    {
      query: '<a/> update insert nodes (1, [2, <b/>], 3, text { 4 }, 5) into .',
      result: '<a>1 2<b/>345</a>',
    },
    { query: '<a/> update insert node map {} into .', error: 'XQTY0105' },
  ]);
});

describe('namespaces', () => {
  checkQueries('<r xmlns:p="urn:p"><p:a/></r>', [
    {
      title: 'an inserted element keeps those that it inherited',
      query: 'let $a := r/* return <x xmlns:p="urn:other"/> update insert node $a into .',
      result: '<x xmlns:p="urn:other"><p:a xmlns:p="urn:p"/></x>',
    },
    {
      title: 'an element in no namespace stays there below a default namespace',
      query: '<a xmlns="urn:d"/> update insert node <b/> into .',
      result: '<a xmlns="urn:d"><b xmlns=""/></a>',
    },
    {
      title: 'a renamed element leaves its children in their namespace',
      query: '<a><b/></a> update rename node . as QName("urn:d", "a")',
      result: '<a xmlns="urn:d"><b xmlns=""/></a>',
    },
    {
      title: 'renaming every element declares the namespace once',
      query:
        '<a><b><c/></b></a> update (descendant-or-self::* ! (rename node . as QName("urn:d", name())))',
      result: '<a xmlns="urn:d"><b><c/></b></a>',
    },
    {
      title: 'an attribute renamed without a prefix gets one that is free',
      query: `(<a b="1" c="2"/> update { rename node @b as QName("urn:1", "b") }
        update { rename node @c as QName("urn:2", "c") })/@* ! namespace-uri()`,
      result: 'urn:1\nurn:2',
    },
    {
      title: 'attributes from several namespaces need no prefixes of their own',
      query: `(<a/> update insert nodes (attribute { QName("urn:1", "b") } {}, attribute { QName("urn:2", "b") } {})
        into .)/@* ! namespace-uri()`,
      result: 'urn:1\nurn:2',
    },
    { query: 'r update rename node . as QName("urn:other", "p:r")', error: 'XUDY0023' },
    { query: 'r update insert node namespace q { "urn:q" } into .', error: 'XUTY0004' },
  ]);
});

describe('the pending update list', () => {
  checkQueries('<r><a>1</a></r>', [
    {
      title: 'insertions at one place keep their order',
      query: `r update { insert node <x/> into ., insert node <y/> as last into .,
        insert node <z/> after a, insert node <w/> into . }`,
      result: '<r><a>1</a><z/><x/><w/><y/></r>',
    },
    {
      title: 'a conflict points at the second expression',
      query: 'rename node //a as "b",\n  rename node //a as "c"',
      error: 'XUDY0015',
      at: { line: 2, column: 3 },
    },
    {
      title: 'the updates of a failed try are dropped',
      query: 'r update { try { delete node a, error() } catch * { insert node <b/> into . } }',
      result: '<r><a>1</a><b/></r>',
    },
    {
      title: 'a conflict within a try can be caught',
      query:
        'r update { try { rename node a as "b", rename node a as "c" } catch err:XUDY0015 { delete node a } }',
      result: '<r/>',
    },
    {
      title: 'a copy is read anew after it has been modified',
      query: 'for $i in 1 to 2 return copy $c := r modify delete nodes $c//a return count($c//a)',
      result: '0\n0',
    },
    {
      title: 'each round of a loop makes its own copy',
      query: 'count((for $i in 1 to 2 return r update {})/.)',
      result: '2',
    },
    { query: '(<a/>, <b/>) update insert node position() into .', result: '<a>1</a>\n<b>2</b>' },
    { query: 'let $a := //a return <b/> update delete node $a', error: 'XUDY0014' },
    { query: 'r update update:output(1)', error: 'basex:update' },
    { query: 'r update put(., "shop/r.xml")', error: 'XUDY0037' },
  ]);

  test('a query that fails part-way changes nothing', () => {
    const xml = '<r k="1"><a>1</a></r>';
    const variables = { first: parseXml(xml), second: parseXml(xml) };
    const query = 'delete node $first//a, insert node attribute k { 2 } into $second/r';
    expect(() => evaluate(query, { variables })).toThrow(
      expect.objectContaining({ code: 'XUDY0021' }),
    );
    expect(evaluate('$first, $second', { variables }).serialize()).toBe(`${xml}\n${xml}`);
  });

  test('a copy keeps its base URI, and has no document URI', () => {
    const context = parseXml('<r xml:base="a/"><e xml:base="b/"/></r>', {
      uri: 'http://example.org/r.xml',
    });
    const query = '(., r, r/e) ! (. update {}) ! (base-uri(.), document-uri(.))';
    expect(evaluate(query, { context }).toJS()).toEqual(
      ['r.xml', 'a/', 'a/b/'].map((path) => `http://example.org/${path}`),
    );
  });

  test('every one of 100,000 nested elements can be changed at once', () => {
    const context = parseXml(`<a xmlns:p="urn:p">${'<a>'.repeat(99_999)}${'</a>'.repeat(100_000)}`);
    evaluate('//a ! (insert node <b/> into ., rename node . as QName("urn:d", "a"))', { context });
    expect(evaluate('count(//Q{urn:d}a/b)', { context }).toJS()).toEqual([100_000]);
  });
});
