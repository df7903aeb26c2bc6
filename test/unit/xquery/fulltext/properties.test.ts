import fc from 'fast-check';
import { expect, it } from 'vitest';
import { evaluate, parseXml } from '../../../../src/engine.js';
import { withoutIndexes } from '../../../../src/indexes/settings.js';
import {
  applyFilters,
  joinMatches,
  type Match,
} from '../../../../src/extensions/fulltext/query/matches.js';
import { ScannedText } from '../../../../src/extensions/fulltext/query/scanned-text.js';
import type { Filter } from '../../../../src/extensions/fulltext/query/selection.js';
import { Sweep } from '../../../../src/extensions/fulltext/query/sweep.js';

const word = fc.constantFrom(
  'red',
  'Red',
  'fox',
  'foxes',
  're',
  'd',
  'café',
  'cafe',
  '寿司',
  '東京',
);
const text = fc
  .array(fc.tuple(word, fc.constantFrom(' ', ' ', ' ', '', '. ')), { maxLength: 3 })
  .map((parts) => parts.flat().join(''));
const { element } = fc.letrec<{ element: string }>((tie) => ({
  element: fc
    .tuple(
      fc.constantFrom('p', 'b'),
      fc.array(fc.oneof({ maxDepth: 2 }, text, fc.constant('<!--fox-->'), tie('element')), {
        maxLength: 4,
      }),
    )
    .map(([name, content]) => `<${name}>${content.join('')}</${name}>`),
}));

const words = fc.oneof(
  word.map((each) => `"${each}"`),
  fc.tuple(word, word).map((pair) => `"${pair.join(' ')}"`),
  word.map((each) => `"${each}.*" using wildcards`),
  fc
    .tuple(word, fc.constantFrom('stemming', 'fuzzy', 'case sensitive', 'diacritics sensitive'))
    .map(([each, option]) => `"${each}" using ${option}`),
  word.map((each) => `"re ${each}" using stop words ("re")`),
);
const selection = fc.oneof(
  words,
  fc
    .tuple(
      words,
      fc.constantFrom('ftand', 'ftor', 'ftand ftnot', 'ftor ftnot', 'not in'),
      words,
      fc.constantFrom('', '', 'ordered', 'window 3 words', 'at start', 'at end', 'same sentence'),
    )
    .map((parts) => parts.join(' ')),
);
const search = fc
  .tuple(
    fc.constantFrom('//p[.', '//*[text()', '//text()[.', '/r/*[b', '//b[.//text()', '//node()[.'),
    selection,
  )
  .map(([start, wanted]) => `${start} contains text ${wanted}]`);

const update = fc.tuple(fc.nat(30), element, text, fc.nat(4)).map(([index, node, value, kind]) => {
  const change = [
    'delete node $n',
    `insert node ${node} before $n`,
    `replace node $n with "${value}"`,
    `replace value of node $n with "${value}"`,
    '$n/self::* ! (rename node . as "p")',
  ][kind];
  return `for $n in (/r//node())[${index}] return ${change}`;
});

it('finds and scores the same with and without the index, also after updates', () => {
  const step = fc.tuple(search, update);
  fc.assert(
    fc.property(
      fc.array(element, { minLength: 3 }),
      fc.array(step, { minLength: 3 }),
      (content, steps) => {
        const context = parseXml(`<r>${content.join('')}</r>`);
        for (const [query, change] of steps) {
          const scored = `for $n score $s in ${query} return (path($n), round($s, 9))`;
          for (const each of [`${query} ! path()`, scored]) {
            const scanned = withoutIndexes(() =>
              evaluate(each, { context, optimize: false }).toJS(),
            );
            expect(evaluate(each, { context }).toJS(), each).toEqual(scanned);
          }
          evaluate(change, { context });
        }
      },
    ),
    { seed: 6, numRuns: 40 },
  );
});

it('sweeps to the same matches as trying every combination', () => {
  const haystack = new ScannedText('a b. c d e. f. g h i j');
  const unit = fc.constantFrom('words' as const, 'sentences' as const);
  const bounds = fc.record({
    min: fc.constantFrom(-Infinity, 0, 1),
    max: fc.constantFrom(0, 2, Infinity),
  });
  const filter: fc.Arbitrary<Filter> = fc.oneof(
    fc.record({ kind: fc.constantFrom('ordered', 'at start', 'at end', 'entire content') }),
    fc.record({ kind: fc.constant('window'), size: fc.nat(6), unit }),
    fc.record({ kind: fc.constant('distance'), bounds, unit }),
    fc.record({ kind: fc.constantFrom('same', 'different'), unit: fc.constant('sentences') }),
  );
  const phrase = fc.tuple(fc.nat(1), fc.uniqueArray(fc.nat(8), { minLength: 1, maxLength: 4 }));
  const phrases = fc.array(phrase, { minLength: 1, maxLength: 4 });
  fc.assert(
    fc.property(phrases, fc.array(filter, { maxLength: 2 }), (each, filters) => {
      const slots = each.map(([extra, starts], order) => ({
        matches: starts.map((start) => ({
          includes: [{ start, end: start + extra, order }],
          exclusions: [],
        })),
      }));
      const product = slots.reduce<Match[]>(
        (partial, { matches }) =>
          partial.flatMap((left) => matches.map((right) => joinMatches([left, right]))),
        [joinMatches([])],
      );
      const expected = product.some((match) => applyFilters(match, filters, haystack));
      expect(new Sweep(slots, filters, haystack, 'any', () => 'stop').run()).toBe(expected);
    }),
    { seed: 6, numRuns: 4000 },
  );
});
