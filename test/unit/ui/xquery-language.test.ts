import { classHighlighter, highlightTree } from '@lezer/highlight';
import { expect, it } from 'vitest';
import { xquery } from '../../../src/ui/editor/xquery-language.js';

function tokens(query: string, style: string) {
  const found: string[] = [];
  highlightTree(xquery.parser.parse(query), classHighlighter, (from, to, classes) => {
    if (classes === `tok-${style}`) found.push(query.slice(from, to));
  });
  return found;
}

it.each([
  ['for $a in /for/return return $a', 'keyword', ['for', 'in', 'return']],
  ['/div div 2', 'keyword', ['div']],
  ['$a <b and $c', 'keyword', ['and']],
  ["<p>it's { if (1) then 2 else 3 }</p> is .", 'keyword', ['if', 'then', 'else', 'is']],
  [
    'for $a in 1 order by $a descending return 1',
    'keyword',
    ['for', 'in', 'order', 'by', 'descending', 'return'],
  ],
  ['. contains text "a" using stemming', 'keyword', ['contains', 'text', 'using', 'stemming']],
  ['(: a (: b :) c :) 1', 'comment', ['(: a (: b :) c :)']],
  ['"a""b", <a b="c{ 1 }"/>', 'string', ['"a""b"', '"c', '"']],
])('highlights %s', (query, style, expected) => {
  expect(tokens(query, style)).toEqual(expected);
});
