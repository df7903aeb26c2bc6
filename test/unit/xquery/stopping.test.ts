/** A watchdog must get its turn in every phase. Its turns are counted, as times would be noisy. */
import { describe, expect, it } from 'vitest';
import { evaluate } from '../../../src/engine.js';
import { watched } from '../../../src/errors/watchdog.js';
import { coreLibrary as library } from '../../../src/functions/library.js';
import { DynamicContext } from '../../../src/xquery/context/dynamic-context.js';
import { checkProgram } from '../../../src/xquery/check/program.js';
import { optimizeProgram } from '../../../src/xquery/optimize/optimize.js';
import { compileQuery } from '../../../src/xquery/query.js';
import { parseModule } from '../../../src/xquery/syntax/parse.js';
import { LARGE_QUERIES, repeat } from '../../support/large-queries.js';
import { outcomeOf, useStores } from '../database/stores.js';

const openStore = useStores();

const chainOfLets = (count: number) =>
  `let $v0 := count(<a/>) ${repeat(count, (n) => `let $v${n + 1} := $v${n} * $v${n}`)} return $v${count}`;
const WIDE = `[${repeat(20_000, () => '.', ',')}]`;

function turnsDuring(job: () => unknown): number {
  let turns = 0;
  watched(() => void turns++, job);
  return turns;
}

describe('a watchdog has turns while a query is', () => {
  it.each([
    repeat(20_000, (n) => `declare namespace p${n} = 'u';`) + ' 1',
    `<a ${repeat(500, (n) => `xmlns:p${n}="u"`)}/>`,
  ])('parsed (%#)', (text) => {
    expect(turnsDuring(() => parseModule(text))).toBeGreaterThan(2);
  });

  it.each([WIDE, `let $v := 1 ${repeat(5000, (n) => `let $w${n} := $v`)} return 1`])(
    'checked (%#)',
    (text) => {
      const ast = parseModule(text);
      expect(turnsDuring(() => checkProgram(ast, { library }))).toBeGreaterThan(2);
    },
  );

  it.each([WIDE, chainOfLets(2000)])('optimized (%#)', (text) => {
    const program = checkProgram(parseModule(text), { library });
    expect(turnsDuring(() => optimizeProgram(program))).toBeGreaterThan(2);
  });

  it('compiled to closures', () => {
    const query = compileQuery(WIDE, { library });
    const compiler = query.instantiate(new DynamicContext()).newCompiler();
    expect(turnsDuring(() => compiler.value(query.program.body))).toBeGreaterThan(2);
  });
});

it.each([
  [`matches('a', '\\w-' || .)`, 64],
  [`matches('a', '\\p{Lu}[ -&#x2fff;]' || ., 'i')`, 128],
  [`matches('aaaa' || ., '^(a+)+$')`, 4],
  [`compare('a', 'b', 'http://www.w3.org/2013/collation/UCA?lang=de;note=' || .)`, 64],
  [`archive:create('a', string(.))`, 64],
  [`xs:token($long || .)`, 32],
])('a watchdog has turns among 64 slow steps of %s', (step, least) => {
  const variables = { long: 'a '.repeat(100_000) };
  expect(turnsDuring(() => evaluate(`(1 to 64) ! ${step}`, { variables }))).toBeGreaterThanOrEqual(
    least,
  );
});

it.each([
  `declare default collation 'http://basex.org/collation?lang=sv'; 1`,
  `for $x in . order by $x collation 'http://basex.org/collation?lang=fi' return $x`,
])('a timeout keeps its name in %s', (text) => {
  expect(() => evaluate(text, { timeout: 0 })).toThrow(
    expect.objectContaining({ code: 'xylite:timeout' }),
  );
});

async function expectStopped(text: string, timeout: number): Promise<void> {
  expect(() => evaluate(text, { timeout })).toThrow(`stopped after ${timeout} ms`);
  const store = await openStore();
  expect(await outcomeOf(store.query(text, { timeout }))).toBe('xylite:timeout');
  const nested = `xquery:eval($text, (), map { 'timeout': ${timeout / 1000} })`;
  expect(await outcomeOf(store.query(nested, { variables: { text } }))).toBe('xquery:timeout');
}

describe('the timeout of the engine, a store and xquery:eval stops a query', () => {
  // Left alone, it takes minutes, which is far beyond the test's own limit.
  it('with many regular expressions', async () => {
    const pattern = '[\\w-[a]]\\W'.repeat(12);
    await expectStopped(`(1 to 1000000) ! matches('a', '${pattern}' || .)`, 300);
  }, 20_000);

  // Compiling that went on to the end would report the variable that is not declared.
  it('while it is compiled', async () => {
    await expectStopped(`${LARGE_QUERIES['lets-used-twice'](50_000)} + $undeclared`, 10);
  }, 20_000);
});
