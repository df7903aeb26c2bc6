import {
  contentTypeOf,
  errorName,
  firstItem,
  isCatchable,
  lengthOf,
  MODULE_NAMESPACES,
  QueryRun,
  RaisedError,
  readJob,
  XyliteError,
  type Job,
  type Sequence,
} from '../../../interface/index.js';
import { checkConditions, fileResponse } from '../http/conditions.js';
import { HttpError } from '../http/errors.js';
import { plainText, type WebResponse } from '../http/messages.js';
import { decodePath, isWithin } from '../http/paths.js';
import type { Exchange } from '../site/exchange.js';
import { isModulePath } from '../site/webapp.js';
import { Arguments, type Occasion } from './arguments.js';
import type { Endpoint } from './endpoint.js';
import type { Modules } from './modules.js';
import { responseFor, type Forward } from './responses.js';
import { findEndpoint, findErrorHandler, findGuards } from './routing.js';

const MOST_FORWARDS = 16;

export const ANSWER_TO_OPTIONS: WebResponse = {
  status: 200,
  headers: [['Allow', 'GET, POST, PUT, DELETE, HEAD, OPTIONS']],
};

type Outcome = WebResponse | Forward;

/** Each call is a query of its own. Its response is made before its updates, which a failure stops. */
async function call(
  exchange: Exchange,
  endpoint: Endpoint,
  occasion: Occasion = {},
): Promise<Outcome | undefined> {
  const { host, permission, control } = exchange;
  const { module, declared } = endpoint;
  const hooks = { ...exchange.hooks(true), precompiled: module };
  const run = new QueryRun(host, { text: endpoint.name, permission }, hooks);
  const finish = (value: Sequence): Outcome | undefined =>
    occasion.guarded && lengthOf(value) === 0 ? undefined : responseFor(endpoint, value);
  const job: Job<Outcome | undefined> = {
    ...run.asJob(control, finish),
    writes: () => declared.updating,
    plan(workspace) {
      const started = run.start(workspace);
      const runtime = module.instantiate(started.dynamic, started.input);
      const values = new Arguments(exchange, endpoint, occasion, runtime).all();
      return run.conclude(started, runtime.functionItemOf(declared).call(values), finish);
    },
  };
  try {
    return await host.submit({}, job);
  } catch (error) {
    if (error instanceof XyliteError) error.uri ??= module.staticContext.baseUri;
    throw error;
  }
}

async function callGuarded(
  exchange: Exchange,
  endpoints: readonly Endpoint[],
  endpoint: Endpoint,
): Promise<Outcome | undefined> {
  try {
    for (const guard of findGuards(endpoints, exchange.target.path)) {
      const refusal = await call(exchange, guard, { guarded: endpoint });
      if (refusal) return refusal;
    }
    return await call(exchange, endpoint);
  } catch (error) {
    if (!isCatchable(error) || error instanceof HttpError) throw error;
    const handler = findErrorHandler(endpoints, errorName(error));
    if (!handler) throw error;
    return call(exchange, handler, { error });
  }
}

/** The response to what `web:error` has raised. */
export function raisedResponse(error: XyliteError): WebResponse | undefined {
  if (!(error instanceof RaisedError)) return undefined;
  const { uri, local } = error.qname;
  const status = Number(firstItem(error.value));
  const isMeant = uri === MODULE_NAMESPACES.get('rest') && local === 'error';
  return isMeant && status >= 200 && status <= 599 ? plainText(status, error.message) : undefined;
}

function staticFile({ request, target, settings }: Exchange): WebResponse | undefined {
  const isReading = request.method === 'GET' || request.method === 'HEAD';
  if (!isReading || !isWithin(target.path, '/static')) return undefined;
  for (const path of [target.path.slice(1), `${target.path.slice(1)}/index.html`]) {
    const file = isModulePath(path) ? undefined : settings.webapp.read(path);
    if (!file) continue;
    checkConditions(request, file);
    return fileResponse(request, file, ['Content-Type', contentTypeOf(path)], file.bytes);
  }
  return undefined;
}

async function dispatch(exchange: Exchange, modules: Modules): Promise<Outcome> {
  const { host, control, request, target } = exchange;
  const file = staticFile(exchange);
  if (file) return file;
  const route = readJob(control, (workspace) => {
    const { endpoints, failure, isUnguarded } = modules.current(workspace);
    const endpoint = isUnguarded ? undefined : findEndpoint(endpoints, request, target.path);
    if (!endpoint && failure) throw failure;
    return { endpoints, endpoint };
  });
  const { endpoints, endpoint } = await host.submit({}, route);
  const outcome = endpoint && (await callGuarded(exchange, endpoints, endpoint));
  if (outcome) return outcome;
  if (request.method === 'OPTIONS') return ANSWER_TO_OPTIONS;
  if (target.path === '/.init') return { status: 200, headers: [] };
  return {
    ...plainText(404, 'No function of the application fits the request.'),
    isUnmatched: true,
  };
}

/** The parameters of the forward take the place of those of the same names. */
function forward(exchange: Exchange, location: string): void {
  const { target, contextPath } = exchange;
  const url = new URL(location.startsWith('/') ? contextPath + location : location, target.url);
  if (url.origin !== target.url.origin || !isWithin(url.pathname, contextPath)) {
    throw new XyliteError('basex:restxq', `A forward stays within the application: '${location}'.`);
  }
  const replaced = new Set(url.searchParams.keys());
  for (const [name, value] of target.url.searchParams) {
    if (!replaced.has(name)) url.searchParams.append(name, value);
  }
  exchange.target = { url, path: decodePath(url.pathname.slice(contextPath.length)) };
}

export async function serveRestxq(exchange: Exchange, modules: Modules): Promise<WebResponse> {
  if (exchange.target.path === '/.init' && !exchange.isForeign) modules.forget();
  for (let forwards = 0; forwards <= MOST_FORWARDS; forwards++) {
    const outcome = await dispatch(exchange, modules);
    if (!('forward' in outcome))
      return { ...outcome, isUnmatched: outcome.isUnmatched && !forwards };
    forward(exchange, outcome.forward);
  }
  throw new XyliteError('basex:restxq', `The request was forwarded over ${MOST_FORWARDS} times.`);
}
