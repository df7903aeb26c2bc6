/** Damages the suite's queries at random, to find input that makes the engine itself fail. */
import { evaluate, XyliteError } from '../../../src/engine.js';
import { qt3TestSets } from './catalog.js';
import { setUp } from './environment.js';

const TOKEN = /"[^"]*"|'[^']*'|[\w$][\w:.-]*|\s+|[^]/g;
const VALUE = /^["'$\d]/;
const FUNCTION_NAME = /^[a-z][\w:-]+$/;
const LONGEST_QUERY = 1500;
/** An error with this code is a JavaScript exception that was caught at the last moment. */
const INTERNAL_ERROR = 'xylite:internal';

const AWKWARD_VALUES = [
  ...['()', '(1, 2)', '0', '-1', '1.5', '1e308', '99999999999999999999', '2147483648'],
  ...['xs:double("NaN")', 'xs:float("-INF")', 'xs:byte(1)', 'true()', 'xs:untypedAtomic("1")'],
  ...['""', '"😀"', '"__proto__"', '"["', 'xs:anyURI("%")', 'xs:QName("a")', 'xs:hexBinary("")'],
  ...['xs:date("-9999-01-01")', 'xs:time("24:00:00")', 'xs:dayTimeDuration("P999999999D")'],
  ...['<a b="1">x</a>', 'attribute a {}', 'text {""}', 'document {}', 'namespace p {"u"}'],
  ...['map {}', 'map {"a": ()}', '[]', '[[1], ()]', 'abs#1', 'function() {}', '.', '(/)'],
];

/** The Park-Miller generator: the same seed gives the same queries. */
function randomIndexes(seed: number): (length: number) => number {
  let state = seed;
  return (length) => {
    state = (state * 48271) % 0x7fffffff;
    return state % length;
  };
}

function mutate(tokens: string[], donor: string[], random: (length: number) => number): void {
  const pick = <T>(list: T[]) => list[random(list.length)];
  const placesOf = (pattern: RegExp) => [...tokens.keys()].filter((at) => pattern.test(tokens[at]));
  const anywhere = random(tokens.length);
  const replace = (pattern: RegExp, replacement: string | undefined) =>
    tokens.splice(pick(placesOf(pattern)) ?? anywhere, 1, replacement ?? '');
  const mutations = [
    () => (tokens[anywhere] = ''),
    () => tokens.splice(anywhere, 0, pick(donor)),
    () => replace(FUNCTION_NAME, pick(donor.filter((token) => FUNCTION_NAME.test(token)))),
    () => replace(VALUE, pick(donor.filter((token) => VALUE.test(token)))),
    // Most of the others end as syntax errors, whereas this one reaches the evaluator.
    ...Array.from({ length: 4 }, () => () => replace(VALUE, pick(AWKWARD_VALUES))),
  ];
  pick(mutations)();
}

/** The mutated queries that end in neither a result nor a proper `XyliteError`. */
export function findCrashes(seed: number, count: number): { query: string; error: unknown }[] {
  const cases = qt3TestSets()
    .flatMap((set) => set.read())
    .filter((each) => each.queries[0].length < LONGEST_QUERY);
  const random = randomIndexes(seed);
  const tokensAt = (index: number) => Array.from(cases[index].queries[0].match(TOKEN) ?? ['']);
  const crashes = [];
  for (let round = 0; round < count; round++) {
    const index = random(cases.length);
    const tokens = tokensAt(index);
    for (let left = random(2); left >= 0; left--)
      mutate(tokens, tokensAt(random(cases.length)), random);
    const query = tokens.join('');
    const { options } = setUp(cases[index]);
    try {
      const result = evaluate(query, { ...options, timeout: 200 });
      if (result.length < 10_000) result.serialize();
    } catch (error) {
      if (!(error instanceof XyliteError) || error.code === INTERNAL_ERROR)
        crashes.push({ query, error });
    }
  }
  return crashes;
}
