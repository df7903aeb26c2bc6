import { describe, expect, it } from 'vitest';
import { evaluate } from '../../../../src/engine.js';
import { parseModule } from '../../../../src/xquery/syntax/parse.js';
import { checkQueries } from '../../../support/check-queries.js';

describe('keywords are names too', () => {
  checkQueries('<div><div>6</div><for>2</for><update/><text/></div>', [
    { query: '<for empty-sequence="1"/>', result: '<for empty-sequence="1"/>' },
    { query: '/div/div', result: '<div>6</div>' },
    { query: 'div/div div div/for', result: '3' },
    { query: 'let $return := 1 return $return', result: '1' },
    { query: 'for $for in div/for return div/(update, text) ! name()', result: 'update\ntext' },
    { query: 'declare, import, xquery, module, if, copy, insert, validate', result: '' },
  ]);
});

describe('syntax errors', () => {
  const syntaxError = (query: string, line: number, column: number, message: RegExp) => ({
    query,
    error: 'XPST0003',
    at: { line, column },
    message,
  });
  checkQueries(undefined, [
    syntaxError('"AT&T"', 1, 4, /&amp;/),
    syntaxError('"&nbsp;"', 1, 2, /&#160;/),
    syntaxError('1,\r\n2,\r3,\n]', 4, 1, /Expected an expression/),
    syntaxError('"😀😀" 1', 1, 6, /Expected an operator/),
    syntaxError('"two\nlines" ]', 2, 8, /found '\]'/),
    syntaxError('1 + "open', 1, 5, /no closing "/),
    syntaxError('1 (: (: :)', 1, 3, /comment is not closed/),
    syntaxError('(1,\n 2', 2, 3, /close the '\(' at line 1, column 1/),
    syntaxError('<a><b/>', 1, 2, /<a> has no end tag/),
    syntaxError('decendant::a', 1, 1, /Did you mean descendant/),
    syntaxError('“a”', 1, 1, /straight quotes/),
    syntaxError('1\u00a0+ 1', 1, 2, /U\+00A0/),
    syntaxError('1 == 1', 1, 4, /single '='/),
    syntaxError('"\ud800"', 1, 2, /U\+D800/),
    syntaxError('1 = 2 = 3', 1, 7, /found '='/),
    { query: '<a>\n</b>', error: 'XQST0118', at: { line: 2, column: 3 } },
    { query: '"😀\r\n😀" + 1', error: 'XPTY0004', at: { line: 2, column: 4 } },
  ]);
});

describe("BaseX's syntax", () => {
  const cases = [
    { query: '() ?: 1 ?? 2 !! 3', result: '2' },
    { query: '1 instance of xs:integer ?? "yes" !! "no"', result: 'yes' },
    { query: 'if (1) then 2', result: '2' },
    {
      query: '<a/> update { insert node 1 into . } update { rename node . as "b" }',
      result: '<b>1</b>',
    },
    { query: '<a><b/></a> update delete node b', result: '<a/>' },
    { query: 'non-deterministic true#0()', result: 'true' },
    { query: '"house" contains text "mouse" using fuzzy', result: 'true' },
  ];
  checkQueries(undefined, cases);

  it.each(cases)('is refused in strict mode: $query', ({ query }) => {
    expect(() => evaluate(query, { strict: true })).toThrow(
      expect.objectContaining({ code: 'XPST0003' }),
    );
  });
});

describe('size', () => {
  const DEEP = 50_000;
  it.each([
    ['parentheses', `${'('.repeat(DEEP)}1${')'.repeat(DEEP)}`],
    ['elements', '<a>'.repeat(DEEP) + '</a>'.repeat(DEEP)],
    ['steps', `.${'/a'.repeat(DEEP)}`],
    ['arrows', `1${' => abs()'.repeat(DEEP)}`],
    ['lookups', `[]${'?1'.repeat(DEEP)}`],
    ['types', `1 instance of ${'array('.repeat(DEEP)}*${')'.repeat(DEEP)}`],
    ['selections', `1 contains text ${'('.repeat(DEEP)}"a"${')'.repeat(DEEP)}`],
  ])('refuses absurdly deep %s', (_, query) => {
    expect(() => parseModule(query)).toThrow(expect.objectContaining({ code: 'XPDY0130' }));
  });

  it.each([
    [',', 'count', 5000],
    ['+', 'sum', 5000],
    ['||', 'string-length', 5000],
    ['or', 'boolean', true],
  ])('runs a flat chain of "%s"', (operator, summary, expected) => {
    const chain = Array(5000).fill('$one').join(` ${operator} `);
    expect(evaluate(`${summary}((${chain}))`, { variables: { one: 1 } }).toJS()).toEqual([
      expected,
    ]);
  });
});

it('keeps the documentation of a module and its declarations', () => {
  const module = parseModule(`(:~ Shop :) module namespace s = "urn:s";
    (:~ Tax :) (: no doc :) declare variable $s:tax := 1; declare function s:f() {};`);
  expect(module).toMatchObject({
    documentation: ' Shop ',
    declarations: [{ documentation: ' Tax ' }, { documentation: undefined }],
  });
});
