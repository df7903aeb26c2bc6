import { expect, test } from 'vitest';
import { pack } from '../../../scripts/lib/packing/pack.js';
import { unpack } from '../../../src/client/link/unpack.js';
import { Seeded, seeds } from '../../support/seeded.js';

const ASCII = Array.from({ length: 128 }, (_, code) => String.fromCharCode(code));

async function roundTrip(text: string): Promise<string> {
  return new TextDecoder().decode(await unpack(pack(text)));
}

test.for([
  ['nothing', ''],
  ['one character', 'a'],
  ['every character, twice', ASCII.join('').repeat(2)],
  ['copies that overlap their source', `${'\0'.repeat(1000)}${'ab'.repeat(1000)}`],
])('a packed text is restored: %s', async ([, text]) => {
  expect(await roundTrip(text)).toBe(text);
});

test.for([8189, 8190, 8191, 8192, 8193])(
  'a repetition %i occurrences back, at the end of the ranks, is restored',
  async (distance) => {
    const text = `;a text that comes again${';'.repeat(distance)}a text that comes again`;
    expect(await roundTrip(text)).toBe(text);
  },
);

test.for(seeds(5))('random words are restored, seed %i', async (seed) => {
  const random = new Seeded(seed);
  const words = random.some(2, 500, () => random.some(1, 12, () => random.pick(ASCII)).join(''));
  const text = random.some(1, 20_000, () => random.pick(words)).join(' ');
  expect(await roundTrip(text)).toBe(text);
});

test('a character beyond ASCII is refused, with its surroundings', () => {
  expect(() => pack('String.raw`é`')).toThrow('Write an escape in: String.raw`é`');
});
