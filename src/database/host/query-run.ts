import { parseOptionString } from '../../formats/options/option-string.js';
import type { Parameters } from '../../formats/serialize/parameters.js';
import { serialize } from '../../formats/serialize/serialize.js';
import { databases } from '../../catalog/databases.js';
import { splitAddress } from '../../catalog/names.js';
import { checkOptionDeclaration, declaredOptions } from '../../catalog/options.js';
import { optionValue, type OptionValues } from '../../catalog/options.js';
import { systemFiles } from '../../catalog/system-files.js';
import { DatabaseUpdate } from '../../functions/db/update-arguments.js';
import { transport } from '../../functions/common/transport.js';
import { Untyped } from '../../xdm/atomic/atomic.js';
import { concatenate } from '../../xdm/sequence-concat.js';
import type { Sequence } from '../../xdm/sequence.js';
import { DynamicContext } from '../../xquery/context/dynamic-context.js';
import { Journal } from '../../xquery/context/journal/journal.js';
import { compileQuery, type CompiledQuery } from '../../xquery/query.js';
import { pendingUpdates } from '../../xquery/update/pending-updates.js';
import { planChanges } from '../changes/plan-changes.js';
import type { Host } from './host.js';
import { controlled, type Job, type Plan } from '../scheduling/job.js';
import type { Control, QueryRequest, Session } from '../protocol/calls.js';
import type { Workspace } from '../workspace/workspace.js';
import { requireRights } from '../changes/rights.js';
import { Environment, storeEnvironment, type Origin } from './environment.js';
import { requestLocks, type HeldLocks } from './query-locks.js';
import { fromWire } from './wire-values.js';

export interface QueryHooks extends Origin {
  /** In the place of the request's text. */
  readonly precompiled?: CompiledQuery;
  /** Narrows the context to the database's documents at or below this path. */
  readonly contextPath?: string;
  /** Sees the dynamic context before each run. */
  readonly prepare?: (dynamic: DynamicContext) => void;
  /** Sees the query before it runs, and throws to refuse it. */
  readonly compiled?: (query: CompiledQuery) => void;
  readonly trace?: (message: string) => void;
  /** Values that are already XQuery's. The empty name is the context. */
  readonly bindings?: ReadonlyMap<string, Sequence>;
  /** In the place of the request's and the session's. */
  readonly context?: Sequence;
  /** In the place of the host's. */
  readonly session?: Session;
  readonly acts?: Control['acts'];
}

/** Makes the caller's result of a query's. It runs before the updates, and changes nothing. */
export type Finish<T> = (value: Sequence, query: CompiledQuery, run: QueryRun) => T;

/** With this `Finish`, a query that only reads is serialized while it runs. */
export const asText: Finish<string> = (value, query, run) => run.serialize(value, query);

export interface StartedQuery {
  readonly query: CompiledQuery;
  readonly environment: Environment;
  readonly dynamic: DynamicContext;
  readonly input: { context?: Sequence; variables: Map<string, Sequence> };
}

/** The built-ins whose first argument leads to a database that is then certain to be needed. */
const OPENING = ['db:open', 'db:get', 'fn:doc', 'fn:collection'];

/** One request's query, over all the attempts that it may take. */
export class QueryRun {
  readonly journal: Journal;
  readonly #host: Host;
  readonly #request: QueryRequest;
  readonly #hooks: QueryHooks;
  /** As the first attempt found it. */
  #session: Session | undefined;
  #compiled: CompiledQuery | undefined;
  /** Only a job is told when it has ended, and so can release locks. */
  #mayLock = false;
  #locks: HeldLocks | undefined;

  constructor(host: Host, request: QueryRequest, hooks: QueryHooks = {}) {
    this.#host = host;
    this.#request = request;
    this.#hooks = hooks;
    this.#session = hooks.session;
    this.#compiled = hooks.precompiled;
    this.journal = new Journal(hooks.acts);
  }

  asJob<T>(control: Control, finish: Finish<T>): Job<T> {
    this.#mayLock = true;
    return {
      control,
      ended: () => {
        this.#locks?.release();
        this.journal.end();
      },
      plan: (workspace) => this.plan(workspace, finish, control),
      writes: (workspace) => {
        try {
          return controlled(control, () => this.compile(workspace)).writes;
        } catch {
          // Planning meets the same failure, and deals with it.
          return false;
        }
      },
    };
  }

  /** Every attempt begins with this. */
  compile(workspace: Workspace): CompiledQuery {
    this.journal.beginAttempt();
    if (this.#compiled) return this.#compiled;
    const { text, namespaces = {}, variables = {}, baseUri, version } = this.#request;
    const { options } = this.#ownSession();
    const { resolver } = this.#environment(workspace, options);
    const names = [...Object.keys(variables), ...this.#bindings(options).keys()];
    const query = compileQuery(text, {
      library: this.#host.extensions.library,
      cache: this.#host.extensions.plans,
      resolver,
      namespaces: Object.entries(namespaces),
      variables: names.filter((name) => name !== ''),
      baseUri,
      version,
      mixUpdates: optionValue(options, 'mixupdates') === true,
      checkOption: (name, value) => checkOptionDeclaration({ name, value }),
    });
    this.#hooks.compiled?.(query);
    if (!resolver.hasImported) this.#compiled = query;
    return query;
  }

  /** Everything that a run needs. */
  start(workspace: Workspace): StartedQuery {
    const query = this.compile(workspace);
    const locks = this.#mayLock ? (this.#locks ??= requestLocks(this.#host, query)) : undefined;
    if (locks) this.journal.recall('locks', () => locks.granted);
    const options = this.#optionsOf(query);
    const environment = this.#environment(workspace, options);
    const dynamic = this.#dynamicContext(environment);
    const variables = this.#bindings(options);
    for (const [name, value] of Object.entries(this.#request.variables ?? {})) {
      variables.set(
        name,
        fromWire(value, `$${name}`, (db) => environment.readable(db)),
      );
    }
    const context = this.#context(query, environment, variables);
    variables.delete('');
    if (dynamic.permission !== 'none') preload(query, environment);
    return { query, environment, dynamic, input: { ...context, variables } };
  }

  plan<T>(workspace: Workspace, finish: Finish<T>, control: Control = {}): Plan<T> {
    const started = this.start(workspace);
    const { query, environment, dynamic, input } = started;
    if (!query.writes) control.readsOnly?.();
    if (finish === asText && !query.updating && !query.program.mixUpdates) {
      const result = query.serialize(dynamic, input, this.parametersOf(query)) as T;
      return { result, apply: environment.planWrites() };
    }
    return this.conclude(started, query.run(dynamic, input), finish);
  }

  /** Plans the updates that a run has left pending. */
  conclude<T>(started: StartedQuery, returned: Sequence, finish: Finish<T>): Plan<T> {
    const { query, environment, dynamic } = started;
    let value = returned;
    const pending = dynamic.peek(pendingUpdates);
    let applyUpdates: (() => void) | undefined;
    if (pending) {
      const { edits, operations, output } = pending.finish();
      const changes = operations.flatMap((each) =>
        each instanceof DatabaseUpdate ? each.operation : [],
      );
      requireRights(dynamic.access, changes, edits.keys());
      for (const operation of operations) operation.perform?.();
      applyUpdates = planChanges(environment.workspace, changes, edits);
      value = concatenate(pending.detach(value), output);
    }
    const steps = [applyUpdates, environment.planWrites()];
    const result = finish(value, query, this);
    if (!steps.some(Boolean)) return { result };
    return { result, apply: () => steps.forEach((step) => step?.()) };
  }

  serialize(value: Sequence, query: CompiledQuery): string {
    return serialize(value, this.parametersOf(query));
  }

  /** The query's own declarations win over the request, and that over `SET SERIALIZER`. */
  parametersOf(query: CompiledQuery): Parameters {
    const set = parseOptionString(String(optionValue(this.#optionsOf(query), 'serializer')));
    const requested = Object.entries(this.#request.serialization ?? {});
    return new Map([...set, ...requested, ...query.outputParameters]);
  }

  #ownSession(): Session {
    return (this.#session ??= this.#host.session);
  }

  #optionsOf(query: CompiledQuery): OptionValues {
    return { ...this.#ownSession().options, ...declaredOptions(query.staticContext.options) };
  }

  #environment(workspace: Workspace, options: OptionValues): Environment {
    const { database = this.#ownSession().opened, permission } = this.#request;
    const openedPath = this.#request.database ? undefined : this.#ownSession().openedPath;
    const session = { options, opened: database, openedPath };
    return new Environment(this.#host, workspace, session, permission, this.journal, this.#hooks);
  }

  #dynamicContext(environment: Environment): DynamicContext {
    const host = this.#host;
    const { journal } = this;
    const trace = (message: string): void => {
      host.events.trace(message);
      this.#hooks.trace?.(message);
    };
    const isHeard = host.events.wantsTrace || this.#hooks.trace;
    const dynamic = new DynamicContext({
      resolver: environment.resolver,
      access: environment.access,
      trace: isHeard ? (message) => journal.recall('trace', () => trace(message)) : undefined,
      journal,
    });
    dynamic.set(databases, environment.databases);
    dynamic.set(systemFiles, environment.systemFiles);
    dynamic.set(storeEnvironment, environment);
    dynamic.set(transport, host.network);
    host.extensions.prepare(dynamic, this.#request);
    this.#hooks.prepare?.(dynamic);
    return dynamic;
  }

  /** From the hooks and from `SET BINDINGS $x=4,{uri}y=left`. */
  #bindings(options: OptionValues): Map<string, Sequence> {
    const bindings = new Map(this.#hooks.bindings);
    const text = String(optionValue(options, 'bindings')).replace(/(^|,)=/, '$1$$=');
    for (const [written, value] of parseOptionString(text)) {
      const name = written.replace(/^\$/, '').replace(/^\{/, 'Q{');
      if (!bindings.has(name)) bindings.set(name, new Untyped(value));
    }
    return bindings;
  }

  /** A handle on a database that is not there yet has the empty sequence; no database has none. */
  #context(
    query: CompiledQuery,
    environment: Environment,
    bindings: ReadonlyMap<string, Sequence>,
  ): { context?: Sequence } {
    if ('context' in this.#hooks) return { context: this.#hooks.context ?? [] };
    if (bindings.has('')) return { context: bindings.get('') };
    const { opened } = environment.databases;
    if (opened === undefined || !query.usesContext) return {};
    const database = environment.readable(opened);
    const isAbsent = !database && this.#request.database === undefined;
    return isAbsent
      ? {}
      : { context: database?.documents(this.#hooks.contextPath ?? environment.openedPath) ?? [] };
  }
}

/** Has the databases that literals name read now, rather than after part of the work. */
function preload(query: CompiledQuery, { databases, access }: Environment): void {
  for (const { name, argument } of query.literalCalls()) {
    if (OPENING.includes(name) && !argument.includes('..')) {
      const database = splitAddress(argument)?.database ?? '';
      if (access.allowsOn(database, 'read')) databases.find(database);
    }
  }
}
