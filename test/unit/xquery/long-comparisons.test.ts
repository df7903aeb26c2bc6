import fc from 'fast-check';
import { expect, it } from 'vitest';
import { evaluate } from '../../../src/engine.js';

/** Each makes a value from the integer `.`. */
const KINDS = [
  '.',
  '. * 0.5',
  '. * 1e0',
  'if (. mod 5 = 0) then xs:double("NaN") else . * 1e0',
  'if (. mod 2 = 0) then . * 0.5 else . * 0.5e0',
  '9007199254740992 + .',
  'string()',
  '<a>{ . }</a>',
  'xs:date("2000-01-01") + xs:dayTimeDuration("P1D") * .',
];

const EDITS = [
  '($x, $s)',
  '($s, $x)',
  '(tail($s), $x)',
  'insert-before($s, count($s) idiv 2, $x)',
  'reverse(($x, $s))',
  '$s',
];

it('compares with a long, changing sequence as with each of its items', () => {
  const property = fc.property(
    fc.constantFrom(...KINDS),
    fc.constantFrom(...EDITS),
    fc.constantFrom('=', '!=', '<', '<=', '>', '>='),
    fc.array(fc.integer({ min: 1, max: 60 }), { minLength: 150, maxLength: 150 }),
    fc.integer({ min: 1, max: 60 }),
    (kind, edit, operator, numbers, spread) => {
      const query = `
        declare function local:value($n) { $n ! (${kind}) };
        declare function local:run($s, $numbers) {
          if (empty($numbers)) then () else
          let $x := local:value(head($numbers) mod $spread + 20)
          let $probe := local:value(head($numbers))
          return (
            ($probe ${operator} $s) = exists($s ! (if ($probe ${operator} .) then 1 else ())),
            ($s ${operator} $probe) = exists($s ! (if (. ${operator} $probe) then 1 else ())),
            local:run(${edit}, tail($numbers)))
        };
        distinct-values(local:run((1 to 40) ! local:value(. mod $spread + 20), $numbers))`;
      expect(evaluate(query, { variables: { numbers, spread } }).toJS()).toEqual([true]);
    },
  );
  fc.assert(property, { seed: 1, numRuns: 100 });
});
