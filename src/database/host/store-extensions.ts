import { ExtensionSet } from '../../engine/extension-set.js';
import { XyliteError } from '../../errors/xylite-error.js';
import { missingExtension } from '../../registry/missing-extension.js';
import type { DynamicContext } from '../../xquery/context/dynamic-context.js';
import type { Calls } from '../protocol/calls.js';
import type { Job } from '../scheduling/job.js';
import type { Command, Handler, Handlers, RunningExtension, WorkerExtension } from './extension.js';
import type { Host } from './host.js';

/** The extension behind each call that the core does not answer, and the call's public name. */
const CALL_OWNERS: Partial<Record<keyof Calls, readonly [extension: string, method: string]>> = {
  execute: ['commands', 'execute()'],
  export: ['archives', 'export()'],
  exportBackup: ['archives', 'exportBackup()'],
  importBackup: ['archives', 'importBackup()'],
  search: ['fulltext', 'search()'],
  view: ['results', 'views()'],
};

/** The extensions of one store. */
export class StoreExtensions extends ExtensionSet {
  commands: readonly Command[] = [];
  readonly appCalls = new Map<string, Handler<'appCall'>>();
  readonly #host: Host;
  readonly #calls: Partial<Handlers> = {};
  readonly #running = new Map<string, RunningExtension>();

  constructor(host: Host) {
    super();
    this.#host = host;
  }

  has(name: string): boolean {
    return this.#running.has(name);
  }

  /** Adds those that start, and then throws for the first that did not. */
  async install(extensions: readonly WorkerExtension[]): Promise<void> {
    const started = new Map<WorkerExtension, RunningExtension>();
    const failures: XyliteError[] = [];
    for (const extension of extensions) {
      try {
        started.set(extension, (extension.start && (await extension.start(this.#host))) || {});
      } catch (cause) {
        failures.push(this.noteFailure(extension.name, cause));
      }
    }
    this.add([...started.keys()]);
    for (const [{ name, calls, appCalls, commands = [] }, running] of started) {
      this.#running.set(name, running);
      this.#host.cache.extensions.add(name);
      this.provisions.failures.delete(name);
      this.commands = [...this.commands, ...commands];
      Object.assign(this.#calls, calls);
      appCalls?.forEach((handler, call) => this.appCalls.set(call, handler));
    }
    for (const running of started.values()) running.ready?.();
    if (failures.length > 0) throw failures[0];
  }

  /** Gives the error, which whatever needs the extension then repeats. */
  noteFailure(name: string, cause: unknown): XyliteError {
    const reason = cause instanceof Error ? cause.message : String(cause);
    const message = `The extension ${name} did not start (${reason.replace(/\.$/, '')}).`;
    this.provisions.failures.set(name, message);
    return new XyliteError('xylite:extension', message, undefined, { cause });
  }

  handlerOf<Name extends keyof Calls>(name: Name): Handler<Name> {
    const handler = this.#calls[name] as Handler<Name> | undefined;
    if (handler) return handler;
    const [extension, method] = CALL_OWNERS[name] ?? [name, name];
    throw this.run(() => missingExtension(extension, method));
  }

  /** The same job, which sees these extensions. */
  forJob<T>(job: Job<T>): Job<T> {
    const run = <Result>(work: () => Result): Result =>
      this.#host.supervise(job.control, () => this.run(work));
    return {
      ...job,
      plan: (workspace) => run(() => job.plan(workspace)),
      writes: (workspace) => run(() => job.writes?.(workspace) ?? false),
    };
  }

  prepare(dynamic: DynamicContext, query: { readonly text: string }): void {
    for (const running of this.#running.values()) running.prepare?.(dynamic, query);
  }

  close(): void {
    for (const running of this.#running.values()) running.close?.();
  }
}
