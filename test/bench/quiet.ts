import { cpus } from 'node:os';
import { setTimeout as pause } from 'node:timers/promises';

/** In milliseconds. */
const WINDOW = 100;
const PATIENCE = 3000;
/** Of one core. */
const QUIET_SHARE = 0.15;

function busyTime(): number {
  return cpus().reduce((sum, { times }) => sum + times.user + times.nice + times.sys, 0);
}

/** Each engine goes on compiling and collecting after its turn, which would slow the next one. */
export async function untilQuiet(): Promise<void> {
  for (let waited = 0; waited < PATIENCE; waited += WINDOW) {
    const before = busyTime();
    await pause(WINDOW);
    if (busyTime() - before <= WINDOW * QUIET_SHARE) return;
  }
}
