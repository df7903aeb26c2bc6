/** The answers and codes are BaseX 9.7.2's. */
import { expect, it } from 'vitest';
import { evaluate } from '../../../src/engine.js';
import { outcomeOf, useStores } from '../database/stores.js';

const openStore = useStores();

const csv = (fields: string, options: string) =>
  `csv:serialize(<csv><r>${fields}</r></csv>, map { ${options} })`;

it.each([
  ['1 promote to xs:double instance of xs:double', 'true'],
  ['sum((<a>1</a>, <a>2</a>) promote to xs:integer+) instance of xs:integer', 'true'],
  ['"1" cast as xs:integer promote to xs:double treat as xs:double', '1'],
  ['"7" promote to xs:integer', 'XPTY0004'],
  ['() promote to xs:string', 'XPTY0004'],
  ['1 treat as xs:integer promote to xs:double', 'XPST0003'],
  ['count(<r><promote/></r>/promote)', '1'],
  ['matches("A", "a", "i;j"), matches("A", "a", ";i")', 'true\ntrue'],
  ['matches("a.b", "(?<=a)\\.", ";")', 'FORX0002'],
  ['matches("A", "a", ";k")', 'FORX0001'],
  ['copy $c := <a/> modify () return (1, update:output(2))', 'XUST0001'],
  ['count(copy $c := <a/> modify () return update:output(2))', 'XUST0001'],
  ['declare function local:f() { true#0 }; non-deterministic local:f()()', 'true'],
  ['updating head(update:output#1)(3)', '3'],
  ['<r><updating>4</updating></r>/(for $u in updating return ($u + (updating div (2))))', '6'],
  [csv('<a>12</a><b>x1</b>', '"allow": "\\d+"'), 'csv:serialize'],
  [csv('<a>12</a>', '"allow": "\\d+", "header": true()'), 'csv:serialize'],
  [csv('<a>12</a>', '"allow": "1)|(2"'), 'csv:serialize'],
  [csv('<a>12</a><b>x</b>', '"allow": "1|12|x"'), '12,x\n'],
])('%s', async (query, expected) => {
  expect(await outcomeOf((await openStore()).serialize(query))).toBe(expected);
});

it.each([
  ['1 promote to xs:double', 'XPST0003'],
  ['copy $c := <a/> modify () return delete node $c/b', 'XUST0001'],
])('strict mode refuses %s', (query, code) => {
  expect(() => evaluate(query, { strict: true })).toThrow(expect.objectContaining({ code }));
});
