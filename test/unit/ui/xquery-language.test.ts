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
  ['`a { 1 } b` || "c"', 'string', ['`a ', ' b`', '"c"']],
  ['``[a `{ 1 }` b]`` || #xml:id', 'string', ['``[a ', '` b]``', '#xml:id']],
  ['0xFF + 1_000 + 0b1', 'number', ['0xFF', '1_000', '0b1']],
  [
    'for member $m in [] while $m return $m otherwise fn { . }',
    'keyword',
    ['for', 'member', 'in', 'while', 'return', 'otherwise', 'fn'],
  ],
  ['for key $k value $v in {} return 1', 'keyword', ['for', 'key', 'value', 'in', 'return']],
  ["{ 'a': fn($x) { 1 } }", 'keyword', ['fn']],
  ['declare record point(x as enum("a")); 1', 'keyword', ['declare', 'record', 'as', 'enum']],
])('highlights %s', (query, style, expected) => {
  expect(tokens(query, style)).toEqual(expected);
});
