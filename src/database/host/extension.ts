/** What an extension is to a store. docs/extensions.md explains how to write one. */
import type { Operation } from '../../catalog/operations.js';
import type { EnginePart } from '../../engine/extension-set.js';
import type { Permission } from '../../xquery/context/access.js';
import type { DynamicContext } from '../../xquery/context/dynamic-context.js';
import type { Calls, Control, RequestOf, ResponseOf, Session } from '../protocol/calls.js';
import type { Runner } from '../scheduling/job.js';
import type { Environment } from './environment.js';
import type { Host } from './host.js';
import type { QueryHooks } from './query-run.js';

export interface WorkerExtension extends EnginePart {
  readonly name: string;
  /** They run once the extension `commands` is there too. */
  readonly commands?: readonly Command[];
  /** For calls that `Calls` declares. */
  readonly calls?: Partial<Handlers>;
  /** For `store.call`, by name. */
  readonly appCalls?: ReadonlyMap<string, Handler<'appCall'>>;
  /** Runs for each store, before anything of the extension is added. If it throws, nothing is. */
  start?(host: Host): RunningExtension | void | Promise<RunningExtension | void>;
}

export interface RunningExtension {
  /** Called once the extension has been added, with all that were asked for beside it. */
  ready?(): void;
  /** Sees the dynamic context before each attempt at a query. */
  prepare?(dynamic: DynamicContext, query: { readonly text: string }): void;
  close?(): void;
}

export type Handler<Name extends keyof Calls> = (
  host: Host,
  request: RequestOf<Name>,
  control: Control,
) => ResponseOf<Name> | Promise<ResponseOf<Name>>;

export type Handlers = { readonly [Name in keyof Calls]: Handler<Name> };

/** An optional argument that was left out is the empty string. */
export type CommandArguments = Readonly<Record<string, string>>;

export interface Command {
  /**
   * Its keywords and parameters, from which it is parsed in both syntaxes. `[name]` is a word,
   * `[input...]` the rest of the command or an element's content, `[type:A|B]` a choice, and
   * parentheses mark what may be left out: `ADD (TO [path]) [input...]`.
   */
  readonly syntax: string;
  /** Other keywords for it. */
  readonly aliases?: readonly string[];
  readonly permission: Permission;
  readonly summary: string;
  /** Gives what the command prints. */
  run(context: CommandContext, args: CommandArguments): Promise<string | void> | string | void;
}

export interface ScriptSettings {
  readonly control: Control;
  readonly permission: Permission | undefined;
  /** For its queries. A server names the caller in them. */
  readonly hooks?: QueryHooks;
  /** Runs a script in the middle of this one. */
  readonly execute: (script: string) => Promise<string>;
  readonly commands: readonly Command[];
}

/** What a command can do. Each `read` and `change` is one job, with a commit of its own. */
export interface CommandContext {
  readonly host: Host;
  readonly run: Runner;
  readonly script: ScriptSettings;
  readonly session: Session;
  /** Opens a database, or with `undefined` closes the one that is open. */
  setOpened(opened: string | undefined, path?: string): void;
  setOption(name: string, value: Session['options'][string]): void;
  /** `work` may be run several times. What it writes to the system's files is stored. */
  read<T>(work: (environment: Environment) => T): Promise<T>;
  change(decide: (environment: Environment) => Operation | Operation[]): Promise<void>;
  /** A table, whose columns are the records' fields with the titles in lower case for names. */
  report(
    titles: readonly string[],
    records: readonly Record<string, string | undefined>[],
    noun: string,
  ): string;
}
