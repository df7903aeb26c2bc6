/** Runs cases whose answers came from BaseX 9.7.2, each on a new store and through the public API. */
import { readFileSync } from 'node:fs';
import { open, XyliteError, type Extension, type Store } from '../../../src/index.js';

export interface Case {
  readonly id: string;
  readonly area: string;
  readonly setup?: string[];
  /** The positions of the setup commands that must fail. */
  readonly fails?: number[];
  readonly query?: string;
  readonly command?: string;
  readonly expect?: string;
  /** `*` stands for any code. */
  readonly error?: string;
}

/** Only catches a hang. */
const LIMITS = { timeout: 60_000 };

export function readCases(file: string | URL): Case[] {
  const lines = readFileSync(file, 'utf8').trim().split('\n');
  return lines.map((line) => JSON.parse(line) as Case);
}

/** What went wrong, or `undefined` if the case passes. */
export async function runCase(
  testCase: Case,
  extensions: Extension[] = [],
): Promise<string | undefined> {
  const store = await open({ storage: 'memory', extensions });
  try {
    return (await setUp(store, testCase)) ?? (await check(store, testCase));
  } finally {
    await store.close();
  }
}

async function setUp(store: Store, { setup = [], fails = [] }: Case): Promise<string | undefined> {
  for (const [index, command] of setup.entries()) {
    const outcome = await outcomeOf(store.execute(command, LIMITS));
    const failed = outcome instanceof XyliteError;
    if (failed !== fails.includes(index) || isCrash(outcome)) {
      return `the setup ${command} gave ${describe(outcome)}`;
    }
  }
  return undefined;
}

async function check(store: Store, testCase: Case): Promise<string | undefined> {
  const { query, command = '', expect, error } = testCase;
  const outcome = await outcomeOf(
    query === undefined ? store.execute(command, LIMITS) : store.serialize(query, LIMITS),
  );
  const passes =
    outcome instanceof XyliteError
      ? error === outcome.code || (error === '*' && !isCrash(outcome))
      : outcome === expect;
  if (passes) return undefined;
  return `expected ${error ?? JSON.stringify(expect)}, got ${describe(outcome)}`;
}

function outcomeOf(call: Promise<string>): Promise<string | XyliteError> {
  return call.catch((error: unknown) => {
    if (error instanceof XyliteError) return error;
    throw error;
  });
}

function isCrash(outcome: string | XyliteError): boolean {
  return outcome instanceof XyliteError && outcome.code === 'xylite:internal';
}

function describe(outcome: string | XyliteError): string {
  return outcome instanceof XyliteError
    ? `${outcome.code} (${outcome.message})`
    : JSON.stringify(outcome);
}
