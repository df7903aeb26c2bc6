/** BaseX's process module. */
import { spawn } from 'node:child_process';
import { arch, EOL, homedir, release, tmpdir, type } from 'node:os';
import { delimiter, sep } from 'node:path';
import {
  contextual,
  decodeString,
  element,
  encodeString,
  normalizeLineEnds,
  numberOption,
  readOptions,
  stringOption,
  XMap,
  XyliteError,
  type BuiltinTraits,
  type Call,
  type Item,
  type WorkerExtension,
  type XNode,
} from '../../interface/index.js';
import { runProgram, type Invocation } from './run-program.js';

const ADMIN: BuiltinTraits = { nondeterministic: true, permission: 'admin' };
const CODING_ERRORS = { unknownEncoding: 'proc:encoding', conversion: 'proc:encoding' };
const OPTION_TYPES = {
  encoding: stringOption,
  input: stringOption,
  dir: stringOption,
  timeout: numberOption,
};

type Arguments = [command: string, args: readonly string[] | undefined, options: Item | undefined];

interface Result {
  readonly output: string;
  readonly error: string;
  /** Absent if the program could not be started. */
  readonly code?: number;
}

function requireAdmin({ dynamic }: Call): void {
  dynamic.access.requireOn(undefined, 'admin', 'Using processes');
}

/** In BaseX 7 the third argument was the encoding. */
function invocationOf(
  ...[command, args = [], given]: Arguments
): Invocation & { encoding?: string } {
  const map = typeof given === 'string' ? XMap.of('encoding', given) : given;
  const {
    encoding,
    input = '',
    dir,
    timeout,
  } = readOptions(map, OPTION_TYPES, { owner: 'a process' });
  const bytes = encodeString(input, encoding, CODING_ERRORS);
  return { command, args, directory: dir, input: bytes, timeout, encoding };
}

/** A query that starts again gets the same result, and starts no second process. */
function once<T>(call: Call, invocation: Invocation, action: () => T): T {
  requireAdmin(call);
  const input = Buffer.from(invocation.input ?? []).toString('base64');
  return call.dynamic.journal.once(`proc ${JSON.stringify({ ...invocation, input })}`, action);
}

function run(call: Call, ...args: Arguments): Result {
  const invocation = invocationOf(...args);
  const outcome = once(call, invocation, () => runProgram(invocation));
  if ('failure' in outcome) {
    return { output: '', error: `Cannot run '${invocation.command}': ${outcome.failure}` };
  }
  const textOf = (bytes: Uint8Array): string =>
    normalizeLineEnds(decodeString(bytes, invocation.encoding, CODING_ERRORS, true));
  return { output: textOf(outcome.output), error: textOf(outcome.error), code: outcome.code };
}

function system(call: Call, ...args: Arguments): string {
  const { output, error, code } = run(call, ...args);
  if (code === 0) return output;
  if (code === undefined) throw new XyliteError('proc:error', error);
  const message = error.trim() || `'${args[0]}' ended with the status ${code}.`;
  throw new XyliteError(`proc:code${String(code).padStart(4, '0')}`, message);
}

function execute(call: Call, ...args: Arguments): XNode {
  const { output, error, code } = run(call, ...args);
  const parts = Object.entries({ output, error, code: String(code ?? '') })
    .filter(([, text]) => text !== '')
    .map(([name, text]) => element(name, {}, text));
  return element('result', {}, parts).toNode();
}

function fork(call: Call, ...given: Arguments): undefined {
  const invocation = invocationOf(...given);
  const { command, args, directory, input } = invocation;
  once(call, invocation, () => {
    const child = spawn(command, args, { cwd: directory, stdio: ['pipe', 'ignore', 'ignore'] });
    child.on('error', () => undefined).unref();
    child.stdin.on('error', () => undefined).end(input);
    if (child.pid === undefined) throw new XyliteError('proc:error', `Cannot run '${command}'.`);
  });
}

/** Those of Java's system properties that mean something here. */
function properties(call: Call): Map<string, string> {
  requireAdmin(call);
  return new Map([
    ['file.encoding', 'UTF-8'],
    ['file.separator', sep],
    ['java.io.tmpdir', tmpdir()],
    ['line.separator', EOL],
    ['os.arch', arch()],
    ['os.name', type()],
    ['os.version', release()],
    ['path.separator', delimiter],
    ['user.dir', process.cwd()],
    ['user.home', homedir()],
  ]);
}

const PARAMETERS = '$command as xs:string, $arguments? as xs:string*, $options? as item()?';

export const proc: WorkerExtension = {
  name: 'proc',
  functions: [
    contextual(`proc:system(${PARAMETERS}) as xs:string`, system, ADMIN),
    contextual(`proc:execute(${PARAMETERS}) as element()`, execute, { ...ADMIN, constructs: true }),
    contextual(`proc:fork(${PARAMETERS}) as empty-sequence()`, fork, ADMIN),
    contextual(
      'proc:property($name as xs:string) as xs:string?',
      (call, name) => properties(call).get(name),
      ADMIN,
    ),
    contextual(
      'proc:property-names() as xs:string*',
      (call) => [...properties(call).keys()],
      ADMIN,
    ),
  ],
};
