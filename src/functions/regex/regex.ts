import { tick, tickForSlowStep } from '../../errors/watchdog.js';
import { XyliteError } from '../../errors/xylite-error.js';
import { hasCategories, isShortAndLatin, withLatinCategories } from './latin-categories.js';
import { limitGuardFor, type LimitGuard } from './match-limit.js';
import { LOOKAROUND_FLAG, translateRegex } from './translate.js';

const MOST_CACHED = 512;
/** `j` and `!` are BaseX's: they hand the pattern to the platform as it is. Saxon's `;` before them is ignored. */
const FLAGS = /^[smixqj!;]*$/;
const SYNTAX_CHARACTER = /[\\|.?*+(){}[\]^$]/;
/** A repeated group, or a third repetition, can make the match of even a short text slow. */
const MAY_BACKTRACK = /\)[*+{]|(?:[*+{][^*+{]*){3}/;
/** After this many checks of a text, compiling whole categories would have been cheaper. */
const USES_BEFORE_WHOLE = 2000;
const STEPS_OF_BACKTRACKING = 256;
/** No platform finds a source of this length too large. */
const SURELY_COMPILES = 500;

export class Regex {
  /** Without the `g` flag, so it keeps no state. */
  readonly first: RegExp;
  /** For each capturing group from 1 on, the group around it, or 0. */
  readonly parents: readonly number[];
  /** The only text that matches, if the pattern is plain text. */
  readonly literal: string | undefined;
  /** Where there is one, `first` and `every` may miss matches, and it must have the last word. */
  readonly guard: LimitGuard | undefined;
  /** What one use counts as for the watchdogs, apart from the length of the text. */
  readonly steps: number;
  #every: RegExp | undefined = undefined;
  #matchesEmpty: boolean | undefined = undefined;
  /** Infinite, unless its categories hold only their Latin characters. */
  #usesLeft = Infinity;

  constructor(
    readonly pattern: string,
    readonly flags: string,
    /** A text, if the expression may be one that serves only the like of it. */
    sample?: string,
  ) {
    const written = flags.replace(LOOKAROUND_FLAG, '');
    if (!FLAGS.test(written)) {
      throw new XyliteError('FORX0001', `'${written}' has a flag other than s, m, i, x and q.`);
    }
    const isNative = /[j!]/.test(flags) && !flags.includes('q');
    const translation = isNative ? undefined : translateRegex(pattern, flags);
    let source = translation?.source;
    if (source && sample !== undefined && hasCategories(source) && isShortAndLatin(sample)) {
      source = withLatinCategories(source);
      this.#usesLeft = USES_BEFORE_WHOLE;
    }
    this.first =
      source === undefined
        ? native(pattern, flags)
        : construct(source, translation?.ignoreCase ? 'iu' : 'u');
    this.guard = limitGuardFor(this.first);
    this.parents = translation?.parents ?? flatGroups(this.first);
    const isPlain = written === 'q' || (written === '' && !SYNTAX_CHARACTER.test(pattern));
    this.literal = isPlain ? pattern : undefined;
    this.steps = pattern.length + (MAY_BACKTRACK.test(pattern) ? STEPS_OF_BACKTRACKING : 0);
  }

  /** Not known beforehand, as each of an expression's first two uses compiles it. */
  get matchesEmpty(): boolean {
    return (this.#matchesEmpty ??= this.first.test(''));
  }

  get every(): RegExp {
    return (this.#every ??= new RegExp(this.first, `${this.first.flags}g`));
  }

  /** Whether it may be used on a text, which counts as a use. */
  serves(text: string): boolean {
    return this.#usesLeft === Infinity || (this.#usesLeft-- > 0 && isShortAndLatin(text));
  }

  get groups(): number {
    return this.parents.length - 1;
  }
}

function native(pattern: string, flags: string): RegExp {
  const shared = ['i', 'm', 's'].filter((flag) => flags.includes(flag));
  return construct(pattern, `u${shared.join('')}`);
}

function construct(source: string, flags: string): RegExp {
  try {
    const regex = new RegExp(source, flags);
    // A pattern that is too large is refused only on first use.
    if (source.length > SURELY_COMPILES) regex.test('');
    return regex;
  } catch (error) {
    if (!(error instanceof SyntaxError)) throw error;
    const reason = error.message.split(': ').at(-1);
    // V8 reports a full stack as a fault of the pattern.
    if (reason === 'Stack overflow') throw new RangeError(reason, { cause: error });
    throw new XyliteError('FORX0002', `The regular expression is invalid: ${reason}.`);
  }
}

function flatGroups({ source, flags }: RegExp): number[] {
  const emptyMatch = new RegExp(`|${source}`, flags).exec('') as RegExpExecArray;
  return emptyMatch.map(() => 0);
}

/** By pattern alone, so that a look-up builds no key; one pattern rarely has several flags. */
const cache = new Map<string, Regex[]>();

/** An expression for use on `text`, and on no other. */
export function compileRegex(text: string, pattern: string, flags = ''): Regex {
  const variants = cache.get(pattern) ?? [];
  let sample: string | undefined = text;
  for (const variant of variants) {
    if (variant.flags !== flags) continue;
    if (!variant.serves(text)) {
      sample = undefined;
      break;
    }
    tick(variant.steps);
    return variant;
  }
  const regex = new Regex(pattern, flags, sample);
  if (cache.size === MOST_CACHED) cache.clear();
  cache.set(pattern, [regex, ...variants.slice(0, 3)]);
  tickForSlowStep();
  return regex;
}

/** For the functions that divide a string, which an empty match would do without end. */
export function compileDivider(text: string, pattern: string, flags?: string): Regex {
  const regex = compileRegex(text, pattern, flags);
  if (!regex.matchesEmpty) return regex;
  throw new XyliteError('FORX0003', `The pattern '${pattern}' matches the empty string.`);
}
