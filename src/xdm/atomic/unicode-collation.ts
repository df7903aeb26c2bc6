/** The Unicode Collation Algorithm, on the platform's `Intl.Collator`. */
import { tick, tickForSlowStep } from '../../errors/watchdog.js';
import { XyliteError } from '../../errors/xylite-error.js';
import { compareCodepoints } from './codepoint-collation.js';
import { CollationKeys } from './collation-keys.js';
import type { CollationSettings } from './collation-settings.js';
import type { Collation, TextRange } from './collation.js';

type Comparator = (left: string, right: string) => number;

/** The characters that `alternate=shifted` or `blanked` makes ignorable. */
const VARIABLE_CHARACTERS = {
  space: /\p{White_Space}/gu,
  punct: /[\p{White_Space}\p{P}]/gu,
  symbol: /[\p{White_Space}\p{P}\p{Sm}\p{Sk}\p{So}]/gu,
  currency: /[\p{White_Space}\p{P}\p{S}]/gu,
};

/** A character with its combining marks, which no match splits. */
const UNIT = /[^]\p{M}*/gu;
/** It sorts after every other character. */
const HIGHEST = '\uFFFF';

function reversed(text: string): string {
  return (text.match(UNIT) ?? []).reverse().join('');
}

function gapsAsAccents(text: string): string {
  return text.replace(/[\s-]/g, (gap) => (gap === '-' ? '\u0305' : '\u0332'));
}

function level(
  settings: CollationSettings,
  sensitivity: Intl.CollatorOptions['sensitivity'],
): Comparator {
  tickForSlowStep();
  const collator = new Intl.Collator(settings.lang, {
    sensitivity,
    numeric: settings.numeric === 'yes',
    caseFirst: settings.caseFirst === 'false' ? undefined : settings.caseFirst,
  });
  if (settings.weakGaps) {
    return (left, right) => collator.compare(gapsAsAccents(left), gapsAsAccents(right));
  }
  if (settings.alternate === 'non-ignorable') return (left, right) => collator.compare(left, right);
  const variable = VARIABLE_CHARACTERS[settings.maxVariable];
  return (left, right) => collator.compare(left.replace(variable, ''), right.replace(variable, ''));
}

/** Comparisons of which each breaks the ties of those before. `Intl` offers only some at once. */
function levelsOf(settings: CollationSettings): Comparator[] {
  const { strength } = settings;
  const caseLevel = settings.caseLevel === 'yes';
  if (strength === 'primary') return [level(settings, caseLevel ? 'case' : 'base')];
  const levels: Comparator[] = [];
  const accents = level(settings, 'accent');
  if (settings.backwards === 'yes') {
    levels.push(level(settings, 'base'), (left, right) => accents(reversed(left), reversed(right)));
  }
  if (strength === 'secondary' || caseLevel) levels.push(accents);
  if (caseLevel) levels.push(level(settings, 'case'));
  if (strength === 'secondary') return levels;
  levels.push(level(settings, 'variant'));
  if (strength !== 'tertiary' && settings.alternate === 'shifted') {
    levels.push(level({ ...settings, alternate: 'non-ignorable' }, 'variant'));
  }
  if (strength === 'identical') {
    levels.push((left, right) => compareCodepoints(left.normalize('NFD'), right.normalize('NFD')));
  }
  return levels;
}

export class UnicodeCollation implements Collation {
  readonly #levels: Comparator[];
  readonly #letters: Comparator;
  readonly #numeric: boolean;
  readonly #keys = new WeakMap<object, CollationKeys>();

  constructor(
    readonly uri: string,
    settings: CollationSettings,
  ) {
    this.#levels = levelsOf(settings);
    this.#letters = level(settings, 'base');
    this.#numeric = settings.numeric === 'yes';
  }

  readonly compare = (left: string, right: string): number => {
    for (const compareLevel of this.#levels) {
      const order = compareLevel(left, right);
      if (order !== 0) return order < 0 ? -1 : 1;
    }
    return 0;
  };

  contains(text: string, part: string): boolean {
    return this.find(text, part) !== undefined;
  }

  startsWith(text: string, part: string): boolean {
    return this.#matchEnd(text, this.#boundaries(text), 0, part) !== undefined;
  }

  endsWith(text: string, part: string): boolean {
    const boundaries = this.#boundaries(text);
    return boundaries.some((_, first) => {
      const end = this.#matchEnd(text, boundaries, first, part);
      return end !== undefined && this.compare(text.slice(boundaries[first]), part) === 0;
    });
  }

  find(text: string, part: string): TextRange | undefined {
    const boundaries = this.#boundaries(text);
    if (this.compare(part, '') === 0) return { start: 0, end: 0 };
    for (let first = 0; first < boundaries.length - 1; first++) {
      const start = boundaries[first];
      if (this.compare(text.slice(start, boundaries[first + 1]), '') === 0) continue;
      const end = this.#matchEnd(text, boundaries, first, part);
      if (end !== undefined) return { start, end };
    }
    return undefined;
  }

  key(text: string, scope: object): Uint8Array {
    let keys = this.#keys.get(scope);
    if (keys === undefined) {
      keys = new CollationKeys(this.compare);
      this.#keys.set(scope, keys);
    }
    return keys.keyOf(text);
  }

  /** The offsets at which a match may start or end. */
  #boundaries(text: string): number[] {
    if (this.#numeric) {
      throw new XyliteError('FOCH0004', 'A collation with numeric=yes cannot match substrings.');
    }
    const boundaries = Array.from(text.matchAll(UNIT), (unit) => unit.index);
    boundaries.push(text.length);
    return boundaries;
  }

  /** The end of the shortest match that starts at the boundary number `first`. */
  #matchEnd(text: string, boundaries: number[], first: number, part: string): number | undefined {
    let strayed = false;
    for (let last = first; last < boundaries.length; last++) {
      tick(16);
      const candidate = text.slice(boundaries[first], boundaries[last]);
      if (this.compare(candidate, part) === 0) return boundaries[last];
      const isPrefix =
        this.#letters(candidate, part) <= 0 && this.#letters(candidate + HIGHEST, part) > 0;
      // One more character gets its chance, as it may complete a letter such as the Czech "ch".
      if (!isPrefix && strayed) break;
      strayed = !isPrefix;
    }
    return undefined;
  }
}
