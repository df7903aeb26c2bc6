import { describe } from 'vitest';
import { checkQueries } from '../../../support/check-queries.js';

describe('the update module', () => {
  checkQueries('<r><a>1</a><b/></r>', [
    {
      title: 'output shows nodes as they were, also inside maps and arrays',
      query: 'delete node //a, update:output((r, [//b], map { 1: //a }))',
      result: '<r><a>1</a><b/></r>\n[<b/>]\nmap{1:<a>1</a>}',
    },
    { query: 'db:output(1), update:output(update:cache())', result: '1\n1' },
    { query: 'update:output(1), update:output(update:cache(true()))', result: '1' },
    { query: 'update:output([true#0])', error: 'basex:cache' },
    { query: 'update:apply(update:output#1, [(1, 2)])', result: '1\n2' },
    { query: 'update:apply(update:output#1, [1, 2])', error: 'FOAP0001' },
    { query: 'update:for-each(1 to 2, function($n) { update:output($n) })', result: '1\n2' },
    { query: 'update:for-each(1 to 2, function($n) { $n })', error: 'XPTY0004' },
    {
      query: 'r update update:for-each(*, %updating function($n) { delete node $n })',
      result: '<r/>',
    },
    {
      query:
        'update:for-each-pair(1 to 2, 3 to 5, %updating function($a, $b) { update:output($a + $b) })',
      result: '4\n6',
    },
    {
      query:
        'update:map-for-each(map { 1: 2 }, %updating function($k, $v) { update:output($k - $v) })',
      result: '-1',
    },
  ]);
});
