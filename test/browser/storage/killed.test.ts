import { it } from 'vitest';
import { runKillRounds } from './kill-rounds.js';

it('keeps every acknowledged write, and no half of one, when the browser is killed', async () => {
  await runKillRounds({ count: 10, seed: 1 });
}, 400_000);
