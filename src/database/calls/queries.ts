import { checkDatabaseName } from '../../catalog/names.js';
import { withTimeout } from '../scheduling/job.js';
import { asText, QueryRun } from '../host/query-run.js';
import type { QueryRequest } from '../protocol/calls.js';
import { toItems } from '../host/wire-values.js';
import type { Handlers } from '../host/extension.js';

function checked<Request extends QueryRequest>(request: Request): Request {
  if (request.database !== undefined) checkDatabaseName(request.database);
  return request;
}

export const queryCalls = {
  query: (host, request, control) => host.evaluate(checked(request), control, toItems),
  serialize: (host, request, control) => host.evaluate(checked(request), control, asText),
  explain: (host, request, control) => {
    control.readsOnly?.();
    // It runs the query, as indexes are chosen then, but makes none of its updates.
    const run = new QueryRun(host, checked(request), { acts: control.acts });
    return host.submit(request, {
      control: withTimeout(control, request.timeout),
      plan: (workspace) => ({ result: run.plan(workspace, (_, query) => query.explain()).result }),
    });
  },
  openCursor: (host, request, control) => host.cursors.open(checked(request), control),
  readCursor: (host, { cursor, count }, control) => host.cursors.read(cursor, count, control),
  closeCursor: (host, { cursor }) => host.exclusively({}, () => host.cursors.close(cursor)),
  startLive: (host, request, control) => host.live.start(request.id, checked(request), control),
  stopLive: (host, { id }) => host.live.stop(id),
} satisfies Partial<Handlers>;
