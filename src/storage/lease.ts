/**
 * Reading the revision costs several times as much as a small query, so a run of calls shares one
 * read. The store names one tab as the holder of its lease. That tab trusts a revision for
 * `TRUST_TIME` from the moment that it asked for it. Any other tab that commits takes the lease
 * over, and lets that time run out before it acknowledges. It needs no answer from the holder, which
 * may be busy, frozen or gone.
 */
import { randomId, type Revision } from './storage.js';

/** All in milliseconds. Releases that share a store must agree on them. */
const TRUST_TIME = 10;
/** Browsers blur their clocks, some so much that `TRUST_TIME` cannot be measured. */
const COARSEST_CLOCK = 2;
const HANDOVER_TIME = TRUST_TIME + 2 * COARSEST_CLOCK + 1;

/** A tab that only reads takes the lease once so many reads in a row could have used it. */
const READS_BEFORE_CLAIM = 32;

/** One transaction's look at the store. */
export interface Look {
  readonly start: number;
  /** The same moment by the wall clock. */
  readonly wallStart: number;
}

/** `performance.now()` may stand still while the machine sleeps, and the wall clock may be set. */
function isRecent({ start, wallStart }: Look): boolean {
  return performance.now() - start < TRUST_TIME && Math.abs(Date.now() - wallStart) < TRUST_TIME;
}

export class Lease {
  /** This tab's name, as the store has it while this tab is the holder. */
  readonly id = randomId();
  /** Resolves when no earlier holder trusts anything any more. */
  handover: Promise<void> = Promise.resolve();
  #look: Look = { start: -Infinity, wallStart: -Infinity };
  #revision: Revision | undefined;
  #isClockFine = false;
  #missedReads = 0;

  /** The store's revision, as far as any commit that has been acknowledged goes. */
  get revision(): Revision | undefined {
    return isRecent(this.#look) ? this.#revision : undefined;
  }

  get isWorthClaiming(): boolean {
    return this.#isClockFine && this.#missedReads >= READS_BEFORE_CLAIM;
  }

  /** To be called before a transaction is made. It ends the trust in all earlier ones. */
  look(): Look {
    const start = performance.now();
    if (start - this.#look.start >= TRUST_TIME) this.#missedReads = 0;
    this.#revision = undefined;
    return (this.#look = { start, wallStart: Date.now() });
  }

  /** Notes what the transaction has found, or has stored. */
  saw(look: Look, revision: Revision, holder: string | undefined): void {
    const elapsed = performance.now() - look.start;
    this.#isClockFine ||= elapsed > 0 && elapsed <= COARSEST_CLOCK;
    if (holder !== this.id) this.#missedReads++;
    else if (look === this.#look && this.#isClockFine) this.#revision = revision;
  }

  /** Even a commit that fails may have gone through, so the wait follows either way. */
  takeOver(commit: Promise<unknown>): void {
    const wait = (): Promise<void> => new Promise((resume) => setTimeout(resume, HANDOVER_TIME));
    this.handover = commit.then(wait, wait);
    this.#missedReads = 0;
  }
}
