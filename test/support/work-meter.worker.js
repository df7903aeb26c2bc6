/** The thread behind `WorkMeter`. V8 counts blocks only in code that it compiles after being asked. */
import { Session } from 'node:inspector/promises';
import { createRequire } from 'node:module';
import { runInThisContext } from 'node:vm';
import { parentPort, workerData } from 'node:worker_threads';

const session = new Session();
session.connect();
await session.post('Profiler.enable');
await session.post('Profiler.startPreciseCoverage', { callCount: true, detailed: true });

const MEASURED = 'measured.js';
const compile = (source) => runInThisContext(`(${source})`, { filename: MEASURED });
const engine = compile(`(require) => { ${workerData}; return engine; }`)(
  createRequire(import.meta.url),
);

let nativeSteps = 0;

/** The platform's own loops have no blocks, so each call counts as the elements that it passes. */
function countCalls(owner, names, stepsOf) {
  for (const name of names) {
    const native = owner[name];
    if (!native) continue;
    owner[name] = function (...args) {
      const result = Reflect.apply(native, this, args);
      nativeSteps += stepsOf(this, result, args) || 0;
      return result;
    };
  }
}

const TypedArray = Object.getPrototypeOf(Int32Array);
const WHOLE = ['join', 'reverse', 'sort', 'includes', 'lastIndexOf', 'shift', 'unshift', 'splice'];
const COPIES = ['slice', 'concat', 'flat', 'with', 'toReversed', 'toSorted', 'toSpliced'];
for (const list of [Array, TypedArray]) {
  const { prototype } = list;
  countCalls(list, ['from'], (_, copy) => copy.length);
  countCalls(prototype, COPIES, (_, copy) => copy.length);
  // Spreading, and making a set or a map, go through the iterator.
  countCalls(prototype, [...WHOLE, Symbol.iterator], (self) => self.length);
  countCalls(
    prototype,
    ['indexOf'],
    (self, index, args) => (index < 0 ? self.length : index) - (args[1] ?? 0),
  );
  countCalls(prototype, ['fill'], (self, _, args) => (args[2] ?? self.length) - (args[1] ?? 0));
  countCalls(prototype, ['copyWithin'], (self, _, args) => (args[2] ?? self.length) - args[1]);
}
countCalls(TypedArray.prototype, ['set'], (_self, _result, args) => args[0].length);
for (const { prototype } of [Map, Set])
  countCalls(prototype, [Symbol.iterator], (self) => self.size);

async function takeBlockCount() {
  const { result } = await session.post('Profiler.takePreciseCoverage');
  return result
    .filter(({ url }) => url === MEASURED)
    .flatMap(({ functions }) => functions.flatMap(({ ranges }) => ranges))
    .reduce((total, { count }) => total + count, 0);
}

parentPort.on('message', async ({ prepare, args }) => {
  const job = compile(prepare)(engine, ...args);
  await takeBlockCount();
  nativeSteps = 0;
  const result = job();
  const native = nativeSteps;
  parentPort.postMessage({ result, work: native + (await takeBlockCount()) });
});
