#!/usr/bin/env node
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { XyliteError } from '../errors/xylite-error.js';
import { type Arguments, readArguments, USAGE, usageError } from './arguments.js';
import { STANDARD_INPUT } from './inputs.js';
import { servePlayground } from './playground-server.js';
import { StepRunner } from './step-runner.js';

const EXIT_CODES = { failure: 1, usage: 2 };

async function runSteps(given: Arguments): Promise<void> {
  const steps = [...given.steps];
  if (steps.every(({ kind }) => kind === 'input' || kind === 'text')) {
    const isTaken = steps.some(({ kind, value }) => kind === 'input' && value === STANDARD_INPUT);
    if (process.stdin.isTTY || isTaken) throw usageError('Give a query or commands.');
    steps.push({ kind: 'bare', value: STANDARD_INPUT });
  }

  // A declaration of another encoding would be untrue.
  if (!/^(utf-?8|(us-)?ascii)$/i.test(given.serialization.encoding ?? 'utf-8')) {
    throw usageError('The output is written as UTF-8, so the encoding must be UTF-8 or US-ASCII.');
  }

  const runner = await StepRunner.open(given);
  const outputs: string[] = [];
  for (const step of steps) {
    const output = await runner.run(step);
    if (output === '') continue;
    const lines = output.endsWith('\n') ? output : `${output}\n`;
    if (given.output === undefined) process.stdout.write(lines);
    else outputs.push(lines);
  }
  // Only now, so that a failure leaves the file as it was, and an input can be its own output.
  if (given.output !== undefined) writeFileSync(given.output, outputs.join(''));
}

async function main(given: Arguments): Promise<void> {
  switch (given.action) {
    case 'help':
      return console.log(USAGE);
    case 'version':
      return console.log(XYLITE_VERSION);
    case 'playground': {
      const address = await servePlayground(join(import.meta.dirname, 'playground'), given.port);
      return console.log(`The playground is at ${address}`);
    }
    case 'run':
      return runSteps(given);
  }
}

function describe(error: unknown): string {
  if (!(error instanceof XyliteError)) return (error as Error).message;
  const { code, message, line, column, uri } = error;
  if (code === 'xylite:usage') return message;
  const place = line === undefined ? '' : `${uri ?? 'query'}:${line}:${column}: `;
  return `${place}[${code}] ${message}`;
}

// A reader such as `head` may close the pipe early.
process.stdout.on('error', (error: NodeJS.ErrnoException) => {
  if (error.code !== 'EPIPE') throw error;
  process.exit();
});

try {
  await main(readArguments(process.argv.slice(2)));
} catch (error) {
  console.error(describe(error));
  const isMisuse = error instanceof XyliteError && error.code === 'xylite:usage';
  process.exitCode = isMisuse ? EXIT_CODES.usage : EXIT_CODES.failure;
}
