import { XyliteError, type CallSite } from '../../../errors/xylite-error.js';
import type { Sequence } from '../../../xdm/sequence.js';
import { leaving, type Call, type Callee } from './call-stack.js';
import type { Frame } from './compiler.js';

/** Runs a job with the state that an expression sets up around its operand. */
export type Surroundings = <T>(job: () => T) => T;

/** The place of a step that the record has no room for. */
export const UNRECORDED = -1;
/** A finished loop takes one place, so this bounds only the turns of loops that are under way. */
const MOST_STEPS = 4096;
const UNFINISHED = Symbol('unfinished');

class Failure {
  constructor(readonly error: unknown) {}
}

/**
 * A deep call that is under way. It records the outcome of each step that must not be repeated, so
 * that its body can be run again from the start and arrive where it was interrupted.
 */
export class Activation {
  callee: Callee;
  frame: Frame;
  replays = 0;
  tailCalls = 0;
  /** How many bodies of `try` it is in. */
  attempts = 0;
  readonly #site: CallSite | undefined;
  #tailSite: CallSite | undefined = undefined;
  #item: Sequence;
  #position: number;
  #size: number;
  /** Two entries for each step: what took it, and its outcome. Steps within it follow until it ends. */
  readonly #record: unknown[] = [];
  #next = 0;

  /** @param place Where the caller's record is to have the outcome. */
  constructor(
    { callee, frame, site }: Call,
    readonly place: number,
    readonly surroundings: Surroundings | undefined,
  ) {
    this.callee = callee;
    this.frame = frame;
    this.#site = site;
    this.#item = frame.item;
    this.#position = frame.position;
    this.#size = frame.size;
  }

  /** Goes on as the call that its body ended in. */
  become({ callee, frame, site }: Call): void {
    this.callee = callee;
    this.frame = frame;
    this.#tailSite = site;
    this.#item = frame.item;
    this.#position = frame.position;
    this.#size = frame.size;
    if (this.#record.length > 0) this.#record.length = 0;
    this.#next = this.replays = 0;
    this.tailCalls++;
  }

  /** Prepares a replay. Parameters are never bound again, so only the focus has to be put back. */
  rewind(): void {
    const { frame } = this;
    frame.item = this.#item;
    frame.position = this.#position;
    frame.size = this.#size;
    this.#next = this.attempts = 0;
    this.replays++;
  }

  /** Gives the place of the next step. */
  begin(source: unknown): number {
    const record = this.#record;
    const place = this.#next;
    if (place >= 2 * MOST_STEPS) return UNRECORDED;
    if (place === record.length) record.push(source, UNFINISHED);
    else if (record[place] !== source)
      throw new XyliteError('xylite:internal', 'A deep call could not be resumed.');
    this.#next = place + 2;
    return place;
  }

  isFinished(place: number): boolean {
    return place !== UNRECORDED && this.#record[place + 1] !== UNFINISHED;
  }

  /** What a finished step returned or threw. */
  repeat(place: number): unknown {
    const outcome = this.#record[place + 1];
    if (outcome instanceof Failure) throw outcome.error;
    return outcome;
  }

  /** Keeps the outcome of a step, and forgets the steps within it. */
  finish<T>(place: number, outcome: T): T {
    if (place === UNRECORDED) return outcome;
    const record = this.#record;
    record[place + 1] = outcome;
    this.#next = place + 2;
    while (record.length > place + 2) record.pop();
    return outcome;
  }

  fail(place: number, error: unknown): void {
    this.finish(place, new Failure(error));
  }

  /** Records on an error that it has ended this call. */
  leave(error: unknown): unknown {
    return leaving(leaving(error, this.#tailSite), this.#site);
  }
}
