import { describe, expect, test } from 'vitest';
import { evaluate, parseXml } from '../../../src/engine.js';
import { mergeXml } from '../../../src/sync.js';
import { mergeLines } from '../../../src/sync/merge/text.js';
import { isSameXml } from '../../../src/sync/merge/xml.js';
import { Seeded, seeds } from '../../support/seeded.js';

type Case = [title: string, base: string, ours: string, theirs: string, merged?: string];

// prettier-ignore
const CASES: Case[] = [
  ['different elements', '<r><a>1</a><b>1</b></r>', '<r><a>2</a><b>1</b></r>', '<r><a>1</a><b>3</b></r>', '<r><a>2</a><b>3</b></r>'],
  ['different attributes', '<r a="1" b="1" c="1"/>', '<r a="2" b="1"/>', '<r a="1" b="3" c="1" d="4"/>', '<r a="2" b="3" d="4"/>'],
  ['an attribute and the text', '<r a="1">x</r>', '<r a="2">x</r>', '<r a="1">y</r>', '<r a="2">y</r>'],
  ['neighbouring words', '<p>the quick fox</p>', '<p>a quick fox</p>', '<p>the slow fox</p>', '<p>a slow fox</p>'],
  ['a word and its full stop', '<p>Go home.</p>', '<p>Go away.</p>', '<p>Go home!</p>', '<p>Go away!</p>'],
  ['words at both ends', '<p>b</p>', '<p>a b</p>', '<p>b c</p>', '<p>a b c</p>'],
  ['overlapping deletions', '<p>a b c d</p>', '<p>a d</p>', '<p>a c d</p>', '<p>a d</p>'],
  ['ideographs', '<p>今日は晴れ</p>', '<p>明日は晴れ</p>', '<p>今日は雨</p>', '<p>明日は雨</p>'],
  ['mixed content', '<p>a  <b>c d</b>\te <i>f</i></p>', '<p>x  <b>c y</b>\te <i>f</i></p>', '<p>a  <b>z d</b>\te <i>f</i> g</p>', '<p>x  <b>z y</b>\te <i>f</i> g</p>'],
  ['new markup beside an edit', '<p>a b c</p>', '<p><b>a</b> b c</p>', '<p>a b d</p>', '<p><b>a</b> b d</p>'],
  ['two new children in text', '<p>See</p>', '<p>See <a/></p>', '<p>See <b/></p>', '<p>See <a/> <b/></p>'],
  ['words that shift', '<p>a b c d</p>', '<p>c d e f</p>', '<p>a b c x</p>', '<p>c x e f</p>'],
  ['two new children', '<r>\n  <a/>\n</r>', '<r>\n  <a/>\n  <b/>\n</r>', '<r>\n  <a/>\n  <c/>\n</r>', '<r>\n  <a/>\n  <b/>\n  <c/>\n</r>'],
  ['two first children', '<r/>', '<r><a/></r>', '<r><b/></r>', '<r><a/><b/></r>'],
  ['the same new child, and more', '<r><a/></r>', '<r><a/><b>1</b></r>', '<r><a/><b>1</b><c/></r>', '<r><a/><b>1</b><c/></r>'],
  ['a deletion beside an edit', '<r><i>a</i><i>b</i></r>', '<r><i>b</i></r>', '<r><i>a</i><i>c</i></r>', '<r><i>c</i></r>'],
  ['an insertion into a deleted range', '<r><a/><b/></r>', '<r/>', '<r><a/><c/><b/></r>', '<r><c/></r>'],
  ['a move by id', '<r><i id="1">a</i><i id="2">b</i><i id="3"/></r>', '<r><i id="2">b</i><i id="3"/><i id="1" n="">a</i></r>', '<r><i id="1">x</i><i id="2">b</i><i id="3"/></r>', '<r><i id="2">b</i><i id="3"/><i id="1" n="">x</i></r>'],
  ['a swap by xml:id', '<r><i xml:id="a">1</i><i xml:id="b">2</i></r>', '<r><i xml:id="b">2</i><i xml:id="a">1</i></r>', '<r><i xml:id="a">3</i><i xml:id="b">4</i></r>', '<r><i xml:id="b">4</i><i xml:id="a">3</i></r>'],
  ['a move by content', '<r><i>a</i><i>b</i><i>c</i></r>', '<r><i>b</i><i>c</i><i>a</i></r>', '<r><i>x</i><i>b</i><i>c</i></r>', '<r><i>b</i><i>c</i><i>x</i></r>'],
  ['records that shift', '<r><i>a b c</i><i>d e f</i></r>', '<r><i>d e x</i><i>g h i</i></r>', '<r><i>a b c</i><i n="1">d e f</i></r>', '<r><i n="1">d e x</i><i>g h i</i></r>'],
  ['cells by position', '<r><c>1</c><c>2</c></r>', '<r><c>3</c><c>4</c></r>', '<r><c n="">1</c><c>2</c></r>', '<r><c n="">3</c><c>4</c></r>'],
  ['a new name', '<r><a id="1">x</a></r>', '<s><b id="1">x</b></s>', '<r><a id="1">y</a></r>', '<s><b id="1">y</b></s>'],
  ['another spelling', '<r><a n="&#65;"></a><b>&#65; c</b></r>', "<r><a n='A'/><b>A d</b></r>", '<r><b>&#65; c</b></r>', '<r><b>A d</b></r>'],
  ['CDATA', '<r><![CDATA[a < b]]></r>', '<r><![CDATA[x < b]]></r>', '<r><![CDATA[a < y]]></r>', '<r><![CDATA[x < y]]></r>'],
  ['CDATA that one side escapes', '<r><![CDATA[a < b]]></r>', '<r>x &lt; b</r>', '<r><![CDATA[a < y]]></r>', '<r>x &lt; y</r>'],
  ['the prolog', '<!DOCTYPE r [<!ENTITY e "a>b"><!-- it\'s -->]>\n<!-- a b -->\n<r>&e; 1</r>\n', '<!DOCTYPE r [<!ENTITY e "a>b"><!-- it\'s -->]>\n<!-- x b -->\n<r>&e; 2</r>\n', '<?xml version="1.0"?>\n<!DOCTYPE r [<!ENTITY e "a>b"><!-- it\'s -->]>\n<!-- a y -->\n<r>&e; 1</r>\n', '<?xml version="1.0"?>\n<!DOCTYPE r [<!ENTITY e "a>b"><!-- it\'s -->]>\n<!-- x y -->\n<r>&e; 2</r>\n'],
  ['line ends', '<r>a\nb</r>', '<r>x\r\nb</r>', '<r>a\ny</r>', '<r>x\r\ny</r>'],
  ['one word', '<p>a b</p>', '<p>a c</p>', '<p>a d</p>'],
  ['halves of a number', '<p>1.50</p>', '<p>2.50</p>', '<p>1.75</p>'],
  ['one attribute', '<r a="1"/>', '<r a="2"/>', '<r/>'],
  ['two first texts', '<r/>', '<r>a</r>', '<r>b</r>'],
  ['a deleted word that is edited', '<p>a b c</p>', '<p>a c</p>', '<p>a x c</p>'],
  ['a deleted element that is edited', '<r><a>1</a><b/></r>', '<r><b/></r>', '<r><a>2</a><b/></r>'],
  ['two replacements', '<r><open/></r>', '<r><done/></r>', '<r><dropped/></r>'],
  ['one new id', '<r/>', '<r><i id="1">a</i></r>', '<r><i id="1">b</i></r>'],
  ['one element moved to two places', '<r><a/><b/><c/><d/><e/></r>', '<r><b/><c/><a/><d/><e/></r>', '<r><b/><c/><d/><e/><a/></r>'],
  ['a deleted element that is remade', '<r><a n="1">x y</a></r>', '<r><b n="2">x y</b></r>', '<r/>'],
  ['a truncated side', '<r><a/></r>', '<r n="1"><a/></r>', '<r><a/>'],
];

test.for(CASES)('%s', ([, base, ours, theirs, merged]) => {
  expect(mergeXml(base, ours, theirs)).toBe(merged);
  expect(mergeXml(base, theirs, ours)).toBe(merged);
});

test('nesting that exhausts the stack is a conflict', () => {
  const nested = (text: string) => `${'<a>'.repeat(20_000)}${text}${'</a>'.repeat(20_000)}`;
  expect(mergeXml(nested('a b'), nested('x b'), nested('a y'))).toBeUndefined();
});

test('a change to every record merges with a change to one', () => {
  const list = (attribute: string, fifth: string) => {
    const record = (_: unknown, n: number) =>
      `<i${attribute}>item ${n} of ${n === 5 ? fifth : 'many'}</i>`;
    return `<r>${Array.from({ length: 3000 }, record).join('')}</r>`;
  };
  expect(mergeXml(list('', 'many'), list(' n="x"', 'many'), list('', 'few'))).toBe(
    list(' n="x"', 'few'),
  );
});

test('lines that both sides append are all kept', () => {
  expect(mergeLines('h\n1\n', 'h\n1\n2\n', 'H\n1\n3\n')).toBe('H\n1\n2\n3\n');
  expect(mergeLines('a b\n', 'x b\n', 'a y\n')).toBe('x y\n');
});

describe('on random documents', () => {
  /** Every word is new, so each can be traced. */
  function generate(seed: number) {
    const random = new Seeded(seed);
    let count = 0;
    const word = () => `w${count++}w`;
    const element = (depth: number): string => {
      const name = random.pick(['a', 'b', 'c']);
      const id = random.chance(0.3) ? ` id="${word()}"` : '';
      const child = () =>
        depth > 0 && random.chance(0.7) ? element(depth - 1) : ` ${word()} ${word()} `;
      const content = random.some(1, 4, child).join(random.pick(['', '\n']));
      return `<${name}${id} n="${word()}">${content}</${name}>`;
    };
    const update = () => {
      const target = `(let $all := /*//* return $all[${random.below(1000)} mod max((count($all), 1)) + 1])`;
      return random.pick([
        `${target} ! (delete node .)`,
        `${target} ! (replace value of node @n with '${word()}')`,
        `${target} ! (insert node ${element(0)} ${random.pick(['before', 'after', 'into'])} .)`,
        `${target}/text()[1] ! (replace value of node . with replace(., 'w\\d+w $', '${word()} '))`,
        `${target} ! (delete node ., insert node . into ..)`,
        `${target} ! (rename node . as 'd')`,
      ]);
    };
    const base = element(3);
    const edit = () => {
      const context = parseXml(base);
      for (const query of random.some(1, 3, update)) evaluate(query, { context });
      return evaluate('.', { context }).serialize();
    };
    return { base, ours: edit(), theirs: edit() };
  }
  const wordsOf = (xml: string): string[] => xml.match(/w\d+w/g) ?? [];
  const respell = (xml: string) => xml.replaceAll('"', "'").replaceAll('w ', '&#119; ');

  test('a side that is unchanged, in any spelling, gives the other', () => {
    for (const seed of seeds(150)) {
      const { base, ours } = generate(seed);
      expect(mergeXml(base, ours, base), `seed ${seed}`).toBe(ours);
      expect(isSameXml(mergeXml(base, ours, respell(base))!, ours), `seed ${seed}`).toBe(true);
      expect(isSameXml(mergeXml(base, ours, respell(ours))!, ours), `seed ${seed}`).toBe(true);
    }
  });

  test('a merge has each change of both sides once, whichever is local', () => {
    let merges = 0;
    for (const seed of seeds(400)) {
      const { base, ours, theirs } = generate(seed);
      const merged = mergeXml(base, ours, theirs);
      expect(mergeXml(base, theirs, ours), `seed ${seed}`).toBe(merged);
      if (merged === undefined) continue;
      merges++;
      parseXml(merged);
      const [old, our, their] = [base, ours, theirs].map((xml) => new Set(wordsOf(xml)));
      const stays = (word: string) => !old.has(word) || (our.has(word) && their.has(word));
      const expected = [...new Set([...our, ...their])].filter(stays);
      expect(wordsOf(merged).sort(), `seed ${seed}`).toEqual(expected.sort());
    }
    expect(merges).toBeGreaterThan(seeds(400).length / 2);
  });
});
