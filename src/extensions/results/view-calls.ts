import type {
  Control,
  Host,
  RunReport,
  RunRequest,
  ViewCall,
  ViewRequests,
} from '../../interface/index.js';
import { isUnknownPrefix, withPrefixAdvice } from './hints.js';
import { readerOf, type Present } from './readers.js';
import { evaluate, hintsOf } from './run.js';
import { viewHandlers, type Asked } from './view-handlers.js';
import { ViewState } from './view-state.js';

/** The requests that may change where the user is. */
const MOVES = new Set<keyof ViewRequests>(['select', 'selectInPlot', 'navigate', 'folder']);

const statesByHost = new WeakMap<Host, Map<number, ViewState>>();

/** The service's `view` call. */
export function view(host: Host, call: ViewCall, control: Control): Promise<unknown> | undefined {
  const states = statesByHost.get(host) ?? new Map<number, ViewState>();
  statesByHost.set(host, states);
  const { name, views } = call;
  if (name === 'close') return void states.delete(views);
  const state = states.get(views) ?? new ViewState();
  states.set(views, state);
  if (name === 'run') return run(host, call, control, state);
  const handlers = host.extensions.run(() => viewHandlers.all());
  const handler = handlers.find((each) => Object.hasOwn(each, name))?.[name];
  if (handler) {
    const asked: Asked = {
      host,
      call,
      control,
      state,
      read: (work) => read(host, call, control, state, work),
    };
    return handler(asked, call.request as never);
  }
  const answer = readerOf(host, name);
  if (name === 'clear') {
    state.turn++;
    state.keep(undefined);
  }
  control.readsOnly?.();
  return read(host, call, control, state, (present) => answer(present, call.request as never));
}

function read<T>(
  host: Host,
  call: ViewCall,
  control: Control,
  state: ViewState,
  work: (present: Present) => T,
): Promise<T> {
  return host.read(call, control, (reader) => {
    const name = call.database ?? host.session.opened;
    const database = name === undefined ? undefined : reader.database(name);
    state.synchronize(database, host.revision);
    const answer = work({ host, call, reader, database, state, scene: state.scene });
    if (MOVES.has(call.name)) state.remember();
    return answer;
  });
}

async function run(
  host: Host,
  call: ViewCall,
  control: Control,
  state: ViewState,
): Promise<RunReport> {
  const turn = ++state.turn;
  const traces: string[] = [];
  const start = performance.now();
  const evaluation = await evaluate(host, call, control, traces, state).catch(
    async (error: unknown) => {
      if (!isUnknownPrefix(error) || call.permission === 'none') throw error;
      throw await read(host, call, {}, state, ({ scene }) => withPrefixAdvice(error, scene));
    },
  );
  const milliseconds = performance.now() - start;
  const updating = evaluation.query?.compiled.updating ?? false;
  const { opened } = host.session;
  if (turn === state.turn) state.keep(evaluation);
  // An update is stored by now, so it must not be reported as cancelled or timed out.
  return read(host, { ...call, timeout: undefined }, {}, state, () => {
    const isWritten = (call.request as RunRequest).language === 'xquery' && !updating;
    const hints = isWritten ? hintsOf(evaluation, state) : {};
    return { status: state.status(), updating, milliseconds, traces, opened, ...hints };
  });
}
