import { parseArgs } from 'node:util';
import { runKillRounds } from '../browser/storage/kill-rounds.js';
import setUp from '../support/global-setup.js';

const USAGE = 'Usage: npm run soak -- [--count KILLS] [--seed NUMBER]';

function refuse(reason: string): never {
  console.error(`${reason}\n${USAGE}`);
  process.exit(2);
}

function wholeNumber(name: string, text: string, least: number): number {
  if (/^\d+$/.test(text) && Number(text) >= least) return Number(text);
  return refuse(`--${name} must be a whole number from ${least}, not "${text}".`);
}

function readOptions(): { count: number; seed: number } {
  try {
    const { values } = parseArgs({
      options: { count: { type: 'string' }, seed: { type: 'string' } },
    });
    const { count = '200', seed = '1' } = values;
    return { count: wholeNumber('count', count, 1), seed: wholeNumber('seed', seed, 0) };
  } catch (error) {
    return refuse((error as Error).message);
  }
}

const options = readOptions();
const tearDown = setUp();
try {
  await runKillRounds(options, (round, acknowledged, stored) =>
    console.log(
      `Kill ${round}: ${stored.updates} updates stored, ${acknowledged.updates} acknowledged; ` +
        `${stored.puts} puts stored, ${acknowledged.puts} acknowledged`,
    ),
  );
  console.log(`${options.count} kills, seed ${options.seed}: nothing lost, nothing half stored.`);
} finally {
  tearDown();
}
