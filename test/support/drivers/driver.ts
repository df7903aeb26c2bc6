import type { Route } from '../site.js';

/** All that a browser must be able to do for the tests that run in every one. */
export interface Driver {
  /** What it needs the test's site to serve. */
  readonly routes?: Record<string, Route>;
  /** Starts the browser, on the profile that it had before. */
  start(origin: string): Promise<void>;
  openTab(url: string): Promise<DrivenTab>;
  stop(): Promise<void>;
}

export interface DrivenTab {
  /** Evaluates an expression that gives a promise of a string. Several may be under way. */
  run(expression: string): Promise<string>;
  reload(): Promise<void>;
  close(): Promise<void>;
}
