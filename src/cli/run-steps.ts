import { writeFileSync } from 'node:fs';
import { type Arguments, type Step, usageError } from './arguments.js';
import { runConsole } from './console.js';
import { STANDARD_INPUT } from './inputs.js';
import { StepRunner } from './step-runner.js';

async function runInOrder(
  runner: StepRunner,
  steps: Step[],
  file: string | undefined,
): Promise<void> {
  const outputs: string[] = [];
  for (const step of steps) {
    const output = await runner.run(step);
    if (output === '') continue;
    const lines = output.endsWith('\n') ? output : `${output}\n`;
    if (file === undefined) process.stdout.write(lines);
    else outputs.push(lines);
  }
  // Only now, so that a failure leaves the file as it was, and an input can be its own output.
  if (file !== undefined) writeFileSync(file, outputs.join(''));
}

export async function runSteps(given: Arguments): Promise<void> {
  const steps = [...given.steps];
  const onlyLoads = steps.every(({ kind }) => kind === 'input' || kind === 'text');
  const isTaken = steps.some(({ kind, value }) => kind === 'input' && value === STANDARD_INPUT);
  const isInteractive = onlyLoads && process.stdin.isTTY && given.output === undefined;
  const isConsole = given.isConsole || isInteractive;
  if (onlyLoads && !isConsole) {
    if (process.stdin.isTTY || isTaken) throw usageError('Give a query or commands.');
    steps.push({ kind: 'bare', value: STANDARD_INPUT });
  }

  // A declaration of another encoding would be untrue.
  if (!/^(utf-?8|(us-)?ascii)$/i.test(given.serialization.encoding ?? 'utf-8')) {
    throw usageError('The output is written as UTF-8, so the encoding must be UTF-8 or US-ASCII.');
  }

  const runner = await StepRunner.open(given);
  try {
    await runInOrder(runner, steps, given.output);
    if (isConsole) await runConsole(runner);
  } finally {
    // In memory, jobs that are still to come keep the command running.
    if (given.data !== undefined || isConsole) await runner.close();
  }
}
