/** Runs a query so that its update, once it is stored, is in the history with its way back. */
import {
  pendingUpdates,
  QueryRun,
  versionAt,
  withTimeout,
  type ChangeGuard,
  type Control,
  type DynamicContext,
  type Finish,
  type Host,
  type Job,
  type PendingUpdates,
  type Plan,
  type QueryHooks,
  type QueryRequest,
  type UpdateSummary,
  type Workspace,
} from '../../interface/index.js';
import type { ViewState } from '../results/extension.js';
import { History } from './history.js';
import { isOnDatabase, wayBack, type PlannedChange } from './way-back.js';

interface Query<T> {
  readonly request: QueryRequest;
  readonly control: Control;
  readonly finish: Finish<T>;
  readonly hooks?: QueryHooks;
}

const histories = new WeakMap<ViewState, History>();
let lastId = 0;
/** Planning is synchronous, so this is set for just as long as a recorded query is planned. */
let planning: { change?: PlannedChange } | undefined;

export function historyOf(state: ViewState): History {
  const history = histories.get(state) ?? new History();
  histories.set(state, history);
  return history;
}

export const notePlanned: ChangeGuard = (_workspace, operations, edits) => {
  if (planning) planning.change ??= { operations, edits };
};

export function recordedJob<T>(
  host: Host,
  state: ViewState,
  { request, control, finish, hooks }: Query<T>,
): Job<T> {
  const history = historyOf(state);
  let isUpdating = false;
  let context: DynamicContext | undefined;
  const prepare = (dynamic: DynamicContext): void => {
    context = dynamic;
    hooks?.prepare?.(dynamic);
  };
  const compiled: QueryHooks['compiled'] = (program) => {
    isUpdating = program.updating;
    hooks?.compiled?.(program);
  };
  const query = new QueryRun(host, request, { acts: control.acts, ...hooks, prepare, compiled });
  const job = query.asJob(withTimeout(control, request.timeout), finish);

  const plan = (workspace: Workspace): Plan<T> => {
    const noted: typeof planning = (planning = {});
    let planned: Plan<T>;
    try {
      planned = job.plan(workspace);
    } finally {
      planning = undefined;
    }
    const { change } = noted;
    if (!change) {
      if (isUpdating) history.latest = undefined;
      return planned;
    }
    const changesDatabases = change.operations.some(isOnDatabase);
    const { changes, resources } = changesDatabases
      ? { changes: [], resources: 0 }
      : wayBack(workspace, change);
    const nodes = countNodes(context?.peek(pendingUpdates));
    const apply = (): void => {
      planned.apply?.();
      for (const each of changes) each.after = versionAt(workspace.find(each.database), each.path);
      const summary = { id: ++lastId, nodes, resources, changesDatabases };
      workspace.afterCommit.push(() => history.add({ summary, changes }));
    };
    return { result: planned.result, apply };
  };
  return { ...job, plan };
}

function countNodes(pending: PendingUpdates | undefined): UpdateSummary['nodes'] {
  const counts = { inserted: 0, deleted: 0, renamed: 0, replaced: 0 };
  const deleted = new Map<unknown, Set<number>>();
  for (const primitive of pending?.primitives ?? []) {
    const { table, pre } = primitive.target;
    if (!table.owner) continue;
    if (primitive.type === 'delete') {
      // A node may be deleted twice, and a document not at all.
      const rows = deleted.get(table) ?? new Set();
      if (!rows.has(pre) && table.parent(pre) >= 0) counts.deleted++;
      deleted.set(table, rows.add(pre));
    } else if (primitive.type === 'rename') counts.renamed++;
    else if (primitive.type === 'value' || primitive.type === 'replace') counts.replaced++;
    else counts.inserted += primitive.content.length;
  }
  return counts;
}
