import {
  commandSyntax,
  lengthOf,
  matchRecording,
  requireFrom,
  XyliteError,
  type Control,
  type Host,
  type MatchRecord,
  type QueryHooks,
  type QueryRequest,
  type RunRequest,
  type Sequence,
  type ViewCall,
} from '../../interface/index.js';
import { hintsFor, type Hints } from './hints.js';
import type { Evaluation } from './kept-result.js';
import { evaluators } from './view-handlers.js';
import { originOf } from './source-files.js';
import type { ViewState } from './view-state.js';

const MAX_TRACES = 200;
const TRACE_LENGTH = 1000;

export function queryRequest(
  { database, variables, namespaces, serialization, timeout, permission }: ViewCall,
  text: string,
): QueryRequest {
  return { text, database, variables, namespaces, serialization, timeout, permission };
}

/** A read-only run gets no more than the permission to read, whatever the call has. */
export async function evaluate(
  host: Host,
  call: ViewCall,
  control: Control,
  traces: string[],
  state: ViewState,
): Promise<Evaluation> {
  const { text: source, language, readOnly } = call.request as RunRequest;
  const permission = readOnly && call.permission !== 'none' ? 'read' : call.permission;
  if (language === 'commands') return execute(host, { ...call, permission }, control, source);

  const text = language === 'search' ? keywordQuery(host, source) : source;
  let recorder: MatchRecord | undefined;
  const hooks: QueryHooks = {
    ...originOf(call.request as RunRequest),
    compiled({ updating }) {
      if (!updating || !readOnly) return;
      throw new XyliteError('xylite:updating', 'This query updates, so it was not run.');
    },
    prepare(dynamic) {
      recorder = matchRecording.first()?.(dynamic);
    },
    trace(message) {
      if (traces.length < MAX_TRACES) traces.push(message.slice(0, TRACE_LENGTH));
    },
  };
  const evaluator = host.extensions.run(() => evaluators.first()?.(host, state)) ?? host;
  return evaluator.evaluate(
    queryRequest({ ...call, permission }, text),
    control,
    (value, compiled, run) => ({
      value,
      revision: host.revision,
      query: { text, compiled },
      matches: (table, pre) => recorder?.rangesOf(table, pre) ?? [],
      serialize: () => run.serialize(value, compiled),
    }),
    hooks,
  );
}

function keywordQuery({ extensions }: Host, search: string): string {
  const syntax = extensions.run(() => requireFrom(commandSyntax, 'commands', 'A keyword search'));
  return syntax.keywordQuery(search);
}

/** Commands start in the database that the views show. */
async function execute(
  host: Host,
  call: ViewCall,
  control: Control,
  script: string,
): Promise<Evaluation> {
  const { database, timeout, permission } = call;
  const executeScript = host.extensions.handlerOf('execute');
  if (database !== undefined && database !== host.session.opened) {
    host.session = { ...host.session, opened: database, openedPath: undefined };
  }
  const output = await executeScript(host, { script, timeout, permission }, control);
  return { value: output, revision: host.revision, serialize: () => output };
}

/** What `count`, `exists` or `string` makes of nothing counts as nothing too. */
function foundNothing(value: Sequence): boolean {
  return lengthOf(value) === 0 || value === 0 || value === false || value === '';
}

export function hintsOf({ value, query }: Evaluation, { scene }: ViewState): Hints {
  if (!query || !foundNothing(value)) return {};
  return hintsFor(query.text, query.compiled.staticContext.namespaces, scene);
}
