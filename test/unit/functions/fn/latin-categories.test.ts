import { describe, expect, it } from 'vitest';
import { compileRegex, Regex } from '../../../../src/functions/regex/regex.js';

const LATIN = Array.from({ length: 256 }, (_, code) => String.fromCharCode(code));

describe('a pattern that is compiled for Latin text', () => {
  const patterns = String.raw`\w \W \d \D [^\w] [\w-[\d]] [^\W\d] \p{Lu} \P{Ll} \p{Lo} \p{Mn} [^\p{Mn}] [\\p{}\d] \P{L}`;
  it.each(patterns.split(' '))('matches as the whole one does: %s', (pattern) => {
    for (const flags of ['', 'i']) {
      const [latin, whole] = ['a', undefined].map((text) => new Regex(pattern, flags, text).first);
      expect(latin.source).not.toMatch(/\\p\{/i);
      expect(LATIN.filter((each) => latin.test(each))).toEqual(
        LATIN.filter((each) => whole.test(each)),
      );
    }
  });

  it('gives way to the whole one for any other text', () => {
    const matches = (text: string) =>
      compileRegex(text, String.raw`^only here \w$`).first.test(text);
    expect(['é', 'ж', '!', '𐐀'].map((last) => matches(`only here ${last}`))).toEqual([
      true,
      true,
      false,
      true,
    ]);
  });
});
