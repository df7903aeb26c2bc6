/**
 * Cooperative cancelling. The engine is synchronous, so one job runs at a time and one
 * module-level counter serves every loop in every layer.
 */
import { XyliteError } from './xylite-error.js';

/** Throws to stop the running job, and returns to let it go on. */
export type Watchdog = () => void;

const STOPPING_CODES = ['xylite:timeout', 'xylite:cancelled', 'xylite:replay'];

/** Whether it is an error of the work itself. One that stops the work is not caught or renamed. */
export function isFailure(error: unknown): error is XyliteError {
  return error instanceof XyliteError && !STOPPING_CODES.includes(error.code);
}

const STEPS_BETWEEN_CHECKS = 4096;

const state: { stepsLeft: number; watchdogs: Watchdog[] } = {
  stepsLeft: STEPS_BETWEEN_CHECKS,
  watchdogs: [],
};

/** Counts work. Any loop whose length the user controls calls it, with about a step per item. */
export function tick(steps = 1): void {
  state.stepsLeft -= steps;
  if (state.stepsLeft < 0) checkWatchdogs();
}

/** Counts a pass of the platform over a string, which takes time although it is no loop of ours. */
export function tickForText(length: number): void {
  tick(length >> 6);
}

/** Counts a call of the platform that may take milliseconds, such as compiling or compressing. */
export function tickForSlowStep(): void {
  checkWatchdogs();
}

function checkWatchdogs(): void {
  state.stepsLeft = STEPS_BETWEEN_CHECKS;
  for (const watchdog of state.watchdogs) watchdog();
}

/** Runs `job` under `watchdog`, and under those of the jobs around it. */
export function watched<T>(watchdog: Watchdog, job: () => T): T {
  const outer = state.watchdogs;
  state.watchdogs = [...outer, watchdog];
  try {
    return job();
  } finally {
    state.watchdogs = outer;
  }
}

/** Runs a job that must not stop half-way, such as applying edits to a table. */
export function unwatched<T>(job: () => T): T {
  const outer = state.watchdogs;
  state.watchdogs = [];
  try {
    return job();
  } finally {
    state.watchdogs = outer;
  }
}
