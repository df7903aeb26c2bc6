/** BaseX 9's `jobs:` module, which is `job:` in BaseX 10. */
import {
  absoluteUri,
  atomicTypeOf,
  booleanOption,
  contextual,
  detachedValue,
  element,
  loadText,
  MapBuilder,
  QName,
  readOptions,
  stringOption,
  systemFiles,
  timestamp,
  XMap,
  xs,
  XyliteError,
  type Atomic,
  type Builtin,
  type BuiltinTraits,
  type Call,
  type Sequence,
  type XNode,
} from '../../interface/index.js';
import { durationText, readSchedule } from './schedule.js';
import { currentJob, jobs, type JobScheduler, type JobStatus } from './scheduler.js';
import { deleteService, listServices, saveService } from './services.js';

const EVAL_OPTIONS = {
  id: stringOption,
  cache: booleanOption,
  service: booleanOption,
  start: stringOption,
  interval: stringOption,
  end: stringOption,
  'base-uri': stringOption,
  log: stringOption,
};

/** Asks the scheduler once, however often the query is rerun. */
function ask<T>(
  { dynamic }: Call,
  key: string,
  question: (scheduler: JobScheduler) => T | Promise<T>,
): T {
  const scheduler = dynamic.get(jobs);
  return dynamic.journal.recall(`jobs:${key}`, () => question(scheduler));
}

function currentId(call: Call): string {
  return (call.dynamic.get(currentJob).id ??= ask(call, 'current', (all) => all.newId()));
}

function readBindings(map: XMap | undefined): Map<string, Sequence> {
  const bindings = new Map<string, Sequence>();
  map?.forEach((value, key) => {
    const name = key instanceof QName ? key.expanded : String(key).replace(/^\$/, '');
    bindings.set(name.replace(/^\{/, 'Q{'), detachedValue(value, 'basex:store'));
  });
  return bindings;
}

function evaluate(
  call: Call,
  source: Atomic,
  variables: XMap | undefined,
  given: Sequence,
): string {
  const options = readOptions(given, EVAL_OPTIONS, { owner: 'jobs:eval' });
  const { cache = false, start, interval, end, log } = options;
  const address = atomicTypeOf(source) === xs.anyURI ? String(source) : undefined;
  const query = address === undefined ? String(source) : loadText(call, address);
  const baseUri =
    options['base-uri'] ?? (address ? absoluteUri(call, address) : call.static.baseUri);
  const bindings = readBindings(variables);
  if (cache && interval) throw new XyliteError('jobs:options', 'A repeated job cannot be cached.');
  if (options.service && bindings.size > 0) {
    throw new XyliteError('jobs:service', 'A service cannot have variables bound.');
  }
  const { permission } = call.dynamic;
  const scheduler = call.dynamic.get(jobs);
  const id = call.dynamic.journal.once(`jobs:eval ${query}`, () => {
    const schedule = readSchedule(options, Date.now());
    return scheduler.start({
      id: options.id,
      query,
      bindings,
      baseUri,
      cache,
      schedule,
      permission,
      log,
    });
  });
  if (options.service) {
    saveService(call.dynamic.get(systemFiles), { id, query, baseUri, start, interval, end, log });
  }
  return id;
}

function wait(call: Call, id: string): undefined {
  if (id === call.dynamic.get(currentJob).id) {
    throw new XyliteError('jobs:self', 'A job cannot wait for itself.');
  }
  ask(call, `wait ${id}`, (all) => all.endOfRun(id, true));
  return undefined;
}

function isFinished(call: Call, id: string): boolean {
  if (id === call.dynamic.get(currentJob).id) return false;
  ask(call, `finished ${id}`, (all) => all.endOfRun(id, false));
  return true;
}

function result(call: Call, id: string): Sequence {
  isFinished(call, id);
  return ask(call, `result ${id}`, (all) => all.takeResult(id));
}

/** Runs a job, and waits for its result. */
function execute(call: Call, source: Atomic, variables: XMap | undefined): Sequence {
  const id = evaluate(call, source, variables, XMap.of('cache', true));
  wait(call, id);
  return result(call, id);
}

function stop(call: Call, id: string, given: Sequence): undefined {
  const { service } = readOptions(given, { service: booleanOption }, { owner: 'jobs:stop' });
  ask(call, `stop ${id}`, (all) => all.stop(id));
  if (service) deleteService(call.dynamic.get(systemFiles), id);
  return undefined;
}

/** The attributes of `jobs:list-details`, which are also the columns of `JOBS LIST`. */
export function jobDetails(job: JobStatus): Record<string, string | undefined> {
  const { id, state, duration, schedule, created } = job;
  const isPlanned = state === 'scheduled';
  return {
    id,
    type: 'QueryJob',
    state,
    user: 'admin',
    duration: duration === undefined ? undefined : durationText(duration),
    start: isPlanned ? timestamp(schedule.start) : undefined,
    end: schedule.end === undefined ? undefined : timestamp(schedule.end),
    interval: schedule.interval === undefined ? undefined : durationText(schedule.interval),
    reads: '(none)',
    writes: '(none)',
    time: timestamp(created),
  };
}

/** With the query that asks. */
function allJobs(call: Call): { id: string; element: () => XNode }[] {
  const listed = ask(call, 'list', (all) => all.list()).map((job) => ({
    id: job.id,
    element: () => element('job', jobDetails(job), job.query).toNode(),
  }));
  const id = currentId(call);
  if (listed.some((job) => job.id === id)) return listed;
  const attributes = { id, type: 'XQuery', state: 'running', user: 'admin' };
  const { text } = call.dynamic.get(currentJob);
  const time = timestamp(call.dynamic.now);
  return [...listed, { id, element: () => element('job', { ...attributes, time }, text).toNode() }];
}

function bindingsOf(call: Call, id: string): XMap {
  const map = new MapBuilder();
  const job = ask(call, 'list', (all) => all.list()).find((each) => each.id === id);
  for (const [name, value] of job?.bindings ?? []) map.set(name, value);
  return map.build();
}

function services({ dynamic }: Call): XNode[] {
  return listServices(dynamic.get(systemFiles)).map(({ query, baseUri = '', ...others }) =>
    element('job', { 'base-uri': baseUri, ...others }, query).toNode(),
  );
}

function traits(...names: string[]): BuiltinTraits {
  const aliases = names.map((name) => `job:${name}`);
  return { permission: 'admin', nondeterministic: true, constructs: true, aliases };
}

export const jobFunctions: Builtin[] = [
  contextual(
    'jobs:eval($query as xs:anyAtomicType, $bindings? as map(*)?, $options? as map(*)?) as xs:string',
    evaluate,
    traits('eval'),
  ),
  contextual(
    'job:execute($query as xs:anyAtomicType, $bindings? as map(*)?) as item()*',
    execute,
    traits(),
  ),
  contextual('jobs:current() as xs:string', currentId, traits('current')),
  contextual(
    'jobs:list() as xs:string*',
    (call) => allJobs(call).map(({ id }) => id),
    traits('list'),
  ),
  contextual(
    'jobs:list-details($id? as xs:string) as element(job)*',
    (call, id) =>
      allJobs(call).flatMap((job) => (id === undefined || job.id === id ? job.element() : [])),
    traits('list-details'),
  ),
  contextual('jobs:bindings($id as xs:string) as map(*)', bindingsOf, traits('bindings')),
  contextual('jobs:finished($id as xs:string) as xs:boolean', isFinished, traits('finished')),
  contextual('jobs:wait($id as xs:string) as empty-sequence()', wait, traits('wait')),
  contextual('jobs:result($id as xs:string) as item()*', result, traits('result')),
  contextual(
    'jobs:stop($id as xs:string, $options? as map(*)?) as empty-sequence()',
    stop,
    traits('stop', 'remove'),
  ),
  contextual('jobs:services() as element(job)*', services, traits('services')),
];
