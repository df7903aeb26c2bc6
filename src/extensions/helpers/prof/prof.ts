import {
  booleanOption,
  builtin,
  contextual,
  Decimal,
  lengthOf,
  MapBuilder,
  readOptions,
  tick,
  traceItems,
  XyliteError,
  type Builtin,
  type Call,
  type Integer,
  type Sequence,
  type XMap,
} from '../../../interface/index.js';
import { typeOfValue } from '../inspect/value-type.js';

const NEVER_MOVED = { nondeterministic: true };
const TRACK_OPTIONS = { time: booleanOption, memory: booleanOption, value: booleanOption };
const UNITS = ['b', 'kB', 'MB', 'GB', 'TB', 'PB', 'EB'];
const NAP_MILLISECONDS = 5;
/** Enough steps to make the watchdogs look. */
const STEPS_OF_A_NAP = 10_000;

/** Chromium tells a page about its heap. No browser tells a worker. */
interface Heap {
  readonly usedJSHeapSize: number;
  readonly totalJSHeapSize: number;
  readonly jsHeapSizeLimit: number;
}

const heap = (): Heap | undefined => (performance as { memory?: Heap }).memory;

interface Measurement {
  readonly value: Sequence;
  readonly milliseconds: number;
  readonly bytes: number | undefined;
}

function measure({ dynamic }: Call, evaluate: () => Sequence): Measurement {
  const usedBefore = heap()?.usedJSHeapSize;
  const start = performance.now();
  const value = evaluate();
  const milliseconds = performance.now() - start;
  const bytes = usedBefore && Math.max((heap() as Heap).usedJSHeapSize - usedBefore, 0);
  return { value, ...dynamic.journal.recall('prof:measure', () => ({ milliseconds, bytes })) };
}

function human(bytes: Integer): string {
  let amount = Number(bytes);
  let unit = 0;
  for (; amount >= 10_000 && unit < UNITS.length - 1; unit++) amount /= 1024;
  return `${Math.round(amount)} ${UNITS[unit]}`;
}

/** BaseX 7 took a flag for caching before the label. */
function labelOf(...args: unknown[]): string {
  return String(args.find((each) => each !== undefined && typeof each !== 'boolean') ?? '');
}

function track(call: Call, evaluate: () => Sequence, given: XMap | undefined): XMap {
  const options = readOptions(given, TRACK_OPTIONS, { owner: 'prof:track' });
  const { value, milliseconds, bytes } = measure(call, evaluate);
  const report = new MapBuilder();
  if (options.time !== false) report.set('time', Decimal.parse(milliseconds.toFixed(6)));
  if (options.memory) report.set('memory', bytes);
  if (options.value !== false) report.set('value', value);
  return report.build();
}

function sleep(milliseconds: Integer): undefined {
  const end = performance.now() + Number(milliseconds);
  // Without shared memory, which most pages lack, a thread can wait only by spinning.
  const canBlock = typeof SharedArrayBuffer !== 'undefined' && !('document' in globalThis);
  const cell = canBlock ? new Int32Array(new SharedArrayBuffer(4)) : undefined;
  for (let left = Number(milliseconds); left > 0; left = end - performance.now()) {
    if (cell) Atomics.wait(cell, 0, 0, Math.min(left, NAP_MILLISECONDS));
    tick(cell ? STEPS_OF_A_NAP : 1);
  }
  return undefined;
}

function runtime(name: string): number | undefined {
  const platform = globalThis as { navigator?: { hardwareConcurrency?: number } };
  const facts = new Map([
    ['used', heap()?.usedJSHeapSize],
    ['total', heap()?.totalJSHeapSize],
    ['max', heap()?.jsHeapSizeLimit],
    ['processors', platform.navigator?.hardwareConcurrency],
  ]);
  if (facts.has(name)) return facts.get(name);
  const known = [...facts.keys()].join(', ');
  throw new XyliteError('prof:option', `There is no figure '${name}'. Use one of: ${known}.`);
}

function traceType(call: Call, value: Sequence): Sequence {
  call.dynamic.trace(`${typeOfValue(value)}, size: ${lengthOf(value)}`);
  return value;
}

export const profFunctions: Builtin[] = [
  contextual(
    'prof:time($value! as item()*, $label? as xs:anyAtomicType, $last-label? as xs:string) as item()*',
    (call, evaluate, ...labels) => {
      const { value, milliseconds } = measure(call, evaluate);
      call.dynamic.trace(`${labelOf(...labels)}${milliseconds.toFixed(2)} ms`);
      return value;
    },
    NEVER_MOVED,
  ),
  contextual(
    'prof:memory($value! as item()*, $label? as xs:anyAtomicType, $last-label? as xs:string) as item()*',
    (call, evaluate, ...labels) => {
      const { value, bytes } = measure(call, evaluate);
      const amount = bytes === undefined ? 'unknown, as the platform hides it' : human(bytes);
      call.dynamic.trace(labelOf(...labels) + amount);
      return value;
    },
    { ...NEVER_MOVED, aliases: ['prof:mem'] },
  ),
  contextual('prof:track($value! as item()*, $options? as map(*)?) as map(*)', track, NEVER_MOVED),
  contextual(
    'prof:dump($value as item()*, $label? as xs:string) as empty-sequence()',
    (call, value, label) => void traceItems(call, value, label),
    NEVER_MOVED,
  ),
  contextual('prof:type($value as item()*) as item()*', traceType, {
    ...NEVER_MOVED,
    aliases: ['xquery:type'],
  }),
  // Called without an argument, it is given the local variables in scope by the checker.
  contextual(
    'prof:variables($variables? as map(*)) as empty-sequence()',
    (call, variables) =>
      void variables?.forEach((value, name) => traceItems(call, value, `$${name} := `)),
    NEVER_MOVED,
  ),
  builtin('prof:void($value as item()*) as empty-sequence()', () => undefined, NEVER_MOVED),
  builtin('prof:sleep($ms as xs:integer) as empty-sequence()', sleep, NEVER_MOVED),
  builtin('prof:human($bytes as xs:integer) as xs:string', human),
  contextual(
    'prof:current-ms() as xs:integer',
    ({ dynamic }) => dynamic.journal.recall('prof:current-ms', Date.now),
    NEVER_MOVED,
  ),
  contextual(
    'prof:current-ns() as xs:integer',
    ({ dynamic }) =>
      dynamic.journal.recall('prof:current-ns', () => Math.round(performance.now() * 1e6)),
    NEVER_MOVED,
  ),
  builtin('prof:runtime($name as xs:string) as xs:integer?', runtime, NEVER_MOVED),
  // In BaseX too this is a hint, and a browser takes none.
  builtin('prof:gc($count? as xs:integer) as empty-sequence()', () => undefined, NEVER_MOVED),
];
