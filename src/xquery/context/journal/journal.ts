import { XyliteError } from '../../../errors/xylite-error.js';
import type { RandomSource } from './random-source.js';
import { Suspension } from './suspension.js';
import { Track, type Entry, type Outcome } from './track.js';

type Action<T> = () => T | Promise<T>;

/** About how many bytes an entry takes beside its key. */
const ENTRY_WEIGHT = 100;
/** Beyond this, answers that can be had again are not kept, lest a long loop fill the memory. */
const MOST_WEIGHT = 64 * 2 ** 20;

/**
 * Makes every attempt at a query the same query. The evaluator is synchronous, so a query that has
 * to wait, or that another writer has overtaken, is abandoned and started again. The journal
 * outlives those attempts: it fixes the clock and the random numbers, and replays what the world
 * has answered.
 *
 * An action may give a promise. The attempt is then suspended, and the next gets the value.
 */
export class Journal {
  /** Whether it has had an effect. */
  hasActed = false;
  readonly #root = new Track();
  readonly #beforeActing: (() => void) | undefined;
  readonly #cleanUps: (() => void)[] = [];
  #track = this.#root;
  #now: number | undefined;
  #isReplayed = false;
  #weight = 0;

  /** @param beforeActing Called before the first effect. */
  constructor(beforeActing?: () => void) {
    this.#beforeActing = beforeActing;
  }

  /** Milliseconds since 1970, when it was first asked. */
  get now(): number {
    return (this.#now ??= Date.now());
  }

  get random(): RandomSource {
    return this.#track.random;
  }

  /** Whether somebody starts the query again. If not, nothing is recorded and nothing can wait. */
  get isReplayed(): boolean {
    return this.#isReplayed;
  }

  /** For what must last over all attempts and no longer. Only a job's journal is ended. */
  atEnd(cleanUp: () => void): void {
    this.#cleanUps.push(cleanUp);
  }

  end(): void {
    for (const cleanUp of this.#cleanUps.splice(0)) cleanUp();
  }

  /** To be called before each attempt, the first too. */
  beginAttempt(): void {
    this.#isReplayed = true;
    this.#track = this.#root;
    this.#root.rewind();
  }

  /**
   * For an action that does no harm when it is repeated, such as a reading. The nth call with a key
   * gets what the nth call with that key got in an earlier attempt.
   */
  recall<T>(key: string, action: Action<T>): T {
    return this.record(key, action, () => false);
  }

  /**
   * For an effect, which `key` must describe in full, and `action` is not repeated. An attempt that
   * asks for a new effect in the place of a recorded one fails.
   */
  once<T>(key: string, action: Action<T>): T {
    return this.record(key, action, () => true);
  }

  /** Like `once` or `recall`, for an action that may show only by running which of them it needs. */
  record<T>(key: string, action: Action<T>, isEffect: () => boolean): T {
    if (!this.#isReplayed) return action() as T;
    const track = this.#track;
    const { outcome } = track.take(key) ?? this.#perform(key, action, isEffect);
    if (!outcome) throw notRepeated('An effect was cut short');
    if (outcome instanceof Suspension) throw (track.suspension = outcome);
    if ('error' in outcome) throw outcome.error;
    return outcome.value as T;
  }

  /** Runs the jobs in turn, but lets them wait together, which takes one attempt for all. */
  together<T>(jobs: readonly (() => T)[]): T[] {
    if (!this.#isReplayed) return jobs.map((job) => job());
    const parent = this.#track;
    const fork = parent.forks++;
    const results: T[] = [];
    const waits: Promise<unknown>[] = [];
    for (const [index, job] of jobs.entries()) {
      try {
        results.push(this.#runOn(parent.branch(`${fork}.${index}`), job));
      } catch (thrown) {
        if (thrown instanceof Suspension) waits.push(thrown.until);
        // An error counts only when the jobs before it have none.
        else if (waits.length > 0 && thrown instanceof XyliteError) break;
        else throw thrown;
      }
    }
    if (waits.length > 0) throw (parent.suspension = new Suspension(Promise.all(waits)));
    return results;
  }

  /** For work that the jobs of `together` share, so that it matters not which asks for it first. */
  shared<T>(name: string, job: () => T): T {
    if (!this.#isReplayed) return job();
    const asking = this.#track;
    try {
      return this.#runOn(this.#root.branch(name), job);
    } catch (thrown) {
      if (thrown instanceof Suspension) asking.suspension = thrown;
      throw thrown;
    }
  }

  #runOn<T>(track: Track, job: () => T): T {
    if (track.suspension) throw track.suspension;
    const outer = this.#track;
    this.#track = track;
    try {
      return job();
    } finally {
      this.#track = outer;
    }
  }

  #perform(key: string, action: Action<unknown>, isEffect: () => boolean): Entry {
    const track = this.#track;
    if (isEffect()) {
      if (track.hasUnaskedEffect) throw notRepeated('What it read has changed');
      this.#act();
    }
    let outcome: Outcome;
    try {
      outcome = { value: action() };
    } catch (error) {
      if (!(error instanceof XyliteError)) {
        if (isEffect()) track.add({ key, isEffect: true, outcome: undefined });
        throw error;
      }
      outcome = { error };
    }
    const entry: Entry = { key, isEffect: isEffect(), outcome };
    const promise = 'value' in outcome && outcome.value instanceof Promise && outcome.value;
    if (promise) entry.outcome = settling(entry, promise);
    if (entry.isEffect) this.#act();
    this.#weight += key.length + ENTRY_WEIGHT;
    if (entry.isEffect || promise || this.#weight <= MOST_WEIGHT) track.add(entry);
    return entry;
  }

  #act(): void {
    if (!this.hasActed) this.#beforeActing?.();
    this.hasActed = true;
  }
}

function settling(entry: Entry, promise: Promise<unknown>): Suspension {
  return new Suspension(
    promise.then(
      (value) => (entry.outcome = { value }),
      (error: unknown) => (entry.outcome = { error }),
    ),
  );
}

function notRepeated(reason: string): XyliteError {
  return new XyliteError(
    'xylite:replay',
    `The query had to start again after it had acted outside the store. ${reason}, and going on ` +
      'would act a second time, so it was stopped. None of its updates was stored.',
  );
}
