import { expect, test } from 'vitest';
import { useEveryBrowser } from '../../support/every-browser.js';

const browser = useEveryBrowser();

async function answers(queries: string[]): Promise<string[]> {
  const page = await browser.openTab();
  return page.evaluate(async (queries) => {
    const store = await xylite.open({ storage: 'memory' });
    return Promise.all(queries.map((query) => store.serialize(query).catch(({ code }) => code)));
  }, queries);
}

const LONG = `('ab;' || string-join((1 to 600000) ! 'ab') || ';')`;

test('a match that is too much for the browser gives an error, never a wrong answer', async () => {
  const cases = [
    [`matches(${LONG}, '^(a|b|;)*$')`, 'true'],
    [`matches(${LONG}, '^[a-z;-[c]]*$')`, 'true'],
    [`matches(${LONG}, '^(?=(a|b|;)*$)', 'j')`, 'true'],
    [`string-length(replace(${LONG}, '(a|b)+;', 'x'))`, '2'],
    [`count(tokenize(${LONG}, '(a|b)+;'))`, '3'],
    [`count(analyze-string(${LONG}, '(a|b)+;')/*:match)`, '2'],
  ];
  expect(await answers(cases.map(([query]) => query))).toEqual(
    cases.map(([, right]) => expect.toBeOneOf([right, 'XPDY0130'])),
  );
});

test('a million escapes in a row are decoded', async () => {
  const repeated = (text: string) => `string-join((1 to 400000) ! '${text}')`;
  const query = `web:decode-url(${repeated('%E2%82%AC')}) = ${repeated('€')}`;
  expect(await answers([query])).toEqual(['true']);
});

test('a repeated group gives its answers on ordinary text', async () => {
  const cases = [
    [`('abab', 'abc', '') ! matches(., '^(a|b)*$')`, 'true\nfalse\ntrue'],
    [`('a', 'b') ! matches(., '(?<x>a)+$', 'j'), matches('aa', '^(a)+\\1$')`, 'true\nfalse\ntrue'],
    [`('-ab-ba', 'ab-', '-') ! replace(., '(a|b)+', '[$1$0\\$]')`, '-[bab$]-[aba$]\n[bab$]-\n-'],
    [`replace('ab', '(x)*(b)+', '$1$2$3'), replace('a😀', '(?=😀)(x)*', '-', 'j')`, 'ab\na-😀'],
    [`string-join(('1ab2b', '1', 'a1') ! tokenize(., '(a|b)+'), '/')`, '1/2//1//1'],
    [`analyze-string('1ab2', '(a|b)+')/*/string()`, '1\nab\n2'],
  ];
  expect(await answers(cases.map(([query]) => query))).toEqual(cases.map(([, right]) => right));
});
