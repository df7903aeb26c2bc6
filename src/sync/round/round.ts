import type { SyncResult } from '../common/types.js';
import { Round, Tally, type Setup } from './context.js';
import { Contended } from './ledger.js';
import { probe } from './probe.js';
import { pull } from './pull.js';
import { push } from './push.js';
import { settleSending } from './sending.js';
import { StartOver, type Head } from './state.js';

export interface RoundOutcome {
  readonly result: SyncResult;
  /** How far both sides have been followed, unless races have left something to do. */
  readonly reached?: Pick<Head, 'localCursor' | 'remoteCursor'>;
}

const MOST_STARTS = 5;

async function attempt(round: Round): Promise<RoundOutcome['reached']> {
  const { state, ledger } = round;
  const { remote, options, signal } = round.setup;
  const mayWrite = options.mode !== 'pull';
  await state.load();
  await ledger.read();
  if (mayWrite && !state.head.probed) {
    await state.update({ probed: await probe(remote, state.head.device, signal) });
  }
  if (mayWrite && !ledger.exists) await ledger.announce([]);
  await settleSending(round);
  await pull(round);
  const isUnfinished = mayWrite && (await push(round));
  return isUnfinished ? undefined : state.head;
}

/** Pulls, merges and pushes. It may be cut short anywhere: what is stored is always consistent. */
export async function runRound(setup: Setup): Promise<RoundOutcome> {
  const tally = new Tally();
  for (let starts = 1; ; starts++) {
    const round = new Round(setup, tally);
    try {
      const reached = await attempt(round);
      return { result: tally.result, reached };
    } catch (thrown) {
      if (thrown instanceof StartOver && starts < MOST_STARTS) continue;
      if (!(thrown instanceof StartOver || thrown instanceof Contended)) throw thrown;
      const message = 'Others kept getting in first. What is left waits for the next round.';
      round.report({ code: 'sync:contended', message });
      return { result: tally.result };
    }
  }
}
