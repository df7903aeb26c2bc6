import type { Seeded } from './seeded.js';

export const ELEMENT_NAMES = ['a', 'b', 'c', 'n'];
export const NUMBERS = [
  '1',
  '01',
  '1.0',
  ' 1 ',
  '2',
  '3',
  '10',
  '-4',
  '2.5',
  '1e1',
  '-0',
  'NaN',
  'INF',
];
export const WORDS = [
  'x',
  'y',
  'x y',
  'xy',
  ' ',
  'X',
  '1',
  '01',
  '10',
  '😀',
  '\uFFFD',
  'z'.repeat(130),
];

const DECLARATIONS = [' xmlns="urn:d"', ' xmlns=""', ' xmlns:p="urn:other"', ' xmlns:q="urn:q"'];

/**
 * An element with few names and values, so that queries find things. `n` elements and `n`
 * attributes hold numbers, in every spelling.
 */
export function randomElement(random: Seeded, depth: number, namespaces = false): string {
  const name = random.pick(ELEMENT_NAMES);
  let tag = name;
  let attributes = '';
  const namespaceUse = namespaces ? random.pick(['declares', 'prefix', '', '', '']) : '';
  if (namespaceUse === 'declares') attributes += random.pick(DECLARATIONS);
  if (namespaceUse === 'prefix') {
    tag = `p:${name}`;
    attributes += ' xmlns:p="urn:p"' + (random.chance(0.5) ? ' p:k="v"' : '');
  }
  if (random.chance(0.5)) attributes += ` k="${random.pick(['', ...WORDS])}"`;
  if (random.chance(0.5)) attributes += ` n="${random.pick(NUMBERS)}"`;
  if (name === 'n') return `<${tag}${attributes}>${random.pick(NUMBERS)}</${tag}>`;
  const children = random.some(0, depth > 0 ? 4 : 1, () => {
    if (depth > 0 && random.chance(0.65)) return randomElement(random, depth - 1, namespaces);
    return random.chance(0.85) ? random.pick(WORDS) : random.pick(['<!--x-->', '<?go 1?>']);
  });
  return `<${tag}${attributes}>${children.join('')}</${tag}>`;
}

export function randomDocument(
  random: Seeded,
  records: number,
  depth: number,
  namespaces = false,
): string {
  return `<r>${random.some(records, records, () => randomElement(random, depth, namespaces)).join('')}</r>`;
}
