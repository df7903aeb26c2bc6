import { describe, expect, test } from 'vitest';
import { resolveCollation } from '../../../../src/xdm/atomic/collation.js';
import { checkQueries } from '../../../support/check-queries.js';

const STRENGTHS = ['primary', 'secondary', 'tertiary', 'identical'];
const SECONDARY = "declare default collation '?lang=de;strength=secondary';";

// Unless a comment says otherwise, the answers are those of BaseX 9.7.2 on Java 17.
describe("BaseX's collation", () => {
  test.each([
    ['lang=de', 'Straße', 'Strasse', 'secondary'],
    ['lang=de', 'Straße', 'STRASSE', 'secondary'],
    ['lang=en', 'Cæsar', 'Caesar', 'secondary'],
    ['lang=fi', 'Æon', 'aeon', 'secondary'],
    ['lang=fr', 'cœur', 'coeur', 'secondary'],
    ['lang=fr', 'Œuvre', 'OEUVRE', 'secondary'],
    ['lang=en', 'Þorn', 'thorn', 'secondary'],
    ['lang=sv', 'œ', 'oe', 'secondary'],
    ['lang=da', 'ß', 'ss', 'primary'],
    ['lang=da', 'æ', 'ae', undefined],
    ['lang=nb-NO', 'Æ', 'AE', undefined],
    ['lang=sv', 'æ', 'ae', undefined],
    ['lang=is', 'þ', 'th', undefined],
    ['lang=de;decomposition=standard', 'ǣ', 'ae', 'primary'],
    ['lang=de;decomposition=full', 'ß', 'ss', 'secondary'],
    ['lang=de;decomposition=full', 'ﬁ', 'fi', 'identical'],
    ['lang=de;decomposition=full', 'ĳ', 'ij', 'identical'],
    ['lang=de;decomposition=full', 'ſ²', 's2', 'identical'],
    // Java does not know the capital, and BaseX does not decompose unless it is told to.
    ['lang=de', 'STRAẞE', 'straße', 'secondary'],
    ['lang=de', 'ǣ', 'æ\u0304', 'identical'],
  ])('with %s, %s equals %s up to the strength %s', (parameters, left, right, strongest) => {
    const equalAt = STRENGTHS.filter(
      (strength) =>
        resolveCollation(`?${parameters};strength=${strength}`).compare(left, right) === 0,
    );
    expect(equalAt.at(-1)).toBe(strongest);
  });

  test('a ligature sorts right after its letters', () => {
    const sorted = 'ad ae AE æ Æ af oe OE œ Œ of sr ss sS Ss SS ß st th TH þ Þ ti z'.split(' ');
    expect([...sorted].reverse().sort(resolveCollation('?lang=de').compare)).toEqual(sorted);
  });

  checkQueries(
    undefined,
    [
      ["'Straße' = 'Strasse'", 'true'],
      ["('Maß', 'Mast')[. = 'mass']", 'Maß'],
      ["index-of(('Maß', 'Mast', 'Mass'), 'mass')", '1\n3'],
      ["distinct-values(('Straße', 'Strasse', 'STRASSE'))", 'Straße'],
      ["for $word in ('Maß', 'Mass') group by $key := $word return count($word)", '2'],
      ["for $word in ('Maß', 'Mass') stable order by $word return $word", 'Maß\nMass'],
      ["contains('Straße', 'ss'), contains('Strasse', 'ß')", 'true\ntrue'],
      ["contains('Maß', 's'), starts-with('Æon', 'a')", 'true\ntrue'],
      ["ends-with('Maß', 'ss')", 'true'],
      ["substring-before('Straße 1', 'ss'), substring-after('Straße 1', 'ss')", 'Stra\ne 1'],
      ["substring-before('Cæsar', 'es'), substring-after('Maße', 'as')", 'C\ne'],
      ["contains('Straße', 'ss', '?lang=de'), contains('Maß', 's', '?lang=de')", 'false\nfalse'],
      // These follow from the rest.
      ["collation-key('Straße') eq collation-key('Strasse')", 'true'],
      ["substring-after('Æ😀ßœ-x', 'oe'), substring-before('Æ😀ßœ-x', 'oe')", '-x\nÆ😀ß'],
      ["substring-after('ßa', ''), contains('', 'ß')", 'ßa\nfalse'],
    ].map(([query, result]) => ({ title: query, query: SECONDARY + query, result })),
  );

  test("the W3C's collation keeps Unicode's secondary difference", () => {
    const uca = resolveCollation('http://www.w3.org/2013/collation/UCA?lang=de;strength=secondary');
    expect(uca.compare('Straße', 'Strasse')).toBe(1);
  });
});
