import { XyliteError } from '../../errors/xylite-error.js';
import type { Operation } from '../../catalog/operations.js';
import type { Permission } from '../../xquery/context/dynamic-context.js';
import { Journal } from '../../xquery/context/journal/journal.js';
import { planChanges } from '../../database/changes/plan-changes.js';
import type { Host } from '../../database/host/host.js';
import type { Runner } from '../../database/scheduling/job.js';
import type { Database } from '../../database/model/database.js';
import type { Control, Session } from '../../database/protocol/calls.js';
import { Environment } from '../../database/host/environment.js';
import type { Workspace } from '../../database/workspace/workspace.js';

/** An optional argument that was left out is the empty string. */
export type Arguments = Readonly<Record<string, string>>;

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
  run(context: CommandContext, args: Arguments): Promise<string | void> | string | void;
}

export interface ScriptSettings {
  readonly control: Control;
  readonly permission: Permission | undefined;
  /** Runs a script in the middle of this one. */
  readonly execute: (script: string) => Promise<string>;
  readonly commands: readonly Command[];
}

/** What a command can do. Each `read` and `change` is one job, with a commit of its own. */
export class CommandContext {
  /** Its own, since other scripts may change the host's while a query of this one is suspended. */
  session: Session;

  constructor(
    readonly host: Host,
    readonly run: Runner,
    readonly script: ScriptSettings,
  ) {
    this.session = host.session;
  }

  /** Opens a database, or with `undefined` closes the one that is open. */
  setOpened(opened: string | undefined): void {
    this.#changeSession((session) => ({ ...session, opened }));
  }

  setOption(name: string, value: Session['options'][string]): void {
    this.#changeSession((session) => ({
      ...session,
      options: { ...session.options, [name]: value },
    }));
  }

  /** `work` may be run several times. What it writes to the system's files is stored. */
  read<T>(work: (environment: Environment) => T): Promise<T> {
    const journal = new Journal();
    return this.run({
      control: this.script.control,
      plan: (workspace) => {
        const environment = this.#environment(workspace, journal);
        return { result: work(environment), apply: environment.systemFiles.planWrites() };
      },
    });
  }

  change(decide: (environment: Environment) => Operation | Operation[]): Promise<void> {
    const journal = new Journal();
    return this.run({
      control: this.script.control,
      writes: () => true,
      plan: (workspace) => {
        const operations = [decide(this.#environment(workspace, journal))].flat();
        return { result: undefined, apply: planChanges(workspace, operations) };
      },
    });
  }

  #changeSession(change: (session: Session) => Session): void {
    this.session = change(this.session);
    this.host.session = change(this.host.session);
  }

  /** For one attempt. */
  #environment(workspace: Workspace, journal: Journal): Environment {
    journal.beginAttempt();
    return new Environment(this.host, workspace, this.session, this.script.permission, journal);
  }
}

export function openedName({ databases }: Environment): string {
  const { opened } = databases;
  if (opened !== undefined && databases.summary(opened)) return opened;
  throw new XyliteError('db:open', 'No database is open. Use OPEN or CREATE DB first.');
}

export function openedDatabase(environment: Environment): Database {
  return environment.workspace.open(openedName(environment));
}

/** The names that a pattern such as `tmp*,a?` matches. */
export function matching(pattern: string, names: readonly string[]): string[] {
  const globs = pattern.split(',').map((glob) => [...glob.trim()]);
  return names.filter((name) => globs.some((glob) => matchesGlob(glob, [...name])));
}

/** Goes back only to the last star, which keeps it from taking exponential time. */
function matchesGlob(glob: readonly string[], name: readonly string[]): boolean {
  let star = -1;
  let matchedByStar = 0;
  let position = 0;
  for (let index = 0; index < name.length;) {
    if (glob[position] === '*') {
      star = position++;
      matchedByStar = index;
    } else if (glob[position] === '?' || glob[position] === name[index]) {
      position++;
      index++;
    } else if (star >= 0) {
      position = star + 1;
      index = ++matchedByStar;
    } else {
      return false;
    }
  }
  return glob.slice(position).every((character) => character === '*');
}
