/** What one token of a query stands for. A scan and the index ask the same object, and so agree. */
import { tick } from '../../../interface/index.js';
import { lettersOf, mayBeWithinEdits, withinEdits } from './edit-distance.js';
import type { Normalizer } from './normalizer.js';
import { firstKeyFrom, type Vocabulary } from './vocabulary.js';

export interface Term {
  /** What an ASCII text must contain, in any case, to have a match. It may be empty. */
  readonly fragment: string;
  matches(token: string): boolean;
  /** The ids of the words that it matches. */
  findIn(vocabulary: Vocabulary): number[];
}

/** `.{min,max}` in a pattern. */
export interface Gap {
  readonly min: number;
  readonly max: number;
}

/** BaseX compares shorter words exactly, unless a number of errors is given. */
const SHORTEST_FUZZY_WORD = 4;
const CHARACTERS_PER_ERROR = 4;

export function exactTerm(token: string, normalize: Normalizer): Term {
  const wanted = normalize(token);
  return keyTerm(normalize, wanted, (key) => key === wanted);
}

/**
 * Matches the same stem, and also what matches without stemming: a word typed without its accents
 * may have another stem.
 */
export function stemmedTerm(token: string, stem: Normalizer, normalize: Normalizer): Term {
  return { ...eitherTerm(exactTerm(token, stem), exactTerm(token, normalize)), fragment: '' };
}

export function eitherTerm(first: Term, second: Term): Term {
  return {
    fragment: '',
    matches: (token) => first.matches(token) || second.matches(token),
    findIn: (vocabulary) => [
      ...new Set(first.findIn(vocabulary).concat(second.findIn(vocabulary))),
    ],
  };
}

export function prefixTerm(token: string, normalize: Normalizer): Term {
  return keyTerm(normalize, normalize(token), () => true);
}

export function wildcardTerm(pattern: readonly (string | Gap)[], normalize: Normalizer): Term {
  const parts = pattern.map((part) => (typeof part === 'string' ? normalize(part) : part));
  const prefix = typeof parts[0] === 'string' ? parts[0] : '';
  const literals = parts.filter((part) => typeof part === 'string');
  return keyTerm(
    normalize,
    prefix,
    (key) => literals.every((literal) => key.includes(literal)) && matchesPattern(key, parts),
  );
}

/** With `errors` 0, a word may have one error for every four characters. */
export function fuzzyTerm(token: string, normalize: Normalizer, errors: number): Term {
  const wanted = normalize(token);
  const { length } = Array.from(wanted);
  if (errors === 0 && length < SHORTEST_FUZZY_WORD) return exactTerm(token, normalize);
  const limit = errors || Math.floor(length / CHARACTERS_PER_ERROR);
  const isNear = withinEdits(wanted, limit);
  const isLongEnough = (key: string): boolean =>
    errors > 0 || Array.from(key).length >= SHORTEST_FUZZY_WORD;
  const test = (key: string): boolean => isNear(key) && isLongEnough(key);
  return {
    ...keyTerm(normalize, '', test),
    findIn(vocabulary) {
      const keyed = vocabulary.keyedBy(normalize);
      keyed.letters ??= Int32Array.from(keyed.keys, lettersOf);
      return similarLetters(keyed.letters, lettersOf(wanted), limit)
        .filter((index) => test(keyed.keys[index]))
        .map((index) => keyed.ids[index]);
    },
  };
}

/** The places of the words that their letters alone do not rule out, which are few. */
function similarLetters(letters: Int32Array, wanted: number, limit: number): number[] {
  tick(letters.length >> 4);
  const places = [];
  for (let index = 0; index < letters.length; index++) {
    if (mayBeWithinEdits(letters[index], wanted, limit)) places.push(index);
  }
  return places;
}

/** Matches the tokens whose key starts with `prefix` and passes the test. */
function keyTerm(normalize: Normalizer, prefix: string, test: (key: string) => boolean): Term {
  return {
    fragment: prefix.toLowerCase(),
    matches(token) {
      const key = normalize(token);
      return key.startsWith(prefix) && test(key);
    },
    findIn(vocabulary) {
      const { keys, ids } = vocabulary.keyedBy(normalize);
      // No token has the character U+FFFF.
      const end = firstKeyFrom(keys, `${prefix}\uffff`);
      const found = [];
      for (let index = firstKeyFrom(keys, prefix); index < end; index++) {
        tick();
        if (test(keys[index])) found.push(ids[index]);
      }
      return found;
    },
  };
}

/** Tracks every place that the pattern may have reached. A regular expression could backtrack. */
function matchesPattern(key: string, parts: readonly (string | Gap)[]): boolean {
  const characters = Array.from(key);
  let places = [0];
  for (const part of parts) {
    tick(characters.length);
    if (typeof part === 'string') {
      const literal = Array.from(part);
      places = places
        .filter((place) => literal.every((letter, index) => characters[place + index] === letter))
        .map((place) => place + literal.length);
    } else {
      places = placesAfterGap(places, part, characters.length);
    }
  }
  return places.at(-1) === characters.length;
}

function placesAfterGap(places: readonly number[], { min, max }: Gap, length: number): number[] {
  const reached = [];
  let next = 0;
  for (const place of places) {
    const last = Math.min(place + max, length);
    for (next = Math.max(next, place + min); next <= last; next++) reached.push(next);
  }
  return reached;
}
