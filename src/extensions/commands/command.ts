import {
  Environment,
  Journal,
  planChanges,
  requireRights,
  XyliteError,
  type CommandContext,
  type Database,
  type Host,
  type Operation,
  type Runner,
  type ScriptSettings,
  type Session,
  type Workspace,
} from '../../interface/index.js';
import { listing } from './text-table.js';

export class ScriptContext implements CommandContext {
  /** Its own, since other scripts may change the owner's while a query of this one is suspended. */
  session: Session;

  constructor(
    readonly host: Host,
    readonly run: Runner,
    readonly script: ScriptSettings,
    private readonly owner: { session: Session },
  ) {
    this.session = owner.session;
  }

  setOpened(opened: string | undefined, openedPath?: string): void {
    this.#changeSession((session) => ({ ...session, opened, openedPath }));
  }

  setOption(name: string, value: Session['options'][string]): void {
    this.#changeSession((session) => ({
      ...session,
      options: { ...session.options, [name]: value },
    }));
  }

  read<T>(work: (environment: Environment) => T): Promise<T> {
    const journal = new Journal();
    return this.run({
      control: this.script.control,
      plan: (workspace) => {
        const environment = this.#environment(workspace, journal);
        return { result: work(environment), apply: environment.planWrites() };
      },
    });
  }

  change(decide: (environment: Environment) => Operation | Operation[]): Promise<void> {
    const journal = new Journal();
    return this.run({
      control: this.script.control,
      writes: () => true,
      plan: (workspace) => {
        const environment = this.#environment(workspace, journal);
        const operations = [decide(environment)].flat();
        requireRights(environment.access, operations);
        return { result: undefined, apply: planChanges(workspace, operations) };
      },
    });
  }

  report(
    titles: readonly string[],
    records: readonly Record<string, string | undefined>[],
    noun: string,
  ): string {
    const rows = records.map((record) => titles.map((title) => record[title.toLowerCase()] ?? ''));
    return listing(titles, rows, noun);
  }

  #changeSession(change: (session: Session) => Session): void {
    this.session = change(this.session);
    this.owner.session = change(this.owner.session);
  }

  /** For one attempt. */
  #environment(workspace: Workspace, journal: Journal): Environment {
    journal.beginAttempt();
    const { permission, hooks } = this.script;
    return new Environment(this.host, workspace, this.session, permission, journal, hooks);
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
