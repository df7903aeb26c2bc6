import {
  parseXmlDocument,
  XyliteError,
  type Control,
  type Database,
  type Host,
  type Reader,
  type RunReport,
  type RunRequest,
  type ViewCall,
  type ViewRequestOf,
  type ViewRequests,
  type ViewResponseOf,
} from '../../interface/index.js';
import { parseScript } from '../commands/extension.js';
import { describe } from './describe.js';
import { facetsOf } from './facets.js';
import { completionsOf, propertiesOf, queryInfo } from './info.js';
import { layOutPlot, recordsIn } from './plot.js';
import { evaluate, hintFor, queryRequest } from './run.js';
import type { Scene } from './scene.js';
import { ViewState } from './view-state.js';
import { tableCsv, tablePage } from './table.js';
import { resultFile, textPage } from './text.js';
import { layOutTree } from './tree.js';
import { layOutTreemap } from './treemap.js';

/** A session that is up to date with the store. */
interface Present {
  readonly host: Host;
  readonly call: ViewCall;
  readonly reader: Reader;
  readonly database: Database | undefined;
  readonly session: ViewState;
  readonly scene: Scene;
}

type Reading = Exclude<keyof ViewRequests, 'run' | 'close'>;
type Readers = {
  readonly [Name in Reading]: (
    present: Present,
    request: ViewRequestOf<Name>,
  ) => ViewResponseOf<Name>;
};

/** To add a request, declare it in `ViewRequests` and give it a line here. */
const readers: Readers = {
  status: ({ session }) => session.status(),
  clear: ({ session }) => session.status(),
  select({ session }, { key, toggle = false }) {
    session.select(key, toggle);
    return session.status();
  },
  selectInPlot({ session, scene }, request) {
    scene.select(recordsIn(scene, request, request.region));
    return session.status();
  },
  navigate({ session }, { to }) {
    session.navigate(to);
    return session.status();
  },
  check({ host, reader, call }, { text, language }) {
    if (language === 'xquery')
      return { updating: reader.compile(queryRequest(call, text)).updating };
    if (language === 'commands') parseScript(host, text);
    if (language === 'xml') parseXmlDocument(text);
    return { updating: false };
  },
  completions: ({ host, scene }) => completionsOf(host.extensions, scene),
  info: ({ session: { result } }) => result?.evaluation.query && queryInfo(result.evaluation.query),
  properties: ({ database, scene }) => propertiesOf(database, scene),
  describe: ({ scene: { forest } }, { key }) =>
    forest.has(key) ? describe(forest, key) : undefined,
  text: ({ scene, session }, request) => textPage(scene, session.result, request),
  download: ({ session }, { forClipboard }) => resultFile(session.result, forClipboard),
  treemap: ({ scene }, request) => layOutTreemap(scene, request),
  tree: ({ scene }, request) => layOutTree(scene, request),
  folder: ({ scene }, request) => scene.folder.page(request),
  table: ({ scene, session }, request) => tablePage(scene, session.result?.rows, request),
  tableCsv: ({ scene, session }, request) => tableCsv(scene, session.result?.rows, request),
  plot: ({ scene }, request) => layOutPlot(scene, request),
  facets: ({ scene }, request) => facetsOf(scene, request),
};

/** The requests that may change where the user is. */
const MOVES = new Set<keyof ViewRequests>(['select', 'selectInPlot', 'navigate', 'folder']);

const sessionsByHost = new WeakMap<Host, Map<number, ViewState>>();

/** The service's `view` call. */
export function view(host: Host, call: ViewCall, control: Control): Promise<unknown> | undefined {
  const sessions = sessionsByHost.get(host) ?? new Map<number, ViewState>();
  sessionsByHost.set(host, sessions);
  const { name, views } = call;
  if (name === 'close') return void sessions.delete(views);
  const session = sessions.get(views) ?? new ViewState();
  sessions.set(views, session);
  if (name === 'run') return run(host, call, control, session);
  if (!Object.hasOwn(readers, name)) {
    throw new XyliteError('xylite:argument', `Views have no request named ${name}.`);
  }
  if (name === 'clear') {
    session.turn++;
    session.keep(undefined);
  }
  control.readsOnly?.();
  return read(host, call, control, session, (present) =>
    readers[name](present, call.request as never),
  );
}

function read<T>(
  host: Host,
  call: ViewCall,
  control: Control,
  session: ViewState,
  work: (present: Present) => T,
): Promise<T> {
  return host.read(call, control, (reader) => {
    const name = call.database ?? host.session.opened;
    const database = name === undefined ? undefined : reader.database(name);
    session.synchronize(database, host.revision);
    const answer = work({ host, call, reader, database, session, scene: session.scene });
    if (MOVES.has(call.name)) session.remember();
    return answer;
  });
}

async function run(
  host: Host,
  call: ViewCall,
  control: Control,
  session: ViewState,
): Promise<RunReport> {
  const turn = ++session.turn;
  const traces: string[] = [];
  const start = performance.now();
  const evaluation = await evaluate(host, call, control, traces);
  const milliseconds = performance.now() - start;
  const updating = evaluation.query?.compiled.updating ?? false;
  const { opened } = host.session;
  if (turn === session.turn) session.keep(evaluation);
  // An update is stored by now, so it must not be reported as cancelled or timed out.
  return read(host, { ...call, timeout: undefined }, {}, session, () => {
    const isWritten = (call.request as RunRequest).language === 'xquery' && !updating;
    const namespaceHint = isWritten ? hintFor(evaluation, session) : undefined;
    return { status: session.status(), updating, milliseconds, traces, opened, namespaceHint };
  });
}
