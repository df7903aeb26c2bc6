import { createInterface } from 'node:readline';
import { describeFailure } from './failures.js';
import type { StepRunner } from './step-runner.js';

const GREETING = `Xylite ${XYLITE_VERSION}. Type a command or a query. HELP lists the commands, EXIT ends.`;

/** Runs a line at a time until the input ends. A final backslash joins a line to the next. */
export async function runConsole(runner: StepRunner): Promise<void> {
  const { stdin: input, stdout: output } = process;
  const isTerminal = input.isTTY === true;
  const lines = createInterface({ input, output: isTerminal ? output : undefined });
  let begun = '';
  const prompt = (): void => {
    lines.setPrompt(begun === '' ? '> ' : '… ');
    if (isTerminal) lines.prompt();
  };
  if (isTerminal) console.log(GREETING);
  prompt();
  for await (const line of lines) {
    const text = begun + line;
    begun = text.endsWith('\\') ? `${text.slice(0, -1)}\n` : '';
    if (/^\s*(exit|quit)\s*$/i.test(text)) break;
    if (begun === '' && !/^\s*(#|$)/.test(text)) await runLine(runner, text, isTerminal);
    prompt();
  }
  lines.close();
}

async function runLine(runner: StepRunner, text: string, isTerminal: boolean): Promise<void> {
  // The terminal itself then turns Ctrl+C into a signal, which ends even a query that never would.
  if (isTerminal) process.stdin.setRawMode(false);
  try {
    const result = await runner.runLine(text);
    if (result !== '') console.log(result.replace(/\n$/, ''));
  } catch (error) {
    console.error(describeFailure(error));
    if (!isTerminal) process.exitCode = 1;
  } finally {
    if (isTerminal) process.stdin.setRawMode(true);
  }
}
