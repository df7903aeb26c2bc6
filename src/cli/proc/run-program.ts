/** Another thread runs the program while this one waits, so that a timeout can still stop it. */
import { MessageChannel, receiveMessageOnPort, Worker } from 'node:worker_threads';
import { tickForSlowStep } from '../../errors/watchdog.js';
import { XyliteError } from '../../errors/xylite-error.js';

export interface Invocation {
  /** Started without a shell, so that an argument is only ever an argument. */
  readonly command: string;
  readonly args: readonly string[];
  readonly directory?: string;
  readonly input?: Uint8Array;
  /** In seconds. */
  readonly timeout?: number;
}

export type Outcome =
  | { readonly output: Uint8Array; readonly error: Uint8Array; readonly code: number }
  | { readonly failure: string };

const POLL_MILLISECONDS = 20;

/** `state` holds whether the program has ended, and its process id. */
const RUNNER_SOURCE = `
const { spawn } = process.getBuiltinModule('node:child_process');
const { signals } = process.getBuiltinModule('node:os').constants;
process.getBuiltinModule('node:worker_threads').parentPort.on('message', (job) => {
  const { invocation: { command, args, directory, input }, port, state } = job;
  const finish = (outcome) => {
    port.postMessage(outcome);
    Atomics.store(state, 0, 1);
    Atomics.notify(state, 0);
  };
  try {
    const child = spawn(command, args, { cwd: directory });
    Atomics.store(state, 1, child.pid ?? 0);
    const [output, error] = [[], []];
    child.on('error', ({ message }) => finish({ failure: message }));
    child.stdout.on('data', (chunk) => output.push(chunk));
    child.stderr.on('data', (chunk) => error.push(chunk));
    child.stdin.on('error', () => {}).end(input);
    child.on('close', (code, signal) => {
      try {
        finish({ output: Buffer.concat(output), error: Buffer.concat(error), code: code ?? 128 + signals[signal] });
      } catch ({ message }) {
        finish({ failure: message });
      }
    });
    port.on('message', () => {}).on('close', () => child.kill('SIGKILL'));
  } catch ({ message }) {
    finish({ failure: message });
  }
});`;

let runner: Worker | undefined;

export function runProgram(invocation: Invocation): Outcome {
  const { command, timeout } = invocation;
  runner ??= new Worker(RUNNER_SOURCE, { eval: true, execArgv: [] });
  runner.unref();
  const { port1: answers, port2: port } = new MessageChannel();
  const state = new Int32Array(new SharedArrayBuffer(2 * Int32Array.BYTES_PER_ELEMENT));
  const deadline = timeout ? performance.now() + timeout * 1000 : Infinity;
  runner.postMessage({ invocation, port, state }, [port]);
  try {
    while (Atomics.wait(state, 0, 0, POLL_MILLISECONDS) === 'timed-out') {
      tickForSlowStep();
      if (performance.now() < deadline) continue;
      throw new XyliteError('proc:timeout', `'${command}' was stopped after ${timeout} s.`);
    }
    return receiveMessageOnPort(answers)?.message as Outcome;
  } catch (stop) {
    // The command may exit before the other thread has noticed that the port is closed.
    kill(Atomics.load(state, 1));
    throw stop;
  } finally {
    answers.close();
  }
}

function kill(processId: number): void {
  try {
    if (processId > 0) process.kill(processId, 'SIGKILL');
  } catch {
    // It has just ended by itself.
  }
}
