import { describe, expect, it } from 'vitest';
import { evaluate } from '../../../src/engine.js';
import { checkQueries } from '../../support/check-queries.js';

const DOUBLES = ['0e0', '-0e0', '2.5e0', '-7e0', `xs:double('NaN')`, `xs:double('INF')`];
const OTHERS = ['0', '3', '0.1', 'xs:float(0.1)', 'xs:byte(-2)', '123456789012345678901234567890'];

describe('arithmetic on known doubles gives what it gives on any values', () => {
  const numbers = `(${[...DOUBLES, ...OTHERS]})`;
  // Through an array, nothing is known of an operand's type.
  const loops = (known: boolean) =>
    known
      ? `for $a as xs:double in (${DOUBLES}), $b as xs:numeric in ${numbers}`
      : `for $a in [${DOUBLES}]?*, $b in array { ${numbers} }?*`;

  it.each([
    '$a + $b',
    '$b - $a',
    '$a * $b - ($b + $a) * ($a - 0.5)',
    '$b div $a',
    '$a mod $b',
    '$b div 3 * $a + 1',
    '$b * $b + 1e0 - abs($a)',
  ])('%s', (formula) => {
    const [known, unknown] = [true, false].map((each) =>
      evaluate(`${loops(each)} return ${formula}`).serialize(),
    );
    expect(known).toBe(unknown);
  });
});

checkQueries(undefined, [
  {
    title: 'a recursive call does not disturb the operand before it',
    query: `declare function local:f($x as xs:double) as xs:double {
      if ($x le 0e0) then 0e0 else ($x * 2e0) + (local:f($x - 1e0) + 0e0)
    }; local:f(1000)`,
    result: '1.001E6',
  },
  { query: 'for $n in 1 to 2 return ($n div 0) + 1e0', error: 'FOAR0001' },
  { query: 'for $n in 1 to 2 return count(1e0 + $n[. = 2])', result: '0\n1' },
  { query: 'for $n in 7 to 7 return ($n * 1e0 idiv 2) instance of xs:integer', result: 'true' },
  { query: 'for $n in 1 to 2 return ($n div 2 * 0.5) treat as xs:decimal', result: '0.25\n0.5' },
]);
